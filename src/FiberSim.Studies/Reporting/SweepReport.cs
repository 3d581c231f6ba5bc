using System.Globalization;
using FiberSim.Core.Files;
using FiberSim.Core.Stages;
using FiberSim.Studies.Steps;
using FiberSim.Studies.Toml;
using FiberSim.Viz.Report;

namespace FiberSim.Studies.Reporting;

/// <summary>The results of all combinations of a sweep: as a table, and plotted against its first key that varies.</summary>
internal sealed class SweepReport(string heading, IReadOnlyList<string> keys, IReadOnlyList<StageChain> chains)
{
    private const int MostPlots = 12;

    public StageResult WriteTable(IStudyHost _, string output)
    {
        (Dictionary<string, ResultValue>[] rows, string[] columns) = ReadResults();
        IEnumerable<string> Fields(StageChain chain, Dictionary<string, ResultValue> results) =>
        [
            Csv.Text(chain.Combination.Folder),
            .. chain.Combination.Values.Select(
                value => NumberIn(value) is { } number ? Csv.Number(number) : Csv.Text(value.ToString())),
            .. columns.Select(column => results.GetValueOrDefault(column) is not { } result ? ""
                : result.Number is { } number ? Csv.Number(number) : Csv.Text(result.Text)),
            Csv.Text(string.Join(" | ", WarningsOf(chain))),
        ];

        IEnumerable<IEnumerable<string>> lines =
            chains.Zip(rows, Fields).Prepend(keys.Prepend("folder").Concat(columns).Append("warnings").Select(Csv.Text));
        WholeFiles.WriteText(output, string.Concat(lines.Select(fields => string.Join(',', fields) + '\n')));
        return new StageResult();
    }

    public StageResult WritePage(IStudyHost _, string output)
    {
        (Dictionary<string, ResultValue>[] rows, string[] columns) = ReadResults();
        string[] varying =
            [.. columns.Where(column => rows.DistinctBy(row => row.GetValueOrDefault(column)?.Number).Count() > 1)];
        string[] shown = varying.Length > 0 ? varying : columns;
        var page = new ReportPage(heading);
        page.AddLinks(new Cell("sweep.csv", "sweep.csv"));
        page.AddWarnings(chains.SelectMany(WarningsOf, (chain, warning) => (chain.Combination.Folder, Warning: warning))
            .GroupBy(found => found.Warning, (warning, found) =>
                $"{warning} ({(found.Count() > 1 ? $"in {found.Count()} combinations" : found.First().Folder)})"));
        page.AddHeading("sweep", $"{chains.Count} combinations, with the results that differ between them");
        page.AddTable(["folder", .. keys, .. shown.Select(LabelOf)], chains.Zip(rows, (chain, row) => (Cell[])
        [
            new(chain.Combination.Folder, $"{chain.Combination.Folder}/{StudyReport.FileName}"),
            .. chain.Combination.Values.Select(value => new Cell(value.ToString())),
            .. shown.Select(column => new Cell(row.GetValueOrDefault(column)?.Text ?? "")),
        ]));
        // The last stages come first, since their results are the study's results.
        IEnumerable<string> plotted =
            shown.Reverse().Where(column => rows.Any(row => row.GetValueOrDefault(column)?.Number is not (null or double.NaN)));
        page.AddPictures(plotted.Take(MostPlots).Select(column => (LabelOf(column), Plot(column, rows))));
        WholeFiles.WriteText(output, page.ToHtml());
        return new StageResult();
    }

    private static IEnumerable<string> WarningsOf(StageChain chain) => chain.Steps
        .SelectMany(step => Stamp.Read(step, step.Output)?.Warnings ?? [], (step, warning) => $"{step.Stage}: {warning.Message}");

    private static string LabelOf(string column) => column.Replace(".", ": ").Replace('_', ' ');

    private static double? NumberIn(StudyValue value) =>
        value is StudyScalar { IsString: false } scalar
            && double.TryParse(scalar.Text, CultureInfo.InvariantCulture, out double number) ? number : null;

    private (Dictionary<string, ResultValue>[] Rows, string[] Columns) ReadResults()
    {
        static IEnumerable<(string Column, ResultValue Result)> ResultsOf(Step step) => Stamp.Read(step, step.Output) is { } stamp
            ? stamp.Results.Concat(stamp.IsDone ? [] : [new ResultValue("converged", "no", 0)])
                .Select(result => ($"{step.Stage}.{result.Key}", result))
            : [];

        var known = chains.SelectMany(chain => chain.Steps).Distinct().Where(step => step.Role != StepRole.Picture)
            .ToDictionary(step => step, ResultsOf);
        Dictionary<string, ResultValue>[] rows = [.. chains.Select(chain => chain.Steps
            .SelectMany(step => known.GetValueOrDefault(step) ?? [])
            .DistinctBy(entry => entry.Column)
            .ToDictionary(entry => entry.Column, entry => entry.Result))];
        return (rows, [.. rows.SelectMany(row => row.Keys).Except(keys)]);
    }

    private byte[] Plot(string column, Dictionary<string, ResultValue>[] rows)
    {
        StudyValue[] ValuesOf(int key) => [.. chains.Select(chain => chain.Combination.Values[key]).Distinct()];

        int axis = Enumerable.Range(0, keys.Count).FirstOrDefault(key => ValuesOf(key).Length > 1);
        StudyValue[] values = ValuesOf(axis);
        bool isNumeric = values.All(value => NumberIn(value) is not null);
        var points = chains.Zip(rows, (chain, row) => (chain.Combination.Values, Result: row.GetValueOrDefault(column)))
            .Where(point => point.Result?.Number is not (null or double.NaN)).ToArray();
        string LineOf(IReadOnlyList<StudyValue> chosen) =>
            string.Join(", ", keys.Index().Where(key => key.Index != axis)
                .Select(key => $"{key.Item.Split('.')[^1]} = {chosen[key.Index]}"));
        double PlaceOf(IReadOnlyList<StudyValue> chosen) =>
            isNumeric ? NumberIn(chosen[axis])!.Value : Array.IndexOf(values, chosen[axis]);

        return new LinePlot(LabelOf(column), keys[axis], points[0].Result!.Unit.Replace("°", "degrees"))
        {
            Categories = isNumeric ? [] : [.. values.Select(value => value.ToString())],
            Lines = [.. points.OrderBy(point => PlaceOf(point.Values)).GroupBy(point => LineOf(point.Values), (name, line) =>
                new PlotLine(name, [.. line.Select(point => (PlaceOf(point.Values), point.Result!.Number!.Value))]))],
        }.ToPng();
    }
}
