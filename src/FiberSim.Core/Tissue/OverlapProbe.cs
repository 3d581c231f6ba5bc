using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>
/// Looks for fibers that overlap in a section, at a small share of a simulation's cost: a sparse model is checked whole,
/// and a dense one at places spread all over it.
/// </summary>
internal static class OverlapProbe
{
    /// <summary>As a share of the smaller radius. Fibers that touch, with rounded coordinates, stay below it.</summary>
    private const double LeastDepth = 0.02;

    private const double LeastComparisons = 2e5, VoxelsForEachComparison = 2000;

    public static bool Finds(FiberTissue tissue, VoxelRange range)
    {
        // A prime stride visits each strand once, in an order that jumps about.
        const long Stride = 2_147_483_647;
        Box region = tissue.Grid.Bounds;
        double budget = LeastComparisons + range.Count / VoxelsForEachComparison;
        for (long visit = 0; visit < tissue.StrandCount && budget > 0; visit++)
        {
            FiberTissue.Strand strand = tissue.StrandAt((int)(visit * Stride % tissue.StrandCount));
            VoxelRange bounds = tissue.BoundsOf(strand).Grown(1);
            if (!bounds.Overlaps(range))
                continue;
            List<int> near = tissue.StrandsIn(bounds);
            for (int i = 0; i + 1 < strand.Points.Length; i++)
            {
                Capsule segment = SegmentOf(tissue, strand, i);
                if (segment.Bounds.Overlaps(region) && Overlaps(tissue, segment, strand.Fiber, near, ref budget))
                    return true;
            }
        }
        return false;
    }

    private static bool Overlaps(FiberTissue tissue, Capsule segment, FiberPoint[] fiber, List<int> near, ref double budget)
    {
        Box bounds = segment.Bounds;
        foreach (int index in near)
        {
            FiberTissue.Strand strand = tissue.StrandAt(index);
            for (int i = 0; strand.Fiber != fiber && i + 1 < strand.Points.Length; i++, budget--)
            {
                Capsule other = SegmentOf(tissue, strand, i);
                if (other.Bounds.Overlaps(bounds) && segment.Overlap(other) > LeastDepth * Math.Min(segment.Radius, other.Radius))
                    return true;
            }
        }
        return false;
    }

    private static Capsule SegmentOf(FiberTissue tissue, FiberTissue.Strand strand, int index)
    {
        Capsule segment = Capsule.Of(strand.Fiber, strand.First + index);
        return segment with { Radius = segment.Radius * tissue.Shells[strand.Bundle].OuterScale };
    }
}
