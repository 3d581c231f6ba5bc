using FiberSim.Core.Files;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Steps;
using FiberSim.Studies.Toml;
using FiberSim.Viz.Report;

namespace FiberSim.Studies.Reporting;

/// <summary>The results of all combinations of a sweep: as a table, and as a page that opens on their plots.</summary>
internal sealed class SweepReport(
    Study study, Sweep sweep, IReadOnlyList<(StageChain Chain, Step Report)> combinations, StepFiles files)
{
    public const string TableName = "sweep.csv";

    private const int LeadingPlots = 2, MostOtherPlots = 12;

    private SweepRow[]? _rows;

    public StageResult WriteTable(IStudyHost _, string output)
    {
        SweepRow[] rows = _rows ??= ReadRows();
        string[] results = [.. ColumnsOf(rows, row => row.OfStages), .. ColumnsOf(rows, row => row.Answers)];
        WholeFiles.WriteText(
            output, Cell.ToCsv(["folder", .. SettingHeadings, .. results, "warnings"], rows.Select(row => (Cell[])
        [
            new(row.Combination.Folder),
            .. SettingsOf(row),
            .. results.Select(column => new Cell(row[column]?.Text ?? "") { Number = row[column]?.Number }),
            new(string.Join(" | ", row.Outcome.Warnings)),
        ])));
        return new StageResult();
    }

    public StageResult WritePage(IStudyHost host, string output)
    {
        SweepRow[] rows = _rows ??= ReadRows();
        var plots = new SweepPlots(sweep, study, rows);
        string[] columns = ColumnsOf(rows, row => row.OfStages), answers = ColumnsOf(rows, row => row.Answers);
        string[] varying = [.. columns.Where(column => rows.DistinctBy(row => row[column]?.Number).Count() > 1)];
        Answer[] plotted = [.. Answer.All.Where(answer => rows.Any(row => double.IsFinite(row.NumberOf(answer.Name))))];
        // The last stages come first, since their results are the nearest to the study's.
        string[] others = [.. (varying.Length > 0 ? varying : columns).Reverse()
            .Where(column =>
                !answers.Contains(column[(column.IndexOf('.') + 1)..]) && rows.Any(row => double.IsFinite(row.NumberOf(column))))
            .Take(plotted.Length > 0 ? MostOtherPlots / 4 : MostOtherPlots)];

        Chart[] Draw<T>(IEnumerable<T> all, Func<T, Chart?> draw) =>
            [.. all.AsParallel().AsOrdered().WithDegreeOfParallelism(Math.Min(host.Context.Threads, MostOtherPlots)).Select(draw)
                .OfType<Chart>()];

        var page = new ReportPage(study.Heading);
        page.AddLinks(new Cell(TableName, TableName));
        page.AddWarnings(WarningsOf(rows));
        page.AddCharts(Draw(plotted.Take(LeadingPlots), answer => plots.Lines(answer, isForPrint: true)), areLarge: true);
        page.AddParagraph(plotted.Length > 0 ? plots.Caption : "");
        page.AddCharts(Draw(plotted.Take(LeadingPlots), plots.Heat), areLarge: true);
        page.AddCharts(Draw(plotted.Skip(LeadingPlots), answer => plots.Lines(answer, isForPrint: false)));
        Chart[] ofOthers = Draw(others, plots.Lines);
        if (plotted.Length == 0)
            page.AddCharts([.. ofOthers, .. Draw(others.Take(1), plots.Heat)]);
        StudyReport.AddMethods(page, rows.Select(row => row.Outcome), plots.Design);

        page.AddHeading("Combinations", $"{rows.Length}, each with a report of its own");
        page.AddFolded("results", "", () => AddTable(page, rows, answers.Length > 0 ? answers : varying));
        if (plotted.Length > 0)
        {
            page.AddFolded("all else that differs", "", () =>
            {
                page.AddCharts(ofOthers);
                AddTable(page, rows, varying);
            });
        }

        WholeFiles.WriteText(output, page.ToHtml());
        return new StageResult();
    }

    private bool HasNamedCases => sweep.Dimensions.Any(dimension => dimension.Choices.Any(choice => choice.Name is not null));

    private IEnumerable<string> SettingHeadings =>
        [.. sweep.Keys, .. HasNamedCases ? ["case"] : Array.Empty<string>(), .. sweep.Repeats is null ? [] : new[] { "repeat" }];

    /// <summary>One line for each kind of warning, with the first combination's words.</summary>
    private static IEnumerable<string> WarningsOf(SweepRow[] rows) => rows
        .SelectMany(row => row.Outcome.Warnings, (row, warning) => (row.Combination.Folder, Warning: warning))
        .GroupBy(found => found.Warning.Split(':')[0], (_, alike) =>
            $"{alike.First().Warning} ({alike.First().Folder}{(alike.Count() > 1 ? $", and {alike.Count() - 1} more" : "")})");

    private IEnumerable<Cell> SettingsOf(SweepRow row)
    {
        foreach (StudyValue? value in sweep.Keys.Select(row.Combination.ValueOf))
            yield return new Cell($"{value}") { Number = SweepPlots.NumberIn(value) };
        if (HasNamedCases)
            yield return new Cell(row.Combination.Choices[^1].Name ?? "");
        if (row.Combination.Repeat is { } repeat)
            yield return new Cell($"{repeat}") { Number = repeat };
    }

    private void AddTable(ReportPage page, SweepRow[] rows, string[] columns) =>
        page.AddTable(["", .. SettingHeadings, .. columns.Select(SweepPlots.LabelOf)], rows.Select(row => (Cell[])
        [
            new("report", $"{row.Combination.Folder}/{StudyReport.FileName}"),
            .. SettingsOf(row),
            .. columns.Select(column => new Cell(row[column]?.Text ?? "")),
        ]));

    private string[] ColumnsOf(SweepRow[] rows, Func<SweepRow, OrderedDictionary<string, ResultValue>> results) =>
        [.. rows.SelectMany(row => results(row).Keys).Except(sweep.Keys)];

    private SweepRow[] ReadRows()
    {
        Dictionary<Step, StepFile?> known = [];
        StepFile? Read(Step step) => known.TryGetValue(step, out StepFile? file) ? file : known[step] = files.Of(step);

        return [.. combinations.Select(combination => new SweepRow(new Outcome(combination.Chain, Read), combination.Report))];
    }
}
