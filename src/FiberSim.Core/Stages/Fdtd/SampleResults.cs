using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Stages;

/// <summary>What becomes of a model's g-ratios and period in a Maxwell run.</summary>
internal static class SampleResults
{
    public static void Report(StageRun run, FiberModel model, VoxelGrid cells, MaxwellSettings settings)
    {
        if (model.HasGRatios && model.Bundles.Any(bundle => FiberSample.HasNoLayers(bundle, settings)))
        {
            IReadOnlyList<double> indices = FiberSample.AxonAndSheathIndices(settings);
            run.Report("myelin", $"index {indices[^1]} around an axon of {indices[0]}, by each fiber's g-ratio");
        }
        int overridden = model.Bundles.Where(bundle => !FiberSample.HasNoLayers(bundle, settings))
            .Sum(bundle => bundle.GRatios.Count(ratio => !double.IsNaN(ratio)));
        if (overridden > 0)
            MyelinResults.WarnOfOverridden(run, overridden, "give neither the bundles nor this stage a `layer`");
        if (!model.IsPeriodic)
            return;

        run.Report(ModelResults.Period(model));
        bool[] wraps =
            [settings.Sides is Sides.Periodic or Sides.AbsorbingY, settings.Sides is Sides.Periodic or Sides.AbsorbingX];
        for (int axis = 0; axis < wraps.Length; axis++)
        {
            // One cell stands for a sample that does not change along the axis.
            double size = cells.Bounds.Size[axis], period = model.Period[axis];
            bool isSlice = size < 1.5 * cells.VoxelSize;
            if (wraps[axis] && period > 0 && !isSlice && Math.Abs(Math.IEEERemainder(size, period)) > 0.05 * cells.VoxelSize)
            {
                run.Warn("box-breaks-period", $"the box repeats after {size:G6} µm along {"xy"[axis]} and the model after " +
                    $"{period} µm, which leaves a seam; give a `box` of whole periods, and a `cell` that divides them");
            }
        }
    }
}
