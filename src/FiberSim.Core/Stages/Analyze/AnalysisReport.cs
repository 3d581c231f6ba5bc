using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>What the stages that analyse say about their maps.</summary>
internal static class AnalysisReport
{
    public static void Write(StageRun run, SectionAnalysis analysis, AnalysisSummary summary)
    {
        WriteReferences(run, analysis);
        run.Report(MapsResults.Of(summary));
    }

    public static void WriteReferences(StageRun run, SectionAnalysis analysis)
    {
        string sign = analysis.IsSigned ? "signed" : "unsigned";
        run.Report("inclination", $"{SettingList.NameOf(analysis.Settings.Inclination!.Value)}, {sign}");
        foreach ((string name, double? value) in analysis.Settings.References)
        {
            if (value is { } number and not double.NaN)
                run.Report(name.Replace('-', ' '), number);
        }
        if (analysis.IsSigned)
            run.Report("expected chi square", TiltCheck.ExpectedChiSquare(analysis.Section.Images!.Layout));
        if (analysis.Settings.Tissue is { HasGlass: true } glass)
        {
            run.Report("least transmittance of glass", glass.LeastTransmittance);
            run.Report("most retardation of glass", glass.MostRetardation);
        }
    }
}
