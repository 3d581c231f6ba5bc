using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>The line that a tract or a single fiber follows.</summary>
public sealed class Trajectory
{
    private const int CurveSamples = 1 << 14, MostSegments = 100_000;

    private readonly Func<double, Vec3>? _curve;
    private readonly IReadOnlyList<Vec3> _corners = [];

    private Trajectory(Func<double, Vec3> curve) => _curve = curve;

    private Trajectory(IReadOnlyList<Vec3> corners) => _corners = corners;

    internal bool IsSmooth => _curve is not null;

    /// <summary>Straight from each point to the next.</summary>
    public static Trajectory Straight(IReadOnlyList<Vec3> points) => new(points);

    /// <summary>A smooth line through all points: a centripetal Catmull-Rom spline, which forms no loops or cusps.</summary>
    public static Trajectory Spline(IReadOnlyList<Vec3> points)
    {
        Vec3[] inner = [.. new Polyline(points).Points.Select(point => point.Position)];
        if (inner.Length < 3)
            return Straight(points);
        Vec3[] knots = [2 * inner[0] - inner[1], .. inner, 2 * inner[^1] - inner[^2]];
        return Curve(t => CatmullRom(knots, t), 0, inner.Length - 1);
    }

    /// <summary>A parametric curve, in µm, for t from <paramref name="start"/> to <paramref name="end"/>.</summary>
    public static Trajectory Curve(Func<double, Vec3> curve, double start, double end) => new(share =>
    {
        double t = double.Lerp(start, end, share);
        return curve(t) is { IsFinite: true } point
            ? point
            : throw new InputException($"the curve has no finite value at t = {t:G6}; mend it, or narrow curve-range");
    });

    internal Trajectory Mapped(Func<Vec3, Vec3> change) =>
        _curve is { } curve ? new Trajectory(share => change(curve(share))) : new Trajectory([.. _corners.Select(change)]);

    /// <summary>The corners, or points on a curve that lie close enough for fibers with segments of this length.</summary>
    internal Polyline Trace(double segmentLength)
    {
        Polyline line = _curve is null ? new Polyline(_corners) : Sample(_curve, CurveSamples);
        if (!(line.Length > 0 && double.IsFinite(line.Length)))
            throw new InputException($"its trajectory has the length {line.Length}; give two or more different points");
        if (_curve is null)
            return line;
        double segments = line.Length / segmentLength;
        if (segments > MostSegments)
        {
            throw new InputException(
                $"each fiber would have {segments:G3} segments, and {MostSegments} are the most; raise segment-length");
        }
        int steps = (int)Math.Max(4 * segments, 256);
        if (steps > CurveSamples / 4)
            line = Sample(_curve, 4 * steps);
        return new Polyline(Enumerable.Range(0, steps + 1).Select(step => line.At(line.Length * step / steps)));
    }

    private static Polyline Sample(Func<double, Vec3> curve, int steps) =>
        new(Enumerable.Range(0, steps + 1).Select(step => curve((double)step / steps)));

    /// <summary>Barry and Goldman's pyramid, with knot intervals that are the roots of the chords (Yuksel et al. 2011).</summary>
    private static Vec3 CatmullRom(Vec3[] knots, double position)
    {
        int piece = Math.Min((int)position, knots.Length - 4);
        Vec3 p0 = knots[piece], p1 = knots[piece + 1], p2 = knots[piece + 2], p3 = knots[piece + 3];
        double before = Math.Sqrt((p1 - p0).Length), span = Math.Sqrt((p2 - p1).Length), after = Math.Sqrt((p3 - p2).Length);
        double t = (position - piece) * span;
        Vec3 first = Vec3.Lerp(p0, p1, 1 + t / before), middle = Vec3.Lerp(p1, p2, t / span);
        Vec3 last = Vec3.Lerp(p2, p3, (t - span) / after);
        return Vec3.Lerp(
            Vec3.Lerp(first, middle, (t + before) / (before + span)), Vec3.Lerp(middle, last, t / (span + after)), t / span);
    }
}
