using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Collisions;

/// <summary>A slow overlap check that shares no code with the solver.</summary>
internal static class AllPairs
{
    public sealed record Segment(int Fiber, int Index, Vec3 Start, Vec3 End, double Radius, double ArcBefore, double ArcAfter);

    /// <summary>The overlapping pairs of segments. Cell bodies count as fibers of one point after the others.</summary>
    public static List<(Segment First, Segment Second, double Depth)> Overlaps(FiberModel model)
    {
        FiberPoint[][] fibers = [.. model.Fibers, .. model.Cells.Select(cell => new[] { cell })];
        double[] uTurns = [.. fibers.Select(fiber => Math.PI * fiber.Max(point => point.Radius))];
        Segment[] segments = [.. fibers.SelectMany(SegmentsOf)];
        List<(Segment, Segment, double)> found = [];
        for (int i = 0; i < segments.Length && segments[i].Fiber < model.FiberCount; i++)
        {
            for (int j = i + 1; j < segments.Length; j++)
            {
                (Segment a, Segment b) = (segments[i], segments[j]);
                double reach = a.Radius + b.Radius + a.ArcAfter - a.ArcBefore + b.ArcAfter - b.ArcBefore;
                bool areNeighbours = a.Fiber == b.Fiber && b.ArcBefore - a.ArcAfter < uTurns[a.Fiber];
                bool mayMeet = !areNeighbours && (a.Start - b.Start).Length < reach;
                if (mayMeet && a.Radius + b.Radius - Distance(a, b) is > 1e-9 and var depth)
                    found.Add((a, b, depth));
            }
        }
        return found;
    }

    private static IEnumerable<Segment> SegmentsOf(FiberPoint[] points, int fiber)
    {
        double arc = 0;
        for (int i = 0; i < Math.Max(1, points.Length - 1); i++)
        {
            FiberPoint a = points[i], b = points[Math.Min(i + 1, points.Length - 1)];
            double length = (b.Position - a.Position).Length;
            yield return new Segment(fiber, i, a.Position, b.Position, Math.Max(a.Radius, b.Radius), arc, arc + length);
            arc += length;
        }
    }

    /// <summary>The distance to a segment is convex along another, so a ternary search finds its least value.</summary>
    private static double Distance(Segment a, Segment b)
    {
        Vec3 along = b.End - b.Start;

        double At(double s)
        {
            Vec3 offset = Vec3.Lerp(a.Start, a.End, s) - b.Start;
            return (offset - Math.Clamp(offset.Dot(along) / Math.Max(along.LengthSquared, 1e-300), 0, 1) * along).Length;
        }

        double middle = At(0.5), low = 0, high = 1;
        if (middle - 0.5 * (a.ArcAfter - a.ArcBefore) > a.Radius + b.Radius)
            return middle;
        while (high - low > 1e-11)
        {
            double third = (high - low) / 3;
            (low, high) = At(low + third) < At(high - third) ? (low, high - third) : (low + third, high);
        }
        return At(low);
    }
}
