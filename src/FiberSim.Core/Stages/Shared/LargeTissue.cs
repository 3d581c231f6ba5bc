using FiberSim.Core.Fibers;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Stages;

/// <summary>The tissue of a model that stays on the disk. Its voxels are those that the whole model gives.</summary>
internal sealed class LargeTissue(ModelSource source, LargeModel large, TissueSettings settings)
{
    private const int ProbedPages = 4;

    /// <summary>The bundles and cell bodies, as far as labels follow from them.</summary>
    public FiberModel Outline { get; } = large.WithSpecimens(large.Stored.Outline);

    /// <summary>Of the fibers near the box, or of all where there is none or where it holds nothing.</summary>
    public ModelSurvey Survey()
    {
        var survey = new ModelSurvey(settings);
        foreach (ModelPage page in settings.Box is { } box ? large.PagesOf(box) : [])
            survey.Add(large.Near(page.Box).Model with { Cells = [] });
        if (survey.ReachesBox)
            return survey;
        survey = new ModelSurvey(settings);
        foreach (StreamedFiber fiber in source.Stream.Fibers)
            survey.AddFiber(fiber.Points, Outline.Bundles[fiber.Bundle].Layers, fiber.GRatio);
        survey.Add(large.Stored.Outline);
        return survey;
    }

    /// <summary>The tissue within a range of voxels, and whether fibers overlap at some places of it.</summary>
    public (FiberTissue Tissue, bool Overlaps) Open(VoxelGrid grid, VoxelRange needed, LabelTable labels, int threads)
    {
        var cutter = new CapsuleCutter(grid, settings.IsFlipped);
        double scale = labels.Shells.Max(shells => shells.OuterScale);

        FiberTissue Read(VoxelRange range) =>
            new(large.Near(cutter.RegionOf(range.Grown(2)), scale).Model, grid, labels, settings.IsFlipped);

        if (large.Fits(cutter.RegionOf(needed)))
        {
            FiberTissue all = Read(needed);
            return (all, OverlapProbe.Finds(all, needed));
        }
        ModelPage[] pages = [.. large.PagesOf(cutter.RegionOf(needed))];
        bool overlaps = pages.Chunk(1 + pages.Length / ProbedPages)
            .Select(some => cutter.BoundsOf(some[some.Length / 2].Box).Intersect(needed))
            .Any(range => OverlapProbe.Finds(Read(range), range));
        var tissue = new FiberTissue(large.Stored.Outline with { Cells = [] }, grid, labels, settings.IsFlipped)
        {
            Pages = new TissuePages(grid, Read, threads + 1),
        };
        return (tissue, overlaps);
    }
}
