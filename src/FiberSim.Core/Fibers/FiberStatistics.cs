using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>The least, the mean and the largest of some values.</summary>
internal readonly record struct Extent(double Least, double Mean, double Most)
{
    /// <summary>Null if there are no values.</summary>
    public static Extent? Of(IEnumerable<double> values)
    {
        (double least, double sum, double most, long count) = (double.PositiveInfinity, 0, double.NegativeInfinity, 0);
        foreach (double value in values)
            (least, sum, most, count) = (Math.Min(least, value), sum + value, Math.Max(most, value), count + 1);
        return count > 0 ? new Extent(least, sum / count, most) : null;
    }
}

/// <summary>Measures of fibers' shapes, in µm.</summary>
internal static class FiberStatistics
{
    public static Extent? Radii(IEnumerable<FiberPoint[]> fibers) =>
        Extent.Of(fibers.SelectMany(fiber => fiber).Select(point => point.Radius));

    public static Extent? SegmentLengths(IEnumerable<FiberPoint[]> fibers) =>
        Extent.Of(fibers.SelectMany(fiber =>
            Enumerable.Range(1, fiber.Length - 1).Select(i => (fiber[i].Position - fiber[i - 1].Position).Length)));

    /// <summary>The least radius of the circle through three points in a row; infinite if all fibers are straight.</summary>
    public static double LeastBendRadius(IEnumerable<FiberPoint[]> fibers)
    {
        double least = double.PositiveInfinity;
        foreach (FiberPoint[] fiber in fibers)
        {
            for (int i = 2; i < fiber.Length; i++)
            {
                Vec3 before = fiber[i - 1].Position - fiber[i - 2].Position, after = fiber[i].Position - fiber[i - 1].Position;
                double sine = before.Cross(after).Length / (before.Length * after.Length);
                // A smaller angle is only the rounding of a straight line.
                if (sine > 1e-9)
                    least = Math.Min(least, (before + after).Length / (2 * sine));
            }
        }
        return least;
    }
}
