using FiberSim.Core.Analysis;
using FiberSim.Core.Files;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>The measured section in a stage's inputs, with what was taken for granted about it told.</summary>
internal sealed class SectionInput : IDisposable
{
    private readonly StageRun _run;
    private readonly SectionFiles _files;

    public SectionInput(StageRun run, SectionImport import)
    {
        // The images in a folder are inputs too, which no output may replace.
        WholeFiles.CheckOutput(run.Output, run.FilesRead.Where(Directory.Exists).SelectMany(ImageFolder.List));
        (_run, _files) = (run, new SectionFiles(import with { Inputs = run.Inputs }, run.Context));
        Completed = import with
        {
            PixelSize = Section.Grid.IsSizeUnknown ? null : Section.Grid.PixelSize,
            FlatLevel = (Section.Images as CalibratedImages)?.FlatLevel,
        };
        try
        {
            WholeFiles.CheckOutput(run.Output, _files.Sources);
            Tell();
            ModalityGuard.Check(run, Section, import);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Section Section => _files.Section;

    public History History => _files.History;

    /// <summary>The settings, with what the files said or what was chosen.</summary>
    public SectionImport Completed { get; }

    /// <summary>Tells the views, angles, pixel size and gain that an analysis takes, and where each came from.</summary>
    /// <param name="corrected">The section that it takes.</param>
    /// <param name="gain">The one that it uses.</param>
    /// <param name="isGainMeasured">Whether that comes from the images' noise.</param>
    public void ReportAssumptions(Section corrected, double? gain, bool isGainMeasured = false) =>
        _run.Report(Assumptions.Of(_files, corrected, gain,
            isGainMeasured ? ValueOrigin.Measured : _run.Settings.IsGiven("gain") ? ValueOrigin.Option : null));

    public void WarnOf(Rejections rejected)
    {
        if (rejected.Masked > 0)
            _run.Note($"{rejected.Masked} pixels lie outside the mask");
        _run.Warn("pixels-rejected", "pixels set to NaN: {1} saturated, {2} zero, {3} NaN", 0,
            Tally.Sum(rejected.Saturated + rejected.Zero + rejected.NotANumber),
            Tally.Sum(rejected.Saturated), Tally.Sum(rejected.Zero), Tally.Sum(rejected.NotANumber));
    }

    public void Dispose() => _files.Dispose();

    private void Tell()
    {
        foreach (string note in _files.Notes)
            _run.Note(note);
        foreach (StageWarning warning in _files.Warnings)
            _run.Warn(warning.Code, warning.Message);
        if (Completed.FlatLevel is { } level)
            _run.Report("flat level", level);
    }
}
