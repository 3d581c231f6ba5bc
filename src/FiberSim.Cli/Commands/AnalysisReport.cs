using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Analysis;

namespace FiberSim.Cli.Commands;

/// <summary>What <c>analyze</c> and <c>uncertainty</c> say about their maps.</summary>
internal static class AnalysisReport
{
    public static void Write(Invocation call, SectionAnalysis analysis, AnalysisSummary summary)
    {
        void Report(string name, double? value, string unit = "")
        {
            if (value is { } number and not double.NaN)
                call.Report(name, number, unit);
        }

        Log(call, summary.Rejections);
        WriteReferences(call, analysis);
        Report("valid pixels", summary.Count(MapName.Retardation));
        Report("oriented pixels", summary.Count(MapName.Inclination));
        Report("mean transmittance", summary.Mean(MapName.Transmittance));
        Report("mean retardation", summary.Mean(MapName.Retardation));
        Report("mean absolute inclination", summary.Mean(MapName.Inclination), "°");
        Report("mean trel", summary.Mean(MapName.Trel));
        Report("mean chi square", summary.Mean(MapName.ChiSquare));
        Report("pixels at the trel bound", analysis.IsSigned ? summary.Sum(MapName.TrelAtBound) : null);
        Report("median angular error", summary.MedianAngularError, "°");
        Report("mean angular error", summary.Mean(MapName.AngularError), "°");
    }

    public static void WriteReferences(Invocation call, SectionAnalysis analysis)
    {
        AnalysisSettings settings = analysis.Settings;
        string sign = analysis.IsSigned ? "signed" : "unsigned";
        call.Report("inclination", $"{Words.Hyphenated(settings.Inclination.ToString()!)}, {sign}");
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
