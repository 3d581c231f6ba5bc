using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// How far fibers moved and bent. Their points have been split and merged, so each new segment is compared with the
/// nearest place on its old fiber.
/// </summary>
internal sealed class Deformation
{
    private double _displacements, _deflections;
    private long _count;

    /// <summary>In µm.</summary>
    public double MeanDisplacement => _displacements / Math.Max(_count, 1);

    /// <summary>In µm.</summary>
    public double LargestDisplacement { get; private set; }

    /// <summary>The mean angle between a segment and its fiber's old path, in degrees.</summary>
    public double MeanDeflection => double.RadiansToDegrees(_deflections / Math.Max(_count, 1));

    public static Deformation Between(FiberModel before, FiberModel after)
    {
        var deformation = new Deformation();
        FiberPoint[][] old = Chains.Of(before), moved = Chains.Of(after);
        for (int fiber = 0, count = before.FiberCount; fiber < count; fiber++)
            deformation.Add(old[fiber], moved[fiber]);
        return deformation;
    }

    public static Deformation Between(FiberPoint[] before, FiberPoint[] after)
    {
        var deformation = new Deformation();
        deformation.Add(before, after);
        return deformation;
    }

    public void Add(Deformation other)
    {
        (_displacements, _deflections) = (_displacements + other._displacements, _deflections + other._deflections);
        (_count, LargestDisplacement) = (_count + other._count, Math.Max(LargestDisplacement, other.LargestDisplacement));
    }

    private static Vec3 OffsetFrom(Capsule segment, Vec3 point) =>
        Capsule.OffsetFromSegment(point - segment.Start, segment.End - segment.Start);

    /// <summary>Walks along both fibers, and looks for the nearest old segment about the same share of the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(FiberPoint[] old, FiberPoint[] moved)
    {
        double shrinkage = Chains.Length(old) / Math.Max(Chains.Length(moved), 1e-300), way = 0, oldWay = 0;
        for (int i = 0, guess = 0; i < Math.Max(1, moved.Length - 1); i++)
        {
            Capsule segment = Capsule.Of(moved, i);
            Vec3 along = segment.End - segment.Start, middle = segment.Start + 0.5 * along;
            double place = shrinkage * (way + along.Length / 2);
            for (; guess < old.Length - 2 && oldWay + Capsule.Of(old, guess).Length < place; guess++)
                oldWay += Capsule.Of(old, guess).Length;
            way += along.Length;

            Capsule nearest = Capsule.Of(old, Nearest(old, guess, middle));
            Vec3 tangent = nearest.End - nearest.Start;
            double displacement = OffsetFrom(nearest, middle).Length;
            LargestDisplacement = Math.Max(LargestDisplacement, displacement);
            _displacements += displacement;
            _deflections += Math.Atan2(along.Cross(tangent).Length, Math.Abs(along.Dot(tangent)));
            _count++;
        }
    }

    private static int Nearest(FiberPoint[] fiber, int segment, Vec3 point)
    {
        double least = OffsetFrom(Capsule.Of(fiber, segment), point).LengthSquared;
        for (int direction = -1; direction <= 1; direction += 2)
        {
            for (int next = segment + direction; next >= 0 && next < fiber.Length - 1; next += direction)
            {
                double squared = OffsetFrom(Capsule.Of(fiber, next), point).LengthSquared;
                if (squared > least)
                    break;
                (segment, least) = squared < least ? (next, squared) : (segment, least);
            }
        }
        return segment;
    }
}
