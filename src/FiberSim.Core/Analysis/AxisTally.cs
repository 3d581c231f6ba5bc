using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The mean of the tissue's axes: the principal axis of their scatter matrix (Mardia and Jupp 2000, 9.2.10). Its sums are exact,
/// so the order of the bands does not show in them.
/// </summary>
/// <param name="direction">The name of the map of directions.</param>
/// <param name="inclination">That of signed inclinations; without it, all axes count as flat.</param>
internal sealed class AxisTally(string direction, string? inclination)
{
    private const int Terms = 6;
    private const double SumUnit = 1.0 / (1L << 40);

    private readonly Lock _gate = new();

    /// <summary>xx, yy, zz, xy, xz, yz.</summary>
    private readonly Int128[] _sums = new Int128[Terms];

    public bool IsSigned => inclination is not null;

    public IEnumerable<string> Maps => inclination is null ? [direction] : [direction, inclination];

    /// <summary>The mean axis, and as its dispersion the spread about it. All are NaN without axes.</summary>
    public GroundTruth Mean => GroundTruth.Of(0,
        new Vec3((double)_sums[0], (double)_sums[1], (double)_sums[2]),
        new Vec3((double)_sums[3], (double)_sums[4], (double)_sums[5]));

    /// <param name="band">Holds the maps.</param>
    /// <param name="mask">Above 0 in the pixels that count; null for all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<T>(Band band, float[]? mask) where T : unmanaged, ILanes<T>
    {
        const float Radians = MathF.PI / 180;
        float[] directions = band[direction];
        float[]? inclinations = inclination is null ? null : band[inclination];
        for (int first = 0, end; first < band.Pixels; first = end)
        {
            LaneSum<T> xx = default, yy = default, zz = default, xy = default, xz = default, yz = default;
            end = band.EndOfRun(first);
            for (int pixel = first; pixel < end; pixel += T.Count)
            {
                T turn = T.Load(directions, pixel), rise = inclinations is null ? 0f : T.Load(inclinations, pixel);
                T counted = (T.Abs(turn) + T.Abs(rise) < 3600f) & (T.Indices < end - pixel);
                counted = mask is null ? counted : counted & (T.Load(mask, pixel) > 0f);
                LaneMath.SinCos((counted & turn) * Radians, out T y, out T x);
                LaneMath.SinCos((counted & rise) * Radians, out T z, out T flat);
                (x, y, z) = (counted & (x * flat), counted & (y * flat), counted & z);
                xx.Add(x * x);
                yy.Add(y * y);
                zz.Add(z * z);
                xy.Add(x * y);
                xz.Add(x * z);
                yz.Add(y * z);
            }
            Add([xx.Total, yy.Total, zz.Total, xy.Total, xz.Total, yz.Total]);
        }
    }

    private void Add(ReadOnlySpan<double> sums)
    {
        lock (_gate)
        {
            for (int term = 0; term < Terms; term++)
                _sums[term] += (Int128)(sums[term] / SumUnit);
        }
    }
}
