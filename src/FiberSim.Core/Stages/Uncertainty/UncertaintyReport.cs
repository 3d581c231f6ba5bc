using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Stages;

/// <summary>What <c>uncertainty</c> says beside the figures of the analysis.</summary>
internal static class UncertaintyReport
{
    /// <summary>What a user should know before the long work starts.</summary>
    public static void Announce(StageRun run, SectionUncertainty uncertainty)
    {
        if (!uncertainty.Analysis.IsSigned)
        {
            string reason = uncertainty.Analysis.Section.Images!.Layout.Views.Distinct().Count() > 1
                ? "without the tilt fit the tilted views are not used"
                : "the measurement has no tilted views";
            run.Warn("direction-interval-only",
                $"only the direction gets an interval: {reason}, and one view cannot tell inclination from trel");
        }
        if (uncertainty.Method != uncertainty.Settings.Method)
        {
            int count = (uncertainty.Quantities.Count + 1) * uncertainty.Settings.TrainingSize;
            run.Warn("too-few-pixels-for-gam",
                $"too few valid pixels for a GAM, which samples {count} to train and check itself; falling back to MCMC for all");
        }
        foreach (IntervalGam interval in uncertainty.Gam?.Intervals ?? [])
        {
            if (interval.Check is not { } check)
                continue;
            run.Note($"GAM against MCMC on {check.Sampled.Length} further pixels, {interval.Quantity.Width}: " +
                $"median error {Text(check.MedianError, interval.Quantity)}, " +
                $"90th percentile {Text(check.Percentile90Error, interval.Quantity)}");
        }
    }

    public static void WriteMethod(StageRun run, SectionUncertainty uncertainty)
    {
        run.Report("method", SettingList.NameOf(uncertainty.Method));
        run.Report("level", uncertainty.Settings.Level);
        if (uncertainty.Gam is not { } gam)
            return;
        run.Report("gam model", SettingList.NameOf(gam.Model));
        foreach (IntervalGam interval in gam.Intervals)
        {
            string name = $"{interval.Quantity.Name} gam";
            run.Report($"{name} degrees of freedom", interval.Training.DegreesOfFreedom);
            run.Report($"{name} explained deviance", interval.Training.ExplainedDeviance);
            if (interval.Check is not { } check)
                continue;
            run.Report($"{name} median error", check.MedianError, UnitOf(interval.Quantity));
            run.Report($"{name} 90th percentile error", check.Percentile90Error, UnitOf(interval.Quantity));
        }
    }

    public static void WriteIntervals(
        StageRun run, SectionUncertainty uncertainty, UncertaintySummary summary, PixelSamples? samples)
    {
        run.Report(MapsResults.Of(summary, uncertainty.Quantities));
        if (!double.IsNaN(summary.MedianEffectiveSamples.Value))
        {
            run.Report("median effective samples", summary.MedianEffectiveSamples);
            run.Report("pixels sampled longer", Tally.Sum(summary.SampledLonger));
            run.Report("pixels short of effective samples", Tally.Sum(summary.ShortOfTarget));
        }
        foreach ((Quantity quantity, _, _, CredibleInterval interval) in samples?.Marginals ?? [])
        {
            string text = $"{Text(interval.Low, quantity)} to {Text(interval.High, quantity)}";
            run.Report(new ResultValue($"sampled pixel {quantity.Name}", text) { Numbers = [interval.Low, interval.High] });
        }
    }

    /// <summary>The intervals are only as true as the model of the noise.</summary>
    public static void WarnOfExcessNoise(StageRun run, SectionAnalysis analysis, AnalysisSummary summary)
    {
        MeasurementLayout layout = analysis.Section.Images!.Layout;
        double freedom = (double)summary.Count(MapName.ChiSquare) * TiltCheck.ExpectedChiSquare(layout);
        run.Warn("excess-noise", $"χ² is {{0}} times what a gain of {analysis.Settings.Gain:G4} explains, " +
            "so the intervals may be too narrow; check `gain` and `max-trel`",
            TiltCheck.MostExcess, Tally.Ratio(summary.Sum(MapName.ChiSquare), freedom));
    }

    private static string UnitOf(Quantity quantity) => quantity.IsAngle ? "°" : "";

    private static string Text(double value, Quantity quantity) => ResultValue.Format(value) + UnitOf(quantity);
}
