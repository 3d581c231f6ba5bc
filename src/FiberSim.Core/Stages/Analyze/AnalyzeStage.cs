using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Scattering;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>
/// Recovers transmittance, retardation and fiber orientation. It streams a measurement or maps, or for each view a TIFF,
/// NIfTI or HDF5 stack or a folder of images, so a section of any size fits in memory. From scattered light it
/// recovers up to three directions in a pixel.
/// </summary>
public sealed record AnalyzeStage : Stage
{
    /// <summary>How the section is analysed.</summary>
    public AnalysisSettings Settings { get; init; } = new();

    /// <summary>What the files leave open, and the instrument's corrections.</summary>
    public SectionImport Import { get; init; } = new();

    /// <summary>The corrections of raw images.</summary>
    public CorrectionSettings Corrections { get; init; } = new();

    /// <summary>
    /// For scattered light: the section's maps from 3D-PLI, with which flat, steep and crossing are told apart.
    /// </summary>
    public string? PliMaps { get; init; }

    /// <summary>For scattered light. If null, the body where the section's peaks are narrow, and else the tip.</summary>
    public PeakPosition? PeakPosition { get; init; }

    /// <inheritdoc/>
    public override StageAbilities Abilities => StageAbilities.Parts | StageAbilities.Preparation;

    /// <inheritdoc/>
    public override void WarmUp() => Analyzer.WarmUp();

    internal override void AddTo(SettingList list)
    {
        Settings.AddTo(list);
        Import.AddTo(list);
        Corrections.AddTo(list);
        list.Input("pli-maps", PliMaps);
        list.Choice("peak-position", PeakPosition);
    }

    internal override void Make(StageRun run)
    {
        if (Import.Modality == Modality.Sli && run.Context.Threads > 1)
            _ = Task.Run(SliAnalysis.WarmUp);
        using var input = new SectionInput(run, Import);
        using var preparation = new Preparation(run);
        if (input.Section.IsSli)
        {
            new SliRun(run, this, input).Make(preparation);
            return;
        }

        run.Settings.Refuse(
            ["pli-maps", "peak-position"], "it goes with a measurement of scattered light; give one, and `modality` sli");
        var corrections = new SectionCorrections(run, input, Corrections, Settings, preparation.Given);
        SectionAnalysis analysis = preparation.Analyze(corrections.Section, corrections.Analysis);
        corrections.ReportAssumptions(analysis.Settings.Gain);
        AnalyzeStage completed =
            this with { Settings = analysis.Settings, Import = input.Completed, Corrections = corrections.Completed };
        History history = run.HistoryAfter(input.History, completed);
        if (run.Job.Prepares)
        {
            preparation.Write(history, analysis, corrections.AddTo);
            return;
        }

        using var output = new PictureWriter(run.Output, FileKind.Maps, history, analysis.Section.Grid, run.PartOf(completed));
        var maps = new AnalysisWriter(output, analysis);
        corrections.AddTo(output.File);
        output.Begin();
        AnalysisSummary summary = analysis.Run(output.Rows, run.Context, maps.Write);
        corrections.WarnOf(summary.Rejections, output.Rows);
        output.Commit();
        AnalysisReport.Write(run, analysis, summary);
    }
}
