using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Stages;

/// <summary>Analyses a section as <see cref="AnalyzeStage"/> does, and adds credible intervals.</summary>
public sealed record UncertaintyStage : Stage
{
    /// <summary>How the intervals are estimated.</summary>
    public UncertaintySettings Settings { get; init; } = new();

    /// <summary>The best fit, with the gain and the prior's bound on trel.</summary>
    public AnalysisSettings Analysis { get; init; } = new();

    /// <summary>What the files leave open, and the instrument's corrections.</summary>
    public SectionImport Import { get; init; } = new();

    /// <summary>The corrections of raw images.</summary>
    public CorrectionSettings Corrections { get; init; } = new();

    /// <summary>
    /// Another section's maps or prepared file, whose GAM is checked and used in place of training one. Its model, level and
    /// prior hold where the settings do not set them.
    /// </summary>
    public string? GamFrom { get; init; }

    /// <summary>The pixel whose samples are written too, counted from 0 at the top left.</summary>
    public (int Column, int Row)? SamplePixel { get; init; }

    /// <inheritdoc/>
    public override StageAbilities Abilities => StageAbilities.Parts | StageAbilities.Preparation;

    /// <inheritdoc/>
    public override void WarmUp() => Analyzer.WarmUp();

    internal override void AddTo(SettingList list)
    {
        Settings.AddTo(list);
        list.Input("gam-from", GamFrom);
        list.Numbers("sample-pixel", SamplePixel is var (column, row) ? [column, row] : null, Interval.Whole(0));
        SettingList.Require(
            GamFrom is null || Settings.Method == UncertaintyMethod.Gam, "gam-from",
                "`method` mcmc uses no GAM; leave one of them out");
        Analysis.AddTo(list);
        Import.AddTo(list);
        Corrections.AddTo(list);
    }

    internal override void Make(StageRun run)
    {
        using var input = new SectionInput(run, Import);
        Gam? saved = GamFrom is null ? null : ReadGam(GamFrom);
        UncertaintyStage stage = saved is null ? this : Following(saved);
        using var preparation = new Preparation(run);
        var corrections = new SectionCorrections(run, input, Corrections, stage.Analysis, preparation.Given);
        SectionAnalysis analysis = preparation.Analyze(corrections.Section, corrections.Analysis);
        corrections.ReportAssumptions(analysis.Settings.Gain);
        var uncertainty = new SectionUncertainty(analysis, stage.Settings);
        PixelSamples? samples = SamplesOf(uncertainty, run.Context);
        uncertainty.Gam = preparation.Given is { } prepared ? GamFile.Read(prepared) : Learn(uncertainty, saved, run.Context);
        UncertaintyReport.Announce(run, uncertainty);
        UncertaintyStage completed = stage with
        {
            Settings = stage.Settings with { EffectiveSamples = stage.Settings.EffectiveSampleTarget },
            Analysis = analysis.Settings,
            Import = input.Completed,
            Corrections = corrections.Completed,
        };
        History history = run.HistoryAfter(input.History, completed);
        if (run.Job.Prepares)
        {
            preparation.Write(history, analysis, corrections.AddTo, file => GamFile.Add(file, uncertainty.Gam));
            UncertaintyReport.WriteMethod(run, uncertainty);
            return;
        }

        using var output = new PictureWriter(run.Output, FileKind.Maps, history, analysis.Section.Grid, run.PartOf(completed));
        AnalysisWriter maps = UncertaintyWriter.Declare(output, uncertainty);
        SamplesFile.Add(output.File, samples);
        corrections.AddTo(output.File);
        output.Begin();
        UncertaintySummary summary = uncertainty.Run(output.Rows, run.Context, maps.Write);
        corrections.WarnOf(summary.Analysis!.Rejections, output.Rows);
        UncertaintyReport.WarnOfExcessNoise(run, analysis, summary.Analysis);
        output.Commit();
        AnalysisReport.Write(run, analysis, summary.Analysis);
        UncertaintyReport.WriteMethod(run, uncertainty);
        UncertaintyReport.WriteIntervals(run, uncertainty, summary, samples);
    }

    private static Gam ReadGam(string path)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return GamFile.Read(file) ?? throw InputException.OfSetting(
            "gam-from", $"{path} holds no GAM; give an output of 'fibersim uncertainty' with `method` gam");
    }

    private static Gam? Learn(SectionUncertainty uncertainty, Gam? saved, RunContext context)
    {
        if (saved is null)
            return uncertainty.Settings.Method == UncertaintyMethod.Gam ? uncertainty.Train(context) : null;
        SettingList.Require(saved.Intervals.Count >= uncertainty.Quantities.Count,
            "gam-from", "that GAM knows directions only; give one from a section with tilted views");
        return uncertainty.Adopt(saved, context);
    }

    private UncertaintyStage Following(Gam gam)
    {
        void RequireAlike(bool differs, string name, string trained) => SettingList.Require(
            !differs, name, $"the GAM of {GamFrom} was trained with `{name}` {trained}; give that, or leave it out");

        RequireAlike((Settings.GivenGamModel ?? gam.Model) != gam.Model, "gam-model", SettingList.NameOf(gam.Model));
        RequireAlike((Settings.GivenLevel ?? gam.Level) != gam.Level, "level", $"{gam.Level}");
        RequireAlike((Analysis.GivenMaxTrel ?? gam.MaxTrel) != gam.MaxTrel, "max-trel", $"{gam.MaxTrel}");
        UncertaintyStage following = this with
        {
            Settings = Settings with { GamModel = gam.Model, Level = gam.Level },
            Analysis = Analysis with { MaxTrel = gam.MaxTrel },
        };
        InputException.Naming(GamFrom!, following.Check);
        return following;
    }

    /// <summary>Every part has the samples, since any may give them to the whole.</summary>
    private PixelSamples? SamplesOf(SectionUncertainty uncertainty, RunContext context)
    {
        if (SamplePixel is not var (column, row))
            return null;
        PixelGrid grid = uncertainty.Analysis.Section.Grid;
        SettingList.Require(column < grid.Columns && row < grid.Rows,
            "sample-pixel", $"the section has {grid.Columns} columns and {grid.Rows} rows; count both from 0");
        return uncertainty.SamplesAt(column, row, context) ?? throw InputException.OfSetting(
            "sample-pixel", $"pixel {column},{row} is masked, background or has no valid intensities; choose another");
    }
}
