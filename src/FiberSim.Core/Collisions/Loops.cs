using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The shape of a strand whose last point is a copy of its first.</summary>
internal static class Loops
{
    /// <summary>A taut loop cannot shorten, so its mean segment must keep this far inside the limits, as a share of L.</summary>
    private const double MostSlack = 0.28;

    public static bool AllowsSeam(ReadOnlySpan<FiberPoint> loop, ShapeLimits limits)
    {
        Vec3 before = loop[^2].Position - (loop[^1].Position - loop[0].Position);
        return ShapeLimits.BendRadiusAt(before, loop[0].Position, loop[1].Position) >= limits.BendRadius;
    }

    /// <summary>Divides the loop evenly, if its segments are on average nearly too long or too short.</summary>
    public static void Divide(Strand strand, ShapeLimits limits)
    {
        double length = 0;
        for (int i = 1; i < strand.Count; i++)
            length += (strand.Points[i].Position - strand.Points[i - 1].Position).Length;
        int segments = Math.Max(length > 1.32 * limits.SegmentLength ? 2 : 1, (int)Math.Round(length / limits.SegmentLength));
        if (Math.Abs(length / (strand.Count - 1) / limits.SegmentLength - 1) <= MostSlack || segments == strand.Count - 1)
            return;
        var line = new Polyline(strand.Points.ToArray());
        strand.Resize(segments + 1);
        strand.Velocities.Clear();
        for (int i = 0; i <= segments; i++)
            strand.Points[i] = i == segments ? line.Points[^1] : line.At(line.Length * i / segments);
    }
}
