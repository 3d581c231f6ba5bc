using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Stages;

/// <summary>What stages say of the fibers' own g-ratios.</summary>
internal static class MyelinResults
{
    public static string GRatioText(ModelSurvey survey, MyelinSettings preset) => survey.GRatios is var (least, most)
        ? $"of each fiber, from {least:G3} to {most:G3}" + (survey.OtherFibers.Without > 0 ? $", or else {preset.GRatio}" : "")
        : $"{preset.GRatio}";

    /// <summary>Either the fibers' g-ratios or the setting may have been meant, and only one can hold.</summary>
    public static void WarnOfIdleGRatios(StageRun run, ModelSurvey survey)
    {
        if (survey.OtherFibers.Overridden > 0)
            WarnOfOverridden(run, survey.OtherFibers.Overridden, "give `myelin` and no `layer`");
        else if (survey is { GRatios: not null, OtherFibers.Without: 0 } && run.Settings.IsGiven("g-ratio"))
            run.Warn("g-ratio-unused", "`g-ratio` has no effect, since every fiber has its own; `layer` would replace those");
    }

    public static void WarnOfOverridden(StageRun run, long fibers, string remedy) =>
        run.Warn("g-ratio-unused", $"layers replace the g-ratios that {fibers} fibers have of their own; to use those, {remedy}");

    /// <summary>The thin tail of a distribution of radii may leave a law next to no axon.</summary>
    public static void WarnOfThinAxons(StageRun run, ModelDesign design)
    {
        foreach (BundleDesign bundle in design.Bundles)
        {
            if (bundle.Myelination?.Law is not { } law)
                continue;
            IEnumerable<double> radii = bundle.Radii?.Sample()
                ?? (bundle.Shape as ImportedShape)?.Model.Fibers.Select(fiber => fiber.Average(point => point.Radius)) ?? [];
            double share = InputException.Naming(
                bundle.Origin, () => radii.Select(radius => radius < law.LeastRadius ? 1.0 : 0).DefaultIfEmpty().Average());
            if (share > 0.5)
                throw new InputException($"{bundle.Origin}: {law.LeavesNoAxon(radii.Average()).Message}");
            if (share >= 0.002)
            {
                run.Warn("axons-too-thin", $"{bundle.Origin}: myelin-law leaves about {100 * share:G2} % of the fibers an axon " +
                    $"below {MyelinLaw.ThinnestAxon} µm; start radius-range at {1.005 * law.LeastRadius:G3}");
            }
        }
    }
}
