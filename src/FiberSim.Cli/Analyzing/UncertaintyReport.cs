using FiberSim.Cli.Describing;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Analysis;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Cli.Analyzing;

/// <summary>What <c>uncertainty</c> says beside the figures of the analysis.</summary>
internal static class UncertaintyReport
{
    /// <summary>A χ² of more than this many times its degrees of freedom is no chance.</summary>
    private const double MostExcess = 2;

    /// <summary>What a user should know before the long work starts.</summary>
    public static void Log(Invocation call, SectionUncertainty uncertainty)
    {
        if (!uncertainty.Analysis.IsSigned)
        {
            call.Log.Warning("only the direction gets an interval: {Reason}, and one view cannot tell inclination from trel",
                uncertainty.Analysis.Section.Images!.Layout.Views.Distinct().Count() > 1
                    ? "without the tilt fit the tilted views are not used"
                    : "the measurement has no tilted views");
        }
        if (uncertainty.Method != uncertainty.Settings.Method)
        {
            call.Log.Warning(
                "too few valid pixels for a GAM, which samples {Count} to train and check itself; falling back to MCMC for all",
                (uncertainty.Quantities.Count + 1) * uncertainty.Settings.TrainingSize);
        }
        foreach (IntervalGam interval in uncertainty.Gam?.Intervals ?? [])
        {
            if (interval.Check is not { } check)
                continue;
            call.Log.Information(
                "GAM against MCMC on {Pixels} further pixels, {Map}: median error {Median}, 90th percentile {Percentile}",
                check.Sampled.Length, interval.Quantity.Width,
                Text(check.MedianError, interval.Quantity), Text(check.Percentile90Error, interval.Quantity));
        }
    }

    public static void WriteMethod(Invocation call, SectionUncertainty uncertainty)
    {
        call.Report("method", Words.Hyphenated(uncertainty.Method));
        call.Report("level", uncertainty.Settings.Level);
        if (uncertainty.Gam is not { } gam)
            return;
        call.Report("gam model", Words.Hyphenated(gam.Model));
        foreach (IntervalGam interval in gam.Intervals)
        {
            string name = $"{interval.Quantity.Name} gam";
            call.Report($"{name} degrees of freedom", interval.Training.DegreesOfFreedom);
            call.Report($"{name} explained deviance", interval.Training.ExplainedDeviance);
            if (interval.Check is not { } check)
                continue;
            call.Report($"{name} median error", check.MedianError, UnitOf(interval.Quantity));
            call.Report($"{name} 90th percentile error", check.Percentile90Error, UnitOf(interval.Quantity));
        }
    }

    public static void WriteIntervals(
        Invocation call, SectionUncertainty uncertainty, UncertaintySummary summary, PixelSamples? samples)
    {
        call.Report(MapsDescriber.FiguresOf(summary, uncertainty.Quantities));
        if (!double.IsNaN(summary.MedianEffectiveSamples))
        {
            call.Report("median effective samples", Math.Round(summary.MedianEffectiveSamples));
            call.Report("pixels sampled longer", summary.SampledLonger);
            call.Report("pixels short of effective samples", summary.ShortOfTarget);
        }
        foreach ((Quantity quantity, _, _, CredibleInterval interval) in samples?.Marginals ?? [])
            call.Report($"sampled pixel {quantity.Name}", $"{Text(interval.Low, quantity)} to {Text(interval.High, quantity)}");
        WarnOfExcessNoise(call, uncertainty.Analysis, summary.Analysis!);
    }

    /// <summary>
    /// The intervals are only as true as the model of the noise. Each view's mean and the fiber take a degree of freedom each.
    /// </summary>
    private static void WarnOfExcessNoise(Invocation call, SectionAnalysis analysis, AnalysisSummary summary)
    {
        MeasurementLayout layout = analysis.Section.Images!.Layout;
        double excess = summary.Mean(MapName.ChiSquare) / (layout.ImageCount - layout.Views.Count - Quantity.All.Count);
        if (excess > MostExcess)
        {
            call.Log.Warning(
                "χ² is {Excess} times what a gain of {Gain} explains, so the intervals may be too narrow; " +
                "check --gain and --max-trel",
                Figure.Format(excess), analysis.Settings.Gain);
        }
    }

    private static string UnitOf(Quantity quantity) => quantity.IsAngle ? "°" : "";

    private static string Text(double value, Quantity quantity) => Figure.Format(value) + UnitOf(quantity);
}
