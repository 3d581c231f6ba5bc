using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>
/// The part of a segment a + t (b − a), 0 ≤ t ≤ 1, that lies in a convex region, and fibers cut down to such parts.
/// </summary>
internal static class Clipping
{
    public delegate (double From, double To)? Region(Vec3 a, Vec3 b);

    public static (double From, double To)? ToBox(Vec3 a, Vec3 b, Box box) =>
        TryToBox(a, b, box, out double from, out double to) ? (from, to) : null;

    /// <summary>The same for loops that run in a cold process, where a nullable tuple's code is not precompiled.</summary>
    public static bool TryToBox(Vec3 a, Vec3 b, Box box, out double from, out double to)
    {
        from = 0;
        to = 1;
        return Narrow(a.X, b.X, box.Low.X, box.High.X, ref from, ref to)
            && Narrow(a.Y, b.Y, box.Low.Y, box.High.Y, ref from, ref to)
            && Narrow(a.Z, b.Z, box.Low.Z, box.High.Z, ref from, ref to);
    }

    /// <summary>Whether a segment, with its radius, can reach a box. Near the box's edges it errs towards yes.</summary>
    public static bool Reaches(Box box, FiberPoint from, FiberPoint to, double radiusScale = 1) =>
        ToBox(from.Position, to.Position, box.Grown(Math.Max(from.Radius, to.Radius) * radiusScale)) is not null;

    public static (double From, double To)? ToSphere(Vec3 a, Vec3 b, FiberPoint sphere)
    {
        Vec3 along = b - a, toCenter = sphere.Position - a;
        if (along.LengthSquared == 0)
            return toCenter.Length <= sphere.Radius ? (0, 1) : null;
        double nearest = toCenter.Dot(along) / along.LengthSquared;
        double half =
            Math.Sqrt((sphere.Radius * sphere.Radius - (toCenter - nearest * along).LengthSquared) / along.LengthSquared);
        // A miss makes the half chord NaN, which fails both comparisons.
        return nearest - half <= 1 && nearest + half >= 0 ? (Math.Max(0, nearest - half), Math.Min(1, nearest + half)) : null;
    }

    /// <summary>The stretches of a fiber whose centre line is inside. One that leaves and returns becomes two.</summary>
    public static IEnumerable<FiberPoint[]> Cut(FiberPoint[] fiber, Region region)
    {
        if (fiber is [var only] && region(only.Position, only.Position) is not null)
            yield return fiber;
        List<FiberPoint> stretch = [];
        for (int i = 1; i < fiber.Length; i++)
        {
            FiberPoint a = fiber[i - 1], b = fiber[i];
            (double from, double to) = region(a.Position, b.Position) ?? (0, 0);
            // A point that lies on the surface but for rounding must leave no sliver of a segment.
            if (to - from > 1e-9)
            {
                if (stretch.Count == 0)
                    stretch.Add(FiberPoint.Lerp(a, b, from));
                stretch.Add(to == 1 ? b : FiberPoint.Lerp(a, b, to));
            }
            if (stretch.Count > 0 && (to < 1 - 1e-9 || i == fiber.Length - 1))
            {
                yield return [.. stretch];
                stretch.Clear();
            }
        }
    }

    private static bool Narrow(double a, double b, double low, double high, ref double from, ref double to)
    {
        if ((a < low && b < low) || (a > high && b > high))
            return false;
        if (a < low || a > high)
            from = Math.Max(from, ((a < low ? low : high) - a) / (b - a));
        if (b < low || b > high)
            to = Math.Min(to, ((b < low ? low : high) - a) / (b - a));
        return from <= to;
    }
}
