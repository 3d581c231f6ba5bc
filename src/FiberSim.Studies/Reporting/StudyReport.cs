using FiberSim.Core.Files;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Steps;
using FiberSim.Viz.Rendering;
using FiberSim.Viz.Report;

namespace FiberSim.Studies.Reporting;

/// <summary>The report of one combination. It opens on the answer, and folds each stage's details away.</summary>
/// <param name="chain">The combination's stages.</param>
/// <param name="stepFiles">Reads their files.</param>
/// <param name="isOneOfMany">A sweep has a report for each combination, so these draw their answer alone.</param>
internal sealed class StudyReport(StageChain chain, StepFiles stepFiles, bool isOneOfMany)
{
    public const string FileName = "report.html";

    private const int AnswerSize = 640, DetailSize = 520, SweepSize = 210, MostHeadlines = 6;
    private const string OrientationMap = "fom", TrueOrientationMap = "truth/fom";

    /// <returns>The results that only the report works out, for a sweep's table.</returns>
    public StageResult Write(IStudyHost host, string output)
    {
        var outcome = new Outcome(chain, stepFiles.Of);
        IReadOnlyList<ResultValue> expected = outcome.Expect(comparesOdfs: isOneOfMany, host.Context);
        string heading = chain.Combination.Study.Heading;
        var page = new ReportPage(chain.Combination.Folder.Length > 0 ? $"{heading}: {chain.Combination.Folder}" : heading);
        IEnumerable<string> files =
            chain.Steps.Where(step => Stamp.Exists(step.Output)).Select(step => Path.GetFileName(step.Output));
        page.AddLinks(
            files.Reverse().Select(file => new Cell(file == "view.html" ? "Interactive view" : file, file)));
        page.AddWarnings(outcome.Warnings);
        (StepFile File, string Name, Chart Chart)[] leading = LeadingPictures(outcome, host);
        page.AddCharts(leading.Select(picture => picture.Chart), areLarge: true);
        page.AddHeadlines(HeadlinesOf(outcome, expected));
        AddMethods(page, [outcome]);

        page.AddHeading("Details", "each stage's results, settings and pictures");
        foreach (Step step in chain.Steps.Where(step => step.Role != StepRole.Picture))
        {
            if (outcome.Files.FirstOrDefault(file => file.Step == step) is { } file)
                AddDetails(page, file, [.. leading.Select(picture => (picture.File, picture.Name))], host);
            else
                page.AddParagraph($"{step.Stage}: not run, since a stage before it did not converge");
        }

        WholeFiles.WriteText(output, page.ToHtml());
        return new StageResult { Results = expected };
    }

    /// <param name="page">Gets the paragraph and its references.</param>
    /// <param name="outcomes">It tells the settings that they have in common.</param>
    /// <param name="further">A sentence more.</param>
    public static void AddMethods(ReportPage page, IEnumerable<Outcome> outcomes, string further = "")
    {
        var methods = new Methods([.. outcomes.Select(outcome => outcome.Files.Select(file => file.History).ToArray())]);
        page.AddHeading("Methods");
        page.AddParagraph($"{methods.Text} {further}".TrimEnd());
        page.AddList(methods.References);
    }

    private static string Brief(ResultValue result) =>
        result is { Number: { } angle, Unit: "°" } ? $"{Math.Round(angle, 1) + 0.0:F1}°" : $"{result.Number:G3}";

    private static IEnumerable<(string, string, string)> HeadlinesOf(Outcome outcome, IReadOnlyList<ResultValue> expected)
    {
        IReadOnlyList<ResultValue> results = (outcome.MapsFile ?? (outcome.Files is [.., var last] ? last : null))?.Stamp.Results
            ?? [];
        ResultValue? Find(string name) => results.Concat(expected).FirstOrDefault(result => result.Name == name);

        (string, string, string)[] answers = [.. Answer.All.Where(answer => Find(answer.Name) is not null).Select(answer =>
            (answer.Label, Brief(Find(answer.Name)!), Find(answer.TrueName) is { } truth ? $"truth {Brief(truth)}" : ""))];
        return (answers.Length > 0 ? answers : results.Where(result => result.Numbers is null)
            .Select(result => (result.Name, result.Text, "")))
            .Take(MostHeadlines);
    }

    private static Chart ChartOf(StepFile file, string picture, byte[] png) => new($"{file.Step.Stage}: {picture}", png);

    /// <summary>The orientation map beside the truth; in a study without maps, the first picture of its last file.</summary>
    private (StepFile File, string Name, Chart Chart)[] LeadingPictures(Outcome outcome, IStudyHost host)
    {
        int size = isOneOfMany ? SweepSize : AnswerSize;
        IEnumerable<(StepFile, string, Chart)> FirstOf(StepFile file) => RenderStage.PicturesOf(file.Step.Output)
            .Where((picture, index) => index == 0 || picture.Name == TrueOrientationMap)
            .Select(picture => (file, picture.Name, Draw(file, picture.Name, size, host)));

        IEnumerable<(StepFile, string, Chart)> OrientationsOf(StepFile file) =>
            (OrientationSettings(file) with { Size = size }).DrawOrientationMaps(file.Step.Output) is [_, ..] maps
                ? maps.Select(map => (file, map.Name, ChartOf(file, map.Name, map.Png)))
                : FirstOf(file);

        return outcome.MapsFile is { } leading
            ? [.. outcome.Files.Where(file => file.Kind == leading.Kind).SelectMany(OrientationsOf)]
            : [.. outcome.Files.TakeLast(isOneOfMany ? 0 : 1).SelectMany(FirstOf)];
    }

    private void AddDetails(ReportPage page, StepFile file, (StepFile File, string Name)[] shown, IStudyHost host)
    {
        (Step step, Stamp stamp) = (file.Step, file.Stamp);
        string state = ResultValue.Duration(stamp.Seconds) + (stamp.IsDone ? "" : ", not converged");
        page.AddFolded(step.Stage, $"{Path.GetFileName(step.Output)}, {state}", () =>
        {
            page.AddValues(stamp.Results.Select(result => (result.Name, result.Text)));
            // The history also has what the stage chose by itself. It knows a table such as [analyze-sli] by its command.
            page.AddFolded("settings", "", () => page.AddValues(file.History.SettingsOf(step.Stage.Split('-')[0])));
            string[] names = isOneOfMany ? [] : [.. RenderStage.PicturesOf(step.Output)
                .Where(picture => picture.IsHighlight && !shown.Contains((file, picture.Name))).Select(picture => picture.Name)];
            page.AddCharts(names.AsParallel().AsOrdered().WithDegreeOfParallelism(Math.Min(host.Context.Threads, 2))
                .Select(name => Draw(file, name, DetailSize, host)));
        });
    }

    private Chart Draw(StepFile file, string picture, int size, IStudyHost host)
    {
        host.Context.Cancellation.ThrowIfCancellationRequested();
        RenderStage render = picture is OrientationMap or TrueOrientationMap ? OrientationSettings(file) : new RenderStage();
        render = render with { Show = [picture], Size = size, Title = null };
        return ChartOf(file, picture, render.DrawPng(file.Step.Output, host.Context));
    }

    /// <summary>The study's [render] table is about the orientation map of maps.h5.</summary>
    private RenderStage OrientationSettings(StepFile file)
    {
        if (Path.GetFileName(file.Step.Output) != "maps.h5")
            return new RenderStage();
        Study study = chain.Combination.Study;
        return study.Stages.Where(stage => stage.Place!.IsPicture)
            .Select(stage => stage.StageOf(chain.Settings.For(stage), study)).OfType<RenderStage>().First();
    }
}
