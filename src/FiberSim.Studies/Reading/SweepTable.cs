using System.Globalization;
using System.Text.RegularExpressions;
using FiberSim.Core;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Studies.Reading;

/// <summary>Reads the lists, ranges, cases and repeats of [sweep].</summary>
/// <param name="table">The table.</param>
/// <param name="mostValues">The most that a range or the repeats may have.</param>
internal sealed partial class SweepTable(StudyTable table, int mostValues)
{
    private const string Cases = "case", Repeats = "repeats", Name = "name";

    public (IReadOnlyList<SweepDimension> Dimensions, int? Repeats) Read()
    {
        List<SweepDimension> dimensions =
            [.. Flattened(table, "").Where(entry => entry.Key is not Repeats && entry.Key.Split('.')[0] != Cases).Select(ListOf)];
        if (table.Entries.GetValueOrDefault(Cases) is { } cases)
            dimensions.Add(CasesOf(cases));
        HashSet<string> seen = [];
        foreach (SweepDimension dimension in dimensions)
        {
            if (dimension.Keys.FirstOrDefault(key => key.Split('.')[0] is "sweep" or "slurm" || !seen.Add(key)) is { } key)
            {
                throw Invalid(dimension.Choices.SelectMany(choice => choice.Values).First(set => set.Key == key).Value,
                    $"[sweep] cannot vary '{key}' here; name each key of a stage or a bundle once");
            }
        }

        Setting<int> repeats = Define.Count(Repeats, "N", "", mostValues);
        var values = new SettingValues([repeats], table.Header);
        table.CopyTo(values, [repeats], table.Entries.Keys.Where(key => key == Repeats));
        return (dimensions, values.Optional(repeats));
    }

    private static IEnumerable<(string Key, StudyValue Value)> Flattened(StudyTable from, string prefix) =>
        from.Entries.SelectMany(entry =>
            entry.Value is StudyTable inner ? Flattened(inner, $"{prefix}{entry.Key}.") : [(prefix + entry.Key, entry.Value)]);

    [GeneratedRegex(@"\A\s*([-+.\d]\S*)\s+to\s+([-+.\d]\S*)(?:\s+by\s+(\S+))?\s*\z")]
    private static partial Regex Range();

    private SweepDimension ListOf((string Key, StudyValue Value) list)
    {
        StudyValue[] items = list.Value switch
        {
            StudyArray { Items.Count: > 0 } array => [.. array.Items.SelectMany(item => Expanded(list.Key, item) ?? [item])],
            _ => Expanded(list.Key, list.Value) ?? throw Invalid(list.Value,
                $"[sweep] {list.Key} needs a list of values; write it as in {list.Key} = [1, 2], or \"0 to 90 by 15\""),
        };
        return items.DistinctBy(item => item.ToString()).Count() == items.Length
            ? new SweepDimension([list.Key], [.. items.Select(item => new SweepChoice(null, [(list.Key, item)]))], IsCases: false)
            : throw Invalid(list.Value, $"[sweep] {list.Key} has a value twice; give each once");
    }

    /// <summary>The values of a range, counted in decimals so that 0.1 + 0.2 is 0.3; null for anything else.</summary>
    private StudyValue[]? Expanded(string key, StudyValue value)
    {
        if (value is not StudyScalar { IsString: true } text || Range().Match(text.Text) is not { Success: true } range)
            return null;

        decimal Number(int group) =>
            decimal.TryParse(range.Groups[group].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
                && Math.Abs(number) < 1e13m
                    ? number
                    : throw Invalid(
                        value, $"[sweep] {key}: '{range.Groups[group].Value}' is no number; write it with a decimal point");

        (decimal first, decimal last) = (Number(1), Number(2));
        decimal step = (range.Groups[3].Success ? Math.Abs(Number(3)) : 1) * (last < first ? -1 : 1);
        if (step == 0 || (double)(last - first) / (double)step >= mostValues)
            throw Invalid(value, $"[sweep] {key}: '{text}' has more than {mostValues} values; give a larger step");
        return [.. Enumerable.Range(0, (int)((last - first) / step) + 1).Select(index =>
            new StudyScalar(value.Line, ((double)(first + index * step) + 0.0).ToString(CultureInfo.InvariantCulture),
                IsString: false))];
    }

    private SweepDimension CasesOf(StudyValue value)
    {
        if (value is not StudyArray { Items.Count: > 0 } array || !array.Items.TrueForAll(item => item is StudyTable))
            throw Invalid(value, "'case' must be tables; write [[sweep.case]] above the keys of each");
        List<SweepChoice> cases = [];
        foreach (StudyTable one in array.Items.Cast<StudyTable>())
        {
            var choice = new SweepChoice(
                (one.Entries.GetValueOrDefault(Name) as StudyScalar)?.Text,
                    [.. Flattened(one, "").Where(set => set.Key != Name)]);
            if (cases.Exists(other => Identity(other) == Identity(choice)))
                throw Invalid(one, "[[sweep.case]] is the same as an earlier one; give each its own name and values");
            cases.Add(choice);
        }

        return new SweepDimension([.. cases.SelectMany(choice => choice.Values).Select(set => set.Key).Distinct()], cases,
            IsCases: true);
    }

    private static string Identity(SweepChoice choice) =>
        choice.Name ?? string.Join('\n', choice.Values.Select(set => $"{set.Key}={set.Value}").Order(StringComparer.Ordinal));

    private InputException Invalid(StudyValue value, string problemAndRemedy) =>
        new($"{table.File}:{value.Line}: {problemAndRemedy}");
}
