using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions;

/// <summary>
/// Splits long segments and merges short ones. The ends, the nodes of Ranvier, the beads and all points between segments
/// that are long enough stay as anchors, and the fiber between two anchors is divided evenly.
/// </summary>
internal static class Resampler
{
    /// <summary>A node of Ranvier is a narrowest point with less than this share of the radius nearby.</summary>
    private const double NodeDepth = 0.9;

    /// <summary>The most points whose copies fit on the stack.</summary>
    private const int FewPoints = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public static void Resample(Strand strand, ShapeLimits limits)
    {
        int old = strand.Count;
        Span<FiberPoint> points = old <= FewPoints ? stackalloc FiberPoint[old] : new FiberPoint[old];
        Span<Vector3> velocities = old <= FewPoints ? stackalloc Vector3[old] : new Vector3[old];
        Span<double> arc = old <= FewPoints ? stackalloc double[old] : new double[old];
        Span<int> anchors = old <= FewPoints ? stackalloc int[old] : new int[old];
        Span<FiberPoint> newPoints = strand.Points;
        Span<Vector3> newVelocities = strand.Velocities;
        for (int i = 0; i < old; i++)
        {
            (points[i], velocities[i]) = (newPoints[i], newVelocities[i]);
            arc[i] = i == 0 ? 0 : arc[i - 1] + (points[i].Position - points[i - 1].Position).Length;
        }
        int anchorCount = FindAnchors(points, arc, limits, anchors), count = 1;
        for (int k = 1; k < anchorCount; k++)
            count += Pieces(arc[anchors[k]] - arc[anchors[k - 1]], limits);

        strand.Resize(count);
        newPoints = strand.Points;
        newVelocities = strand.Velocities;
        (newPoints[0], newVelocities[0]) = (points[0], velocities[0]);
        for (int k = 1, next = 1; k < anchorCount; k++, next++)
        {
            int at = anchors[k - 1], end = anchors[k], pieces = Pieces(arc[end] - arc[at], limits);
            double start = arc[at], spacing = (arc[end] - start) / pieces;
            for (int piece = 1; piece < pieces; piece++, next++)
            {
                double place = start + piece * spacing;
                while (arc[at + 1] < place)
                    at++;
                double share = (place - arc[at]) / (arc[at + 1] - arc[at]);
                newPoints[next] = FiberPoint.Lerp(points[at], points[at + 1], share);
                newVelocities[next] = velocities[at] + (float)share * (velocities[at + 1] - velocities[at]);
            }
            (newPoints[next], newVelocities[next]) = (points[end], velocities[end]);
        }
    }

    private static int Pieces(double length, ShapeLimits limits) =>
        length <= limits.Longest ? 1 : Math.Max(2, (int)Math.Round(length / limits.SegmentLength));

    private static int FindAnchors(Span<FiberPoint> points, Span<double> arc, ShapeLimits limits, Span<int> anchors)
    {
        int count = 1, last = points.Length - 1;
        anchors[0] = 0;
        for (int i = 1; i < last; i++)
        {
            bool hasRoom = arc[i] - arc[i - 1] >= limits.Shortest && arc[i + 1] - arc[i] >= limits.Shortest;
            bool isNearEnd = arc[last] - arc[i] < limits.Shortest;
            if (!hasRoom && (isNearEnd || !(IsNode(points, arc, i, limits.SegmentLength) || IsBead(points, i, limits))))
                continue;
            if (arc[i] - arc[anchors[count - 1]] >= limits.Shortest)
                anchors[count++] = i;
            else if (count > 1 && points[i].Radius < points[anchors[count - 1]].Radius)
                anchors[count - 1] = i;
        }
        anchors[count] = last;
        return count + 1;
    }

    /// <summary>The widest place of a bead, or the narrowest between two. Rounding and a taper make none.</summary>
    private static bool IsBead(Span<FiberPoint> points, int index, ShapeLimits limits)
    {
        double radius = points[index].Radius;
        return limits.KeepsBeads
            && (radius - points[index - 1].Radius) * (radius - points[index + 1].Radius) > 1e-8 * radius * radius;
    }

    private static bool IsNode(Span<FiberPoint> points, Span<double> arc, int index, double within)
    {
        double radius = points[index].Radius, before = points[index - 1].Radius, after = points[index + 1].Radius;
        double widest = Math.Max(before, after);
        if (radius > before || radius > after || radius == widest)
            return false;
        for (int i = index - 2; i >= 0 && arc[index] - arc[i] <= within; i--)
            widest = Math.Max(widest, points[i].Radius);
        for (int i = index + 2; i < points.Length && arc[i] - arc[index] <= within; i++)
            widest = Math.Max(widest, points[i].Radius);
        return radius < NodeDepth * widest;
    }
}
