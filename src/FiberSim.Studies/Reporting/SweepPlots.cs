using System.Globalization;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;
using FiberSim.Viz.Report;

namespace FiberSim.Studies.Reporting;

/// <summary>
/// Plots a sweep's results against its first dimension that varies, with a line for each choice of the others. Repeats and seeds
/// are averaged.
/// </summary>
internal sealed class SweepPlots
{
    private readonly Sweep _sweep;
    private readonly Study _study;
    private readonly SweepRow[] _rows;

    /// <summary>The numbers of the dimensions that are not averaged.</summary>
    private readonly int[] _shown;

    public SweepPlots(Sweep sweep, Study study, SweepRow[] rows)
    {
        (_sweep, _study, _rows) = (sweep, study, rows);
        int[] settings = [.. Enumerable.Range(0, sweep.Dimensions.Count)
            .Where(index => !sweep.Dimensions[index].Keys.All(key => key.Split('.')[^1] == CommonSettings.Seed.Name))];
        _shown = Array.FindAll(settings, index => sweep.Dimensions[index].Choices.Count > 1) is [_, ..] varying ? varying
            : settings[..Math.Min(1, settings.Length)];
    }

    /// <summary>How to read the plots.</summary>
    public string Caption =>
        (Repeats > 1 ? $"Each point is the tissue's mean, averaged over {Repeats} repeats, with their standard deviation. "
            : "Each point is the tissue's mean. ")
        + (_rows.Any(row => double.IsFinite(row.NumberOf(Answer.Direction.TrueName)))
            ? "Dashed lines are the truth: the fibers' principal axis, and what one parallel bundle of their myelin would give."
            : "");

    /// <summary>The sweep as a sentence of the methods.</summary>
    public string Design => _shown.Length == 0 ? $"The study was repeated {Repeats} times."
        : "The sweep varied the " +
            string.Join(" and the ", _shown.Select(AxisOf).Select(axis => $"{axis.Label} over {string.Join(", ", axis.Names)}")) +
            (Repeats > 1 ? $", with {Repeats} repeats of each combination." : ".");

    private int Repeats => _rows.Length / _shown.Aggregate(1, (count, index) => count * _sweep.Dimensions[index].Choices.Count);

    public static string LabelOf(string column) => column.Replace(".", ": ").Replace('_', ' ');

    public static double? NumberIn(StudyValue? value) => value is StudyScalar { IsString: false } scalar
        && double.TryParse(scalar.Text, CultureInfo.InvariantCulture, out double number) ? number : null;

    public Chart Lines(Answer answer, bool isForPrint) => PlotOf(answer).Draw(answer.Label, isForPrint);

    public Chart Lines(string column) => PlotOf(new Answer(column, LabelOf(column))).Draw(LabelOf(column), isForPrint: false);

    public Chart? Heat(string column) => Heat(new Answer(column, LabelOf(column)));

    /// <summary>Null unless just two dimensions vary.</summary>
    public Chart? Heat(Answer answer)
    {
        if (_shown.Length != 2)
            return null;
        LinePlot plot = PlotOf(answer);
        SettingAxis rows = AxisOf(_shown[1]);
        double[,] values = new double[rows.Names.Count, plot.Axis.Names.Count];
        for (int row = 0; row < rows.Names.Count; row++)
        {
            for (int column = 0; column < plot.Axis.Names.Count; column++)
            {
                values[row, column] = plot.Lines[row].Points.Where(point => point.Index == column).Select(point => point.Mean)
                    .FirstOrDefault(double.NaN);
            }
        }

        return new HeatMap(plot.Label, plot.Axis, rows, values).Draw($"heat map of {answer.Label}", isForPrint: true);
    }

    /// <summary>A line's directions without jumps of 180°, with as many as can be left as the table has them.</summary>
    public static double[] Unwrapped(double[] directions)
    {
        double[] joined = [.. directions];
        for (int point = 1; point < joined.Length; point++)
        {
            (double before, double own) = (joined[point - 1], directions[point]);
            joined[point] = double.IsNaN(own) ? before
                : double.IsNaN(before) ? own
                : own - 180 * Math.Round((own - before) / 180);
        }

        double turns = joined.Zip(directions, (near, own) => Math.Round((near - own) / 180)).Where(double.IsFinite)
            .CountBy(turn => turn).OrderByDescending(alike => alike.Value).FirstOrDefault().Key;
        return Array.ConvertAll(joined, direction => direction - 180 * turns);
    }

    private static double DirectionOf(IEnumerable<SweepRow> repeats) => repeats
        .SelectMany(row => new[] { row.NumberOf(Answer.Direction.TrueName), row.NumberOf(Answer.Direction.Name) })
        .FirstOrDefault(double.IsFinite, double.NaN);

