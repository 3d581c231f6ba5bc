using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

internal static class Stretches
{
    /// <summary>
    /// The runs of a fiber's segments that reach a region. They stay whole, so the region's voxels keep every bit.
    /// </summary>
    public static List<FiberPoint[]> Reaching(Box region, FiberPoint[] fiber, double radiusScale)
    {
        List<FiberPoint[]> stretches = [];
        for (int first = 0, last = 0; last < fiber.Length; last++)
        {
            if (last + 1 < fiber.Length && Clipping.Reaches(region, fiber[last], fiber[last + 1], radiusScale))
                continue;
            if (last > first)
                stretches.Add(last - first + 1 == fiber.Length ? fiber : fiber[first..(last + 1)]);
            first = last + 1;
        }
        return stretches;
    }
}
