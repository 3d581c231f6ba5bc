using System.Text.Json.Nodes;
using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Pipeline;
using FiberSim.Cli.Rendering;
using FiberSim.Cli.Settings;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;
using FiberSim.Viz.Report;

namespace FiberSim.Cli.Reporting;

/// <summary>The report of one combination: each stage's figures, settings and pictures.</summary>
/// <param name="chain">The combination's stages.</param>
/// <param name="drawn">The latest pictures of each stage, which the next combination of a sweep may share.</param>
internal sealed class StudyReport(StageChain chain, Dictionary<string, (Step Step, (string, byte[])[] Pictures)> drawn)
{
    public const string FileName = "report.html";

    private const int PictureSize = 520;

    public ExitCode Write(Invocation call)
    {
        string heading = chain.Combination.Study.Heading;
        var page = new ReportPage(chain.Combination.Folder.Length > 0 ? $"{heading}: {chain.Combination.Folder}" : heading);
        Dictionary<Step, Stamp?> stamps = chain.Steps.ToDictionary(step => step, step => Stamp.Read(step, step.Output));
        IEnumerable<string> files = chain.Steps.Where(step => stamps[step] is not null)
            .Select(step => Path.GetFileName(step.Output));
        page.AddLinks(files.Reverse().Select(file => new Cell(file == StageChain.ViewName ? "Interactive view" : file, file)));
        foreach (Step step in chain.Steps.Where(step => step.Role != StepRole.Picture))
        {
            string file = Path.GetFileName(step.Output);
            if (stamps[step] is not { } stamp)
            {
                page.AddHeading(step.Stage, "not run, since a stage before it did not converge");
                continue;
            }
            page.AddHeading(
                step.Stage, $"{file}, {ProgressDisplay.Duration(stamp.Seconds)}{(stamp.IsDone ? "" : ", not converged")}");
            page.AddFigures(stamp.Figures.Select(figure => (figure.Name, figure.Text)));
            page.AddDetails("settings", SettingsOf(step));
            // The same maps may be drawn differently, if [render] is swept.
            if (drawn.GetValueOrDefault(step.Stage).Step != step || file == StageChain.MapsName)
                drawn[step.Stage] = (step, [.. PicturesOf(step, call)]);
            page.AddPictures(drawn[step.Stage].Pictures);
        }
        OutputFile.WriteText(call.Output, page.ToHtml());
        return ExitCode.Done;
    }

    /// <summary>The history also has what the stage chose by itself.</summary>
    private static IEnumerable<(string, string)> SettingsOf(Step step)
    {
        using Hdf5Reader file = Hdf5Reader.Open(step.Output);
        JsonNode? entry = file.History.Stages().LastOrDefault(entry => (string?)entry?["stage"] == step.Stage);
        return [.. Json.GivenSettings(entry?["settings"])];
    }

    private IEnumerable<(string, byte[])> PicturesOf(Step step, Invocation call)
    {
        var render = new RenderCommand();
        foreach ((string name, IRenderer renderer) in RenderCommand.PicturesOf(ProbedFile.Of(step.Output)))
        {
            if (!renderer.IsHighlight(name))
                continue;
            call.Context.Cancellation.ThrowIfCancellationRequested();
            // The study's [render] table is about its orientation map.
            SettingValues values = name == MapsRenderer.Fom && step.Stage != "odf"
                ? chain.Settings.For(render)
                : render.CreateValues();
            yield return ($"{step.Stage}: {name}", render.DrawPng((name, renderer), step.Output, PictureSize, values, call));
        }
    }
}
