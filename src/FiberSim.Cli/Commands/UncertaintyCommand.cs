using FiberSim.Cli.Analyzing;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Analysis;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Cli.Commands;

internal sealed class UncertaintyCommand : Command
{
    public override string Summary => "Analyses a measurement, and adds credible intervals of direction, inclination and trel.";
    public override string Example => "fibersim uncertainty measurement.h5 --method mcmc -o maps.h5";
    public override Operands Operands => SectionOptions.Operands;
    public override Output Output => new("MAPS", "the maps with their intervals, as HDF5");

    public override IReadOnlyList<Setting> Settings =>
        [.. UncertaintyOptions.All, .. AnalysisOptions.All, .. SectionOptions.All, .. Preparation.Settings];

    public override Action WarmUp => Analyzer.WarmUp;

    public override ExitCode Run(Invocation call)
    {
        using SectionFiles input = SectionOptions.Open(call);
        Gam? saved = UncertaintyOptions.SavedGam(call.Values);
        using var preparation = new Preparation(call);
        SectionAnalysis analysis = AnalysisOptions.Prepare(call, input.Section, preparation.Given);
        var uncertainty = new SectionUncertainty(analysis, UncertaintyOptions.From(call));
        PixelSamples? samples = UncertaintyOptions.SamplesFrom(call, uncertainty);
        uncertainty.Gam = preparation.Given is { } prepared ? GamFile.Read(prepared) : Learn(call, uncertainty, saved);
        UncertaintyReport.Log(call, uncertainty);
        History history = call.HistoryAfter(input.History);
        if (preparation.IsWanted)
        {
            preparation.Write(history, analysis, file => GamFile.Add(file, uncertainty.Gam));
            UncertaintyReport.WriteMethod(call, uncertainty);
            return ExitCode.Done;
        }

        using var output = new PictureWriter(call.Output, FileKind.Maps, history, input.Section.Grid, call.PartOf(history));
        AnalysisWriter maps = UncertaintyWriter.Declare(output, uncertainty);
        SamplesFile.Add(output.File, samples);
        output.Begin();
        UncertaintySummary summary = uncertainty.Run(output.Rows, call.Context, maps.Write);
        output.Commit();
        AnalysisReport.Write(call, analysis, summary.Analysis!);
        UncertaintyReport.WriteMethod(call, uncertainty);
        UncertaintyReport.WriteIntervals(call, uncertainty, summary, samples);
        return ExitCode.Done;
    }

    private static Gam? Learn(Invocation call, SectionUncertainty uncertainty, Gam? saved)
    {
        if (saved is null)
            return uncertainty.Settings.Method == UncertaintyMethod.Gam ? uncertainty.Train(call.Context) : null;
        return saved.Intervals.Count >= uncertainty.Quantities.Count
            ? uncertainty.Adopt(saved, call.Context)
            : throw call.Values.Invalid(
                UncertaintyOptions.GamFrom, "that GAM knows directions only; give one from a section with tilted views");
    }
}
