using System.Numerics;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions;

/// <summary>
/// Splits long segments and merges short ones. The ends, the nodes of Ranvier and all points between segments that are
/// long enough stay as anchors, and the fiber between two anchors is divided evenly.
/// </summary>
internal static class Resampler
{
    /// <summary>A node of Ranvier is a narrowest point with less than this share of the radius nearby.</summary>
    private const double NodeDepth = 0.9;

    /// <summary>Replaces a fiber's points, and their velocities with them.</summary>
    public static void Resample(ref FiberPoint[] points, ref Vector3[] velocities, ShapeLimits limits)
    {
        double[] arc = new double[points.Length];
        for (int i = 1; i < points.Length; i++)
            arc[i] = arc[i - 1] + (points[i].Position - points[i - 1].Position).Length;
        int[] anchors = new int[points.Length];
        int anchorCount = FindAnchors(points, arc, limits, anchors), count = 1;
        for (int k = 1; k < anchorCount; k++)
            count += Pieces(arc[anchors[k]] - arc[anchors[k - 1]], limits);

        var newPoints = new FiberPoint[count];
        var newVelocities = new Vector3[count];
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
        (points, velocities) = (newPoints, newVelocities);
    }

    private static int Pieces(double length, ShapeLimits limits) =>
        length <= limits.Longest ? 1 : Math.Max(2, (int)Math.Round(length / limits.SegmentLength));

    private static int FindAnchors(FiberPoint[] points, double[] arc, ShapeLimits limits, int[] anchors)
    {
        int count = 1, last = points.Length - 1;
        for (int i = 1; i < last; i++)
        {
            bool hasRoom = arc[i] - arc[i - 1] >= limits.Shortest && arc[i + 1] - arc[i] >= limits.Shortest;
            if (!hasRoom && (arc[last] - arc[i] < limits.Shortest || !IsNode(points, arc, i, limits.SegmentLength)))
                continue;
            if (arc[i] - arc[anchors[count - 1]] >= limits.Shortest)
                anchors[count++] = i;
            else if (count > 1 && points[i].Radius < points[anchors[count - 1]].Radius)
                anchors[count - 1] = i;
        }
        anchors[count] = last;
        return count + 1;
    }

    private static bool IsNode(FiberPoint[] points, double[] arc, int index, double within)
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