    /// <summary>(φ + 180°, −α) is the same axis, so each takes the form whose direction is nearest to its line's.</summary>
    private static double ValueOf(SweepRow row, Answer answer, bool isTruth, double near)
    {
        double value = row.NumberOf(isTruth ? answer.TrueName : answer.Name);
        double turns = Math.Round((row.NumberOf(isTruth ? Answer.Direction.TrueName : Answer.Direction.Name) - near) / 180);
        return answer == Answer.Direction ? value - 180 * turns : answer == Answer.Inclination && Math.Abs(turns % 2) == 1
            ? -value : value;
    }

    private static (double Mean, double Deviation) Average(IEnumerable<double> values)
    {
        double[] known = [.. values.Where(double.IsFinite)];
        double mean = known.Sum() / known.Length;
        return (mean, Math.Sqrt(known.Sum(value => (value - mean) * (value - mean)) / (known.Length - 1)));
    }

    private LinePlot PlotOf(Answer answer)
    {
        SettingAxis axis = _shown is [int first, ..] ? AxisOf(first) : new SettingAxis("", ["all repeats"], null);
        SettingAxis[] others = [.. _shown.Skip(1).Select(AxisOf)];
        int ChoiceOf(SweepRow row, int dimension) =>
            _sweep.Dimensions[dimension].Choices.Index()
                .First(choice => ReferenceEquals(choice.Item, row.Combination.Choices[dimension])).Index;

        PlotLine LineOf(IEnumerable<SweepRow> rows)
        {
            List<PlotPoint> points = [];
            IGrouping<int, SweepRow>[] places =
                [.. rows.GroupBy(row => _shown is [int x, ..] ? ChoiceOf(row, x) : 0).OrderBy(point => axis[point.Key])];
            foreach ((IGrouping<int, SweepRow> repeats, double near) in places.Zip(Unwrapped([.. places.Select(DirectionOf)])))
            {
                (double mean, double deviation) = Average(repeats.Select(row => ValueOf(row, answer, isTruth: false, near)));
                if (double.IsFinite(mean))
                {
                    points.Add(new PlotPoint(repeats.Key, mean, deviation,
                        Average(repeats.Select(row => ValueOf(row, answer, isTruth: true, near))).Mean));
                }
            }

            IEnumerable<string> names = others.Select((other, index) => other.Names[ChoiceOf(rows.First(), _shown[index + 1])]);
            return new PlotLine(string.Join(", ", names), points);
        }

        string unit = _rows.Select(row => row[answer.Name.Replace(' ', '_')]?.Unit).OfType<string>().First();
        return new LinePlot(WithUnit(answer.Label, unit), axis,
            [.. _rows.GroupBy(row => string.Join(' ', _shown.Skip(1).Select(other => ChoiceOf(row, other)))).Select(LineOf)])
        {
            LegendTitle = string.Join(", ", others.Select(other => other.Label)),
        };
    }

    private static string WithUnit(string label, string? unit) =>
        unit is null or "" ? label : $"{label} ({unit.Replace("degrees", "°")})";

    /// <summary>Cases go by their names, and else by all their values. The numbers of a single key lie on a scale.</summary>
    private SettingAxis AxisOf(int index)
    {
        SweepDimension dimension = _sweep.Dimensions[index];
        StudyValue? SettingOf(SweepChoice choice, string key) =>
            choice.Values.FirstOrDefault(set => set.Key == key).Value ?? Sweep.ValueIn(_study, key);

        string[] names = [.. dimension.Choices.Select(choice =>
            choice.Name ?? string.Join(" / ", dimension.Keys.Select(key => SettingOf(choice, key)?.ToString() ?? "default")))];
        if (dimension.Choices.Any(choice => choice.Name is not null))
            return new SettingAxis("case", names, null);
        double?[] numbers =
            [.. dimension.Choices.Select(choice => dimension.Keys is [var only] ? NumberIn(SettingOf(choice, only)) : null)];
        return new SettingAxis(string.Join(" / ", dimension.Keys.Select(KeyInWords)), names,
            numbers.All(number => number is not null) ? [.. numbers.OfType<double>()] : null);
    }

    /// <summary>"bundle.second.direction" becomes "direction of bundle second (°)".</summary>
    private string KeyInWords(string key)
    {
        string[] path = key.Split('.');
        string? unit = _study.Stages.SelectMany(stage => stage.Name == path[0] ? stage.Settings : stage.KeysOf(path[0]))
            .FirstOrDefault(setting => setting.Name == path[^1])?.Unit;
        return WithUnit(path[^1].Replace('-', ' ') + (path.Length > 2 ? $" of {string.Join(' ', path[..^1])}" : ""), unit);
    }
}
