using System.Numerics;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>The figures of <see cref="Overlaps"/> for a model of any size. A large one is examined a page at a time.</summary>
internal sealed record PagedOverlaps(long Count, long CollidingSegments, double Deepest)
{
    /// <param name="source">The model.</param>
    /// <param name="region">See <see cref="OverlapScope.Region"/>.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <param name="onlyFixed">Whether to leave out the bundles that may move.</param>
    public static PagedOverlaps Find(ModelSource source, Box? region, RunContext context, bool onlyFixed = false)
    {
        FiberModel Chosen(FiberModel model) =>
            model with { Bundles = [.. model.Bundles.Where(bundle => bundle.IsFixed || !onlyFixed)] };

        if (source.Large is not { } large)
        {
            FiberModel model = Chosen(source.Whole);
            return model.FiberCount > 0 && new OverlapScope { Region = region } is var scope
                && (onlyFixed ? Overlaps.Find(model, context, scope) : PeriodicSolver.OverlapsOf(model, context, scope)) is var found
                ? new PagedOverlaps(found.Count, found.CollidingSegments, found.Deepest)
                : new PagedOverlaps(0, 0, 0);
        }
        ModelPage[] pages = [.. large.PagesOf(region ?? large.RoughBounds)];
        var collides = new Lazy<ulong[]>(() => new ulong[onlyFixed ? 0 : large.Stored.PointCount / 64 + 1]);
        (long count, double deepest) = (0, 0);
        foreach ((int index, ModelPage page) in pages.Index())
        {
            context.Report("looking for collisions", (double)index / pages.Length);

            // A pair counts where the part that its two boxes have in common begins.
            bool Counts(Capsule one, Capsule other) =>
                page.HasStartOf(one.Bounds with { Low = Vec3.Max(one.Bounds.Low, other.Bounds.Low) });

            // A capsule has the larger of its radii at both ends.
            Excerpt excerpt = large.Near(page.Box, radiusScale: 2);
            FiberModel model = Chosen(excerpt.Model);
            if (model.FiberCount == 0)
                continue;
            var overlaps = Overlaps.Find(model, context, new OverlapScope { Region = page.Box, Counts = Counts });
            (count, deepest) = (count + overlaps.Count, Math.Max(deepest, overlaps.Deepest));
            if (!onlyFixed && overlaps.CollidingSegments > 0)
                Mark(excerpt, overlaps, collides.Value);
        }
        return new PagedOverlaps(
            count, collides.IsValueCreated ? collides.Value.Sum(bits => (long)BitOperations.PopCount(bits)) : 0, deepest);
    }

    private static void Mark(Excerpt excerpt, Overlaps overlaps, ulong[] collides)
    {
        foreach ((int index, FiberPoint[] stretch) in excerpt.Model.Fibers.Index())
        {
            for (int segment = 0; segment < Math.Max(1, stretch.Length - 1); segment++)
            {
                long row = excerpt.FirstPoints[index] + segment;
                collides[row / 64] |= overlaps.Collides(index, segment) ? 1UL << (int)(row % 64) : 0;
            }
        }
    }
}
