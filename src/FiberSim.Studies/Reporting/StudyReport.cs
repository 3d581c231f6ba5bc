using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Steps;
using FiberSim.Viz.Rendering;
using FiberSim.Viz.Report;

namespace FiberSim.Studies.Reporting;

/// <summary>The report of one combination: each stage's warnings, results, settings and pictures.</summary>
/// <param name="chain">The combination's stages.</param>
/// <param name="drawn">The latest pictures of each stage, which the next combination of a sweep may share.</param>
internal sealed class StudyReport(StageChain chain, Dictionary<string, (Step Step, (string, byte[])[] Pictures)> drawn)
{
    public const string FileName = "report.html";

    private const int PictureSize = 520;
    private const string OrientationMap = "fom";

    public StageResult Write(IStudyHost host, string output)
    {
        string heading = chain.Combination.Study.Heading;
        var page = new ReportPage(chain.Combination.Folder.Length > 0 ? $"{heading}: {chain.Combination.Folder}" : heading);
        Dictionary<Step, Stamp?> stamps = chain.Steps.ToDictionary(step => step, step => Stamp.Read(step, step.Output));
        IEnumerable<string> files = chain.Steps.Where(step => stamps[step] is not null)
            .Select(step => Path.GetFileName(step.Output));
        page.AddLinks(
            files.Reverse().Select(file => new Cell(Path.GetExtension(file) == ".html" ? "Interactive view" : file, file)));
        page.AddWarnings(
            chain.Steps.SelectMany(step => stamps[step]?.Warnings ?? [], (step, warning) => $"{step.Stage}: {warning.Message}"));
        foreach (Step step in chain.Steps.Where(step => step.Role != StepRole.Picture))
        {
            if (stamps[step] is not { } stamp)
            {
                page.AddHeading(step.Stage, "not run, since a stage before it did not converge");
                continue;
            }

            string state = ResultValue.Duration(stamp.Seconds) + (stamp.IsDone ? "" : ", not converged");
            page.AddHeading(step.Stage, $"{Path.GetFileName(step.Output)}, {state}");
            page.AddFigures(stamp.Results.Select(result => (result.Name, result.Text)));
            // The history also has what the stage chose by itself.
            page.AddDetails("settings", StoredSettings.Of(step.Output, step.Stage));
            // The same maps may be drawn differently, if [render] is swept.
            if (drawn.GetValueOrDefault(step.Stage).Step != step || ProbedFile.Of(step.Output).Kind == "maps")
                drawn[step.Stage] = (step, [.. PicturesOf(step, host.Context)]);
            page.AddPictures(drawn[step.Stage].Pictures);
        }

        WholeFiles.WriteText(output, page.ToHtml());
        return new StageResult();
    }

    private IEnumerable<(string, byte[])> PicturesOf(Step step, RunContext context)
    {
        foreach ((string name, _) in RenderStage.PicturesOf(step.Output).Where(picture => picture.IsHighlight))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            RenderStage render = name == OrientationMap ? StudysOwnPicture() : new RenderStage();
            yield return ($"{step.Stage}: {name}",
                (render with { Show = [name], Size = PictureSize }).DrawPng(step.Output, context));
        }
    }

    /// <summary>The study's [render] table is about its orientation map.</summary>
    private RenderStage StudysOwnPicture()
    {
        Study study = chain.Combination.Study;
        return study.Stages.Where(stage => stage.Place!.IsPicture)
            .Select(stage => stage.StageOf(chain.Settings.For(stage), study)).OfType<RenderStage>().First();
    }
}
