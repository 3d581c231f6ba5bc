using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The limits of one fiber's shape (Matuschke et al. 2019, section 3.3), in µm.</summary>
internal readonly record struct ShapeLimits(double SegmentLength, double BendRadius, bool KeepsBeads = false)
{
    public double Shortest => 2 * SegmentLength / 3;
    public double Longest => 4 * SegmentLength / 3;

    /// <summary>The limits of the settings, or else those that follow from a fiber's mean radius and the model's.</summary>
    public static ShapeLimits Of(SolverSettings settings, double radius, double typicalRadius) =>
        new(settings.SegmentLength ?? 2 * Math.Max(radius, typicalRadius), settings.MinBendRadius ?? 2 * radius,
            settings.KeepsBeads);

    /// <summary>
    /// The circumradius (eq. 2). Beyond a right angle it grows again, and would let a fiber fold back on itself, so
    /// there half the chord takes its place.
    /// </summary>
    public static double BendRadiusAt(Vec3 before, Vec3 point, Vec3 after)
    {
        Vec3 u = point - before, v = after - point;
        double overSineSquared = u.Dot(v) > 0 ? u.LengthSquared * v.LengthSquared / u.Cross(v).LengthSquared : 1;
        return 0.5 * Math.Sqrt((u + v).LengthSquared * overSineSquared);
    }

    /// <summary>A fiber of one segment may be as short as it likes.</summary>
    public bool AllowsLengths(ReadOnlySpan<FiberPoint> fiber)
    {
        double least = fiber.Length > 2 ? Shortest * Shortest : 0, most = Longest * Longest;
        for (int i = 1; i < fiber.Length; i++)
        {
            double squared = (fiber[i].Position - fiber[i - 1].Position).LengthSquared;
            if (squared < least || squared > most)
                return false;
        }
        return true;
    }

    public bool AllowsBends(ReadOnlySpan<FiberPoint> fiber)
    {
        for (int i = 2; i < fiber.Length; i++)
        {
            if (BendRadiusAt(fiber[i - 2].Position, fiber[i - 1].Position, fiber[i].Position) < BendRadius)
                return false;
        }
        return true;
    }
}
