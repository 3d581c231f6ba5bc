using FiberSim.Core.Analysis;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>
/// Recovers transmittance, retardation and fiber orientation. It streams a measurement or maps, or for each view a TIFF,
/// NIfTI or HDF5 stack or a folder of images, so a section of any size fits in memory.
/// </summary>
public sealed record AnalyzeStage : Stage
{
    /// <summary>How the section is analysed.</summary>
    public AnalysisSettings Settings { get; init; } = new();

    /// <summary>What the files leave open, and the instrument's corrections.</summary>
    public SectionImport Import { get; init; } = new();

    /// <inheritdoc/>
    public override StageAbilities Abilities => StageAbilities.Parts | StageAbilities.Preparation;

    /// <inheritdoc/>
    public override void WarmUp() => Analyzer.WarmUp();

    internal override void AddTo(SettingList list)
    {
        Settings.AddTo(list);
        Import.AddTo(list);
    }

    internal override void Make(StageRun run)
    {
        using var input = new SectionInput(run, Import);
        using var preparation = new Preparation(run);
        SectionAnalysis analysis = preparation.Analyze(input.Section, Settings);
        input.ReportAssumptions(analysis.Settings.Gain);
        AnalyzeStage completed = this with { Settings = analysis.Settings, Import = input.Completed };
        History history = run.HistoryAfter(input.History, completed);
        if (run.Job.Prepares)
        {
            preparation.Write(history, analysis);
            return;
        }

        using var output = new PictureWriter(run.Output, FileKind.Maps, history, input.Section.Grid, run.PartOf(completed));
        var maps = new AnalysisWriter(output, analysis);
        output.Begin();
        AnalysisSummary summary = analysis.Run(output.Rows, run.Context, maps.Write);
        input.WarnOf(summary.Rejections);
        output.Commit();
        AnalysisReport.Write(run, analysis, summary);
    }
}
