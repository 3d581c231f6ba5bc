using FiberSim.Cli.Describing;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Analysis;

namespace FiberSim.Cli.Analyzing;

/// <summary>What <c>analyze</c> and <c>uncertainty</c> say about their maps.</summary>
internal static class AnalysisReport
{
    public static void Write(Invocation call, SectionAnalysis analysis, AnalysisSummary summary)
    {
        Log(call, summary.Rejections);
        WriteReferences(call, analysis);
        call.Report(MapsDescriber.FiguresOf(summary));
    }

    public static void WriteReferences(Invocation call, SectionAnalysis analysis)
    {
        AnalysisSettings settings = analysis.Settings;
        string sign = analysis.IsSigned ? "signed" : "unsigned";
        call.Report("inclination", $"{Words.Hyphenated(settings.Inclination!.Value)}, {sign}");
        foreach ((Setting<double> setting, double? value) in AnalysisOptions.ReferencesOf(settings))
        {
            if (value is { } number and not double.NaN)
                call.Report(setting.Name.Replace('-', ' '), number);
        }
    }

    public static void Log(Invocation call, Rejections rejected)
    {
        if (rejected.Masked > 0)
            call.Log.Information("{Masked} pixels lie outside the mask", rejected.Masked);
        if (rejected with { Masked = 0 } != default)
        {
            call.Log.Warning("pixels set to NaN: {Saturated} saturated, {Zero} zero, {NotANumber} NaN",
                rejected.Saturated, rejected.Zero, rejected.NotANumber);
        }
    }
}
