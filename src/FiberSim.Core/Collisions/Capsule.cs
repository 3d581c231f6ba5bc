using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>A segment with the larger of its two radii (Matuschke et al. 2019, eq. 1), in double precision.</summary>
internal readonly record struct Capsule(Vec3 Start, Vec3 End, double Radius)
{
    public double Length => (End - Start).Length;
    public Box Bounds => new Box(Vec3.Min(Start, End), Vec3.Max(Start, End)).Grown(Radius);

    /// <summary>The segment that starts at a point of a fiber. A fiber of one point is a sphere.</summary>
    public static Capsule Of(FiberPoint[] fiber, int segment)
    {
        FiberPoint start = fiber[segment], end = fiber[Math.Min(segment + 1, fiber.Length - 1)];
        return new Capsule(start.Position, end.Position, Math.Max(start.Radius, end.Radius));
    }

    /// <summary>To a point, from the nearest place on the segment between the origin and <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 OffsetFromSegment(Vec3 point, Vec3 end)
    {
        double along = point.Dot(end), whole = end.LengthSquared;
        return along <= 0 ? point : along >= whole ? point - end : point - along / whole * end;
    }

    /// <summary>How deep the two reach into each other; negative if they are apart.</summary>
    public double Overlap(in Capsule other) => Radius + other.Radius - Math.Sqrt(AxisDistanceSquared(other));

    /// <summary>The least distance lies at one of the four ends, or else where the two lines come closest.</summary>
    private double AxisDistanceSquared(in Capsule other)
    {
        Vec3 u = End - Start, v = other.End - other.Start, w = Start - other.Start;
        double least = Math.Min(
            Math.Min(DistanceSquared(w, v), DistanceSquared(w + u, v)),
            Math.Min(DistanceSquared(-w, u), DistanceSquared(v - w, u)));

        // Cross products keep their digits for nearly parallel lines, where u²v² − (u·v)² loses them.
        Vec3 normal = u.Cross(v);
        double s = v.Cross(w).Dot(normal) / normal.LengthSquared;
        return s is > 0 and < 1 ? Math.Min(least, DistanceSquared(w + s * u, v)) : least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double DistanceSquared(Vec3 point, Vec3 end) => OffsetFromSegment(point, end).LengthSquared;
}
