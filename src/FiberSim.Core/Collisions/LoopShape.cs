using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The waves that a closed fiber was given, without its jitter. Annealing smooths only what is added to them.</summary>
internal sealed class LoopShape
{
    private readonly Vec3 _loop;

    /// <summary>The share of the loop that each point has advanced, rising from that of the first.</summary>
    private readonly double[] _advances;

    /// <summary>Each point's place across the loop.</summary>
    private readonly Vec3[] _offsets;

    public LoopShape(FiberPoint[] fiber)
    {
        _loop = fiber[^1].Position - fiber[0].Position;
        Vec3[] points = [.. fiber[..^1].Select(point => point.Position)];
        Smooth(points, share: 0.5, passes: 3);
        points = [.. points, points[0] + _loop];
        _advances = Array.ConvertAll(points, AdvanceOf);
        _offsets = [.. points.Select((point, i) => point - _advances[i] * _loop)];
        for (int i = 1; i < points.Length; i++)
            _advances[i] = Math.Max(_advances[i], _advances[i - 1] + 1e-9);
    }

    /// <summary>Irons out the short waves by which the fiber now differs from this shape.</summary>
    public void Smooth(Span<FiberPoint> points, double share, int passes)
    {
        Vec3[] own = new Vec3[points.Length - 1], added = new Vec3[own.Length];
        for (int i = 0; i < own.Length; i++)
            added[i] = points[i].Position - (own[i] = OffsetAt(AdvanceOf(points[i].Position)));
        Smooth(added, share, passes);
        for (int i = 0; i < own.Length; i++)
            points[i] = points[i] with { Position = own[i] + added[i] };
        points[^1] = points[0].Shifted(_loop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Blur(Vec3[] values, Vec3 loop, double share, int passes)
    {
        for (int pass = 0; pass < passes; pass++)
        {
            Vec3 before = values[^1] - loop, beyond = values[0] + loop;
            for (int i = 0; i < values.Length; i++)
            {
                Vec3 after = i + 1 < values.Length ? values[i + 1] : beyond;
                (before, values[i]) = (values[i], Vec3.Lerp(values[i], 0.5 * (before + after), share));
            }
        }
    }

    /// <summary>Long waves survive, as what a first blur takes away is blurred too and given back (Tukey's twicing).</summary>
    private void Smooth(Vec3[] points, double share, int passes)
    {
        Vec3[] ripple = [.. points];
        Blur(points, _loop, share, passes);
        for (int i = 0; i < points.Length; i++)
            ripple[i] -= points[i];
        Blur(ripple, default, share, passes);
        for (int i = 0; i < points.Length; i++)
            points[i] += ripple[i];
    }

    private double AdvanceOf(Vec3 point) => point.Dot(_loop) / _loop.LengthSquared;

    private Vec3 OffsetAt(double advance)
    {
        advance -= Math.Floor(advance - _advances[0]);
        int found = Array.BinarySearch(_advances, advance);
        int next = Math.Clamp(found < 0 ? ~found : found, 1, _advances.Length - 1);
        return Vec3.Lerp(
            _offsets[next - 1], _offsets[next], (advance - _advances[next - 1]) / (_advances[next] - _advances[next - 1]));
    }
}
