using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>
/// A closed surface of triangles around one fiber: a ring at each point, and a dome on each end. One point gives a sphere.
/// </summary>
/// <param name="fiber">One or more points.</param>
/// <param name="sides">The corners of a ring.</param>
internal sealed class TubeMesh(FiberPoint[] fiber, int sides)
{
    private readonly FiberPoint[] _points = new Polyline(fiber).Points;

    /// <summary>The steps from a dome's rim to its pole, which are about as long as those around a ring.</summary>
    private readonly int _domeSteps = (sides + 3) / 4;

    public long VertexCount => RingCount * sides + 2;
    public long TriangleCount => 2 * RingCount * sides;

    private long RingCount => _points.Length + 2L * (_domeSteps - 1);

    /// <summary>The first pole, ring after ring, and the last pole, each with the fiber's axis there.</summary>
    public IEnumerable<(Vec3 Position, Vec3 Axis)> Vertices()
    {
        Triad[] frames = Triad.Carry(_points);
        (FiberPoint first, FiberPoint last) = (_points[0], _points[^1]);
        IEnumerable<int> dome = Enumerable.Range(1, _domeSteps - 1);
        return dome.Reverse().SelectMany(step => Ring(first, frames[0], -step))
            .Concat(_points.SelectMany((point, index) => Ring(point, FrameAt(frames, index), 0)))
            .Concat(dome.SelectMany(step => Ring(last, frames[^1], step)))
            .Prepend((first.Position - first.Radius * frames[0].Along, frames[0].Along))
            .Append((last.Position + last.Radius * frames[^1].Along, frames[^1].Along));
    }

    /// <summary>Indices of vertices, anticlockwise as seen from outside.</summary>
    public IEnumerable<(int A, int B, int C)> Triangles()
    {
        int lastPole = (int)VertexCount - 1, lastRing = lastPole - sides;
        for (int side = 0; side < sides; side++)
        {
            int next = (side + 1) % sides;
            yield return (0, 1 + next, 1 + side);
            for (int ring = 1; ring < lastRing; ring += sides)
            {
                yield return (ring + side, ring + next, ring + sides + next);
                yield return (ring + side, ring + sides + next, ring + sides + side);
            }
            yield return (lastRing + side, lastRing + next, lastPole);
        }
    }

    /// <summary>At a corner the ring lies halfway between the two segments.</summary>
    private static Triad FrameAt(Triad[] frames, int index)
    {
        Triad before = frames[Math.Max(0, index - 1)];
        Vec3 halfway = before.Along + frames[Math.Min(index, frames.Length - 1)].Along;
        return halfway.LengthSquared > 1e-12 ? before.TransportedTo(halfway.Normalized()) : before;
    }

    private IEnumerable<(Vec3, Vec3)> Ring(FiberPoint point, Triad frame, int domeStep)
    {
        (double along, double across) = double.SinCosPi(0.5 * domeStep / _domeSteps);
        for (int side = 0; side < sides; side++)
        {
            yield return (point.Position + point.Radius * (along * frame.Along + across * frame.Spoke(360.0 * side / sides)),
                frame.Along);
        }
    }
}
