using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

internal static class Stretches
{
    /// <summary>
    /// A fiber from its first to its last segment that reaches a region, if any does. Segments stay whole, so the region's voxels
    /// keep every bit. The fiber stays one, since two pieces of it would count as fibers that overlap.
    /// </summary>
    public static List<FiberPoint[]> Reaching(Box region, FiberPoint[] fiber, double radiusScale)
    {
        int first = 0, last = fiber.Length - 1;
        while (first < last && !Clipping.Reaches(region, fiber[first], fiber[first + 1], radiusScale))
            first++;
        while (first < last && !Clipping.Reaches(region, fiber[last - 1], fiber[last], radiusScale))
            last--;
        return first >= last ? [] : [last - first + 1 == fiber.Length ? fiber : fiber[first..(last + 1)]];
    }
}
