using FiberSim.Cli.Analyzing;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Analysis;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Cli.Commands;

internal sealed class AnalyzeCommand : Command
{
    public override string Summary => "Recovers transmittance, retardation and fiber orientation from a measurement.";
    public override string Example => "fibersim analyze measurement.h5 -o maps.h5";
    public override Operands Operands => SectionOptions.Operands;
    public override Output Output => new("MAPS", "the maps, as HDF5");
    public override IReadOnlyList<Setting> Settings => [.. AnalysisOptions.All, .. SectionOptions.All, .. Preparation.Settings];
    public override Action WarmUp => Analyzer.WarmUp;

    public override ExitCode Run(Invocation call)
    {
        using SectionFiles input = SectionOptions.Open(call);
        using var preparation = new Preparation(call);
        SectionAnalysis analysis = AnalysisOptions.Prepare(call, input.Section, preparation.Given);
        History history = call.HistoryAfter(input.History);
        if (preparation.IsWanted)
        {
            preparation.Write(history, analysis);
            return ExitCode.Done;
        }

        using var output = new PictureWriter(call.Output, FileKind.Maps, history, input.Section.Grid, call.PartOf(history));
        var maps = new AnalysisWriter(output, analysis);
        output.Begin();
        AnalysisSummary summary = analysis.Run(output.Rows, call.Context, maps.Write);
        output.Commit();
        AnalysisReport.Write(call, analysis, summary);
        return ExitCode.Done;
    }
}
