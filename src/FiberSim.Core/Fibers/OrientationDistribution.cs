using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>The axes of fibers' segments, each weighted by its length. Of millions, an even sample is kept.</summary>
internal sealed class OrientationDistribution
{
    private const int Squarings = 24, MostSegments = 1 << 21;

    private readonly List<Vec3> _segments = [];
    private readonly double _keptLength;

    /// <param name="fibers">The fibers.</param>
    /// <param name="box">Only what lies in it counts; all without one.</param>
    public OrientationDistribution(IEnumerable<FiberPoint[]> fibers, Box? box = null)
    {
        (long count, long stride) = (0, 1);
        foreach (FiberPoint[] fiber in fibers)
        {
            for (int i = 1; i < fiber.Length; i++)
            {
                Vec3 a = fiber[i - 1].Position, b = fiber[i].Position;
                (double from, double to) = box is { } region ? Clipping.ToBox(a, b, region) ?? (0, 0) : (0, 1);
                if ((to - from) * (b - a) is not { LengthSquared: > 0 } inside)
                    continue;
                Length += inside.Length;
                if (count++ % stride == 0)
                    _segments.Add(inside);
                if (_segments.Count == MostSegments)
                {
                    // An odd factor does not fall in step with fibers that zigzag.
                    int index = 0;
                    _segments.RemoveAll(_ => index++ % 3 != 0);
                    stride *= 3;
                }
            }
        }
        _keptLength = _segments.Sum(segment => segment.Length);
    }

    /// <summary>Of all centre lines together, in µm.</summary>
    public double Length { get; }

    /// <summary>The share of the length in each bin.</summary>
    public double[] Histogram(int bins, Func<Vec3, int> binOf)
    {
        double[] shares = new double[bins];
        foreach (Vec3 segment in _segments)
            shares[binOf(segment)] += segment.Length / _keptLength;
        return shares;
    }

    /// <summary>
    /// The first eigenvector of the mean of a aᵀ. Squaring that matrix again and again leaves only this vector.
    /// </summary>
    public AxisAngles MainAxis()
    {
        Vec3 x = default, y = default, z = default;
        foreach (Vec3 segment in _segments)
        {
            Vec3 share = segment / _keptLength / segment.Length;
            (x, y, z) = (x + segment.X * share, y + segment.Y * share, z + segment.Z * share);
        }
        for (int i = 0; i < Squarings; i++)
        {
            Vec3 Times(Vec3 column) =>
                (column.X * x + column.Y * y + column.Z * z) / (x.LengthSquared + y.LengthSquared + z.LengthSquared);
            (x, y, z) = (Times(x), Times(y), Times(z));
        }
        return AxisAngles.Of(new[] { x, y, z }.MaxBy(column => column.LengthSquared));
    }

    /// <summary>The mean angle between the segments and an axis, in degrees.</summary>
    public double MeanAngleTo(AxisAngles axis)
    {
        Vec3 unit = axis.ToVector();
        return double.RadiansToDegrees(
            _segments.Sum(segment => segment.Length * Math.Atan2(segment.Cross(unit).Length, Math.Abs(segment.Dot(unit))))
                / _keptLength);
    }
}
