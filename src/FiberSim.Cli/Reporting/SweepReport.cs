using System.Globalization;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Pipeline;
using FiberSim.Cli.Studies;
using FiberSim.Core.Files;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Report;

namespace FiberSim.Cli.Reporting;

/// <summary>The figures of all combinations of a sweep: as a table, and plotted against its first key that varies.</summary>
internal sealed class SweepReport(string heading, IReadOnlyList<string> keys, IReadOnlyList<StageChain> chains)
{
    private const int MostPlots = 12, MostNamedLines = 10;

    public ExitCode WriteTable(Invocation call)
    {
        (Dictionary<string, Figure>[] rows, string[] columns) = ReadFigures();
        IEnumerable<string> Fields(StageChain chain, Dictionary<string, Figure> figures) =>
        [
            Csv.Text(chain.Combination.Folder),
            .. chain.Combination.Values.Select(
                value => NumberIn(value) is { } number ? Csv.Number(number) : Csv.Text(value.ToString())),
            .. columns.Select(column => figures.GetValueOrDefault(column) is not { } figure ? ""
                : figure.Number is { } number ? Csv.Number(number) : Csv.Text(figure.Text)),
        ];

        IEnumerable<IEnumerable<string>> lines =
            chains.Zip(rows, Fields).Prepend(keys.Prepend("folder").Concat(columns).Select(Csv.Text));
        OutputFile.WriteText(call.Output, string.Concat(lines.Select(fields => string.Join(',', fields) + '\n')));
        return ExitCode.Done;
    }

    public ExitCode WritePage(Invocation call)
    {
        (Dictionary<string, Figure>[] rows, string[] columns) = ReadFigures();
        string[] varying =
            [.. columns.Where(column => rows.DistinctBy(row => row.GetValueOrDefault(column)?.Number).Count() > 1)];
        string[] shown = varying.Length > 0 ? varying : columns;
        var page = new ReportPage(heading);
        page.AddLinks(new Cell("sweep.csv", "sweep.csv"));
        page.AddHeading("sweep", $"{chains.Count} combinations, with the figures that differ between them");
        page.AddTable(["folder", .. keys, .. shown.Select(LabelOf)], chains.Zip(rows, (chain, row) => (Cell[])
        [
            new(chain.Combination.Folder, $"{chain.Combination.Folder}/{StudyReport.FileName}"),
            .. chain.Combination.Values.Select(value => new Cell(value.ToString())),
            .. shown.Select(column => new Cell(row.GetValueOrDefault(column)?.Text ?? "")),
        ]));
        // The last stages come first, since their figures are the study's results.
        IEnumerable<string> plotted =
            shown.Reverse().Where(column => rows.Any(row => row.GetValueOrDefault(column)?.Number is not null));
        page.AddPictures(plotted.Take(MostPlots).Select(column => (LabelOf(column), Plot(column, rows))));
        OutputFile.WriteText(call.Output, page.ToHtml());
        return ExitCode.Done;
    }

    private static string LabelOf(string column) => column.Replace(".", ": ").Replace('_', ' ');

    private static double? NumberIn(StudyValue value) =>
        value is StudyScalar { IsString: false } scalar
            && double.TryParse(scalar.Text, CultureInfo.InvariantCulture, out double number) ? number : null;

    private (Dictionary<string, Figure>[] Rows, string[] Columns) ReadFigures()
    {
        static IEnumerable<(string Column, Figure Figure)> FiguresOf(Step step) => Stamp.Read(step, step.Output) is { } stamp
            ? stamp.Figures.Concat(stamp.IsDone ? [] : [new Figure("converged", "no", 0)])
                .Select(figure => ($"{step.Stage}.{Json.Key(figure.Name)}", figure))
            : [];

        var known = chains.SelectMany(chain => chain.Steps).Distinct().Where(step => step.Role != StepRole.Picture)
            .ToDictionary(step => step, FiguresOf);
        Dictionary<string, Figure>[] rows = [.. chains.Select(chain => chain.Steps
            .SelectMany(step => known.GetValueOrDefault(step) ?? [])
            .DistinctBy(entry => entry.Column)
            .ToDictionary(entry => entry.Column, entry => entry.Figure))];
        return (rows, [.. rows.SelectMany(row => row.Keys).Except(keys)]);
    }

    private byte[] Plot(string column, Dictionary<string, Figure>[] rows)
    {
        StudyValue[] ValuesOf(int key) => [.. chains.Select(chain => chain.Combination.Values[key]).Distinct()];

        int axis = Enumerable.Range(0, keys.Count).FirstOrDefault(key => ValuesOf(key).Length > 1);
        StudyValue[] values = ValuesOf(axis);
        bool isNumeric = values.All(value => NumberIn(value) is not null);
        var points = chains.Zip(rows, (chain, row) => (chain.Combination.Values, Figure: row.GetValueOrDefault(column)))
            .Where(point => point.Figure?.Number is not null).ToArray();
        string LineOf(IReadOnlyList<StudyValue> chosen) =>
            string.Join(", ", keys.Index().Where(key => key.Index != axis)
                .Select(key => $"{key.Item.Split('.')[^1]} = {chosen[key.Index]}"));
        double PlaceOf(IReadOnlyList<StudyValue> chosen) =>
            isNumeric ? NumberIn(chosen[axis])!.Value : Array.IndexOf(values, chosen[axis]);

        ScottPlot.Plot plot = Plots.Create(LabelOf(column), keys[axis], points[0].Figure!.Unit.Replace("°", "degrees"));
        var lines = points.OrderBy(point => PlaceOf(point.Values)).GroupBy(point => LineOf(point.Values)).ToArray();
        foreach (var line in lines)
        {
            plot.Add.Scatter(
                line.Select(point => PlaceOf(point.Values)).ToArray(), [.. line.Select(point => point.Figure!.Number!.Value)])
                .LegendText = lines.Length <= MostNamedLines ? line.Key : "";
        }
        if (!isNumeric)
        {
            plot.Axes.Bottom.SetTicks(
                [.. values.Select((_, index) => (double)index)], [.. values.Select(value => value.ToString())]);
        }

        if (lines.Length is > 1 and <= MostNamedLines)
            plot.ShowLegend(ScottPlot.Edge.Bottom);
        using Picture picture = plot.ToPicture(520, 420);
        return picture.ToPng();
    }
}
