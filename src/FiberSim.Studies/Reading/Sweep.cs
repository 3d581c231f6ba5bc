using System.Text.RegularExpressions;
using FiberSim.Core;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Studies.Reading;

/// <summary>A study with one value for each swept key, and the folder of its outputs; that is empty without a sweep.</summary>
internal sealed record Combination(string Folder, Study Study, IReadOnlyList<StudyValue> Values);

/// <summary>
/// The table [sweep]: a list of values for each of some keys, such as <c>simulate.pixel</c> or <c>bundle.left.direction</c>.
/// </summary>
internal sealed partial class Sweep
{
    private const int MostCombinations = 100_000, LongestFolderName = 100;

    private readonly Study _study;
    private readonly List<(string[] Path, List<StudyValue> Values)> _axes = [];

    public Sweep(Study study)
    {
        _study = study;
        if (study.Table("sweep") is not { } table)
            return;
        Collect(table, []);
        if (_axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count) is > MostCombinations and var count)
        {
            throw Invalid(
                table, $"[sweep] has {count:G3} combinations, and at most {MostCombinations} are allowed; shorten its lists");
        }
    }

    public IReadOnlyList<string> Keys => [.. _axes.Select(axis => string.Join('.', axis.Path))];

    /// <summary>All combinations, with the last key changing fastest.</summary>
    /// <param name="folders">If any of them has one of these folders, only those are wanted.</param>
    public List<Combination> Combinations(IReadOnlySet<string>? folders = null)
    {
        IEnumerable<StudyValue[]> choices = [[]];
        foreach ((_, List<StudyValue> values) in _axes)
            choices = choices.SelectMany(chosen => values.Select(value => (StudyValue[])[.. chosen, value]));
        if (folders?.Count > 0 && choices.Where(chosen => folders.Contains(FolderOf(chosen))).ToArray() is [_, ..] wanted)
            choices = wanted;
        return [.. choices.Select(chosen => new Combination(FolderOf(chosen), _study.With(Apply(chosen)), chosen))];
    }

    [GeneratedRegex("[^A-Za-z0-9.,=_+-]")]
    private static partial Regex UnsafeInFolderName();

    private void Collect(StudyTable table, string[] prefix)
    {
        foreach ((string key, StudyValue value) in table.Entries)
        {
            string[] path = [.. prefix, .. key.Split('.')];
            if (value is StudyTable inner)
            {
                Collect(inner, path);
            }
            else if (value is not StudyArray { Items.Count: > 0 } list)
            {
                throw Invalid(value, $"[sweep] {key} needs a list of values; write it as in {key} = [1, 2]");
            }
            else if (list.Items.DistinctBy(item => item.ToString()).Count() < list.Items.Count)
            {
                throw Invalid(value, $"[sweep] {key} has a value twice; give each once");
            }
            else if (path[0] is "sweep" or "slurm" || _axes.Any(axis => axis.Path.SequenceEqual(path)))
            {
                throw Invalid(
                    value, $"[sweep] cannot vary '{string.Join('.', path)}' here; name each key of a stage or a bundle once");
            }
            else
            {
                _axes.Add((path, list.Items));
            }
        }
    }

    private StudyTable Apply(StudyValue[] chosen) =>
        _axes.Zip(chosen).Aggregate(_study.Root, (root, choice) => choice.First.Path switch
    {
        [var key] => root.With(key, choice.Second),
        [var tables, .. var name, var key] when _study.Stages.Any(stage => stage.Place!.Tables.Contains(tables)) =>
                SetInEach(root, tables, string.Join('.', name), key, choice.Second),
        [var stage, var key] when root.Entries.GetValueOrDefault(stage) is StudyTable table =>
            root.With(stage, table.With(key, choice.Second)),
        // Bundles alone make a study generate, so it needs no table for that stage.
        [var stage, var key] when !root.Entries.ContainsKey(stage)
                && _study.Stages.Any(known => known.Name == stage && known.Place!.Tables.Count > 0) =>
                root.With(stage, new StudyTable(root.File, choice.Second.Line, $"[{stage}]").With(key, choice.Second)),
        _ => throw Invalid(
            choice.Second, $"[sweep] '{string.Join('.', choice.First.Path)}' names no key of this study's tables; " +
            "write STAGE.KEY for a stage that the study has, or bundle.NAME.KEY"),
    });

    /// <summary>Sets a key in the tables with this name or number (from 1), or in all if there is no name.</summary>
    private StudyTable SetInEach(StudyTable root, string tables, string name, string key, StudyValue value)
    {
        bool IsMeant(StudyTable table, int index) =>
            name == "" || name == $"{index + 1}" || name == $"{table.Entries.GetValueOrDefault("name")}";

        IReadOnlyList<StudyTable> all = _study.With(root).Tables(tables);
        return all.Where(IsMeant).Any()
            ? root.With(tables, new StudyArray(
                all[0].Line, [.. all.Select((table, index) => IsMeant(table, index) ? table.With(key, value) : table)]))
            : throw Invalid(
                value, $"[sweep] names the {tables} '{name}', which the study lacks; give a table's name or its number from 1");
    }

    /// <summary>
    /// The name follows from the values alone, so that a longer list leaves the folders that exist as they are.
    /// </summary>
    private string FolderOf(StudyValue[] chosen)
    {
        bool areLastWordsUnique = _axes.DistinctBy(axis => axis.Path[^1]).Count() == _axes.Count;
        string name = string.Join('_',
            _axes.Zip(chosen, (axis, value) => $"{(areLastWordsUnique ? axis.Path[^1] : string.Join('.', axis.Path))}={value}"));
        string safe = UnsafeInFolderName().Replace(name, "-");
        return safe == name && name.Length <= LongestFolderName
            ? name
            : $"{safe[..Math.Min(safe.Length, LongestFolderName)]}_{StepKey.Of(name)[..8]}";
    }

    private InputException Invalid(StudyValue value, string problemAndRemedy) =>
        new($"{_study.Path}:{value.Line}: {problemAndRemedy}");
}
