using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>A chain of points, addressed by the length along it.</summary>
internal sealed class Polyline
{
    /// <param name="points">One or more. Those that repeat their predecessor's position are left out.</param>
    public Polyline(IEnumerable<FiberPoint> points)
    {
        List<FiberPoint> distinct = [];
        foreach (FiberPoint point in points)
        {
            if (distinct.Count == 0 || (point.Position - distinct[^1].Position).LengthSquared > 0)
                distinct.Add(point);
        }
        Points = [.. distinct];
        Distances = new double[Points.Length];
        for (int i = 1; i < Points.Length; i++)
            Distances[i] = Distances[i - 1] + (Points[i].Position - Points[i - 1].Position).Length;
    }

    public Polyline(IEnumerable<Vec3> positions) : this(positions.Select(position => new FiberPoint(position, 1)))
    {
    }

    public FiberPoint[] Points { get; }

    /// <summary>The length from the start to each point.</summary>
    public double[] Distances { get; }

    public double Length => Distances[^1];

    public FiberPoint At(double distance)
    {
        int found = Array.BinarySearch(Distances, Math.Clamp(distance, 0, Length));
        if (found >= 0)
            return Points[found];
        int next = ~found;
        return FiberPoint.Lerp(
            Points[next - 1], Points[next], (distance - Distances[next - 1]) / (Distances[next] - Distances[next - 1]));
    }
}
