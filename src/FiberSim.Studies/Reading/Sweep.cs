using System.Text.RegularExpressions;
using FiberSim.Core;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Studies.Reading;

/// <summary>A study with one value for each swept key, and the folder of its outputs; that is empty without a sweep.</summary>
/// <param name="Folder">Within the study's.</param>
/// <param name="Study">With the values set.</param>
/// <param name="Choices">Which value of each of the sweep's dimensions it has.</param>
/// <param name="Repeat">From 1; null in a sweep without repeats.</param>
internal sealed record Combination(string Folder, Study Study, IReadOnlyList<SweepChoice> Choices, int? Repeat)
{
    /// <summary>For a key that its case does not set, the study's own value, if it has one.</summary>
    public StudyValue? ValueOf(string key) =>
        Choices.SelectMany(choice => choice.Values).FirstOrDefault(set => set.Key == key).Value ?? Sweep.ValueIn(Study, key);

    /// <summary>Each repeat draws its own model, which its combinations share, and each combination its own noise.</summary>
    public long SeedOf(StudyPlace place, long given) => Repeat is null || place.IsPicture || (Repeat == 1 && !place.HasNoise)
        ? given
        : Convert.ToInt64(StepKey.Of($"{given}", place.HasNoise ? Folder : $"{Repeat}")[..7], 16);
}

/// <summary>One value of a list, or one case: the keys that it sets, such as "simulate.pixel".</summary>
internal sealed record SweepChoice(string? Name, IReadOnlyList<(string Key, StudyValue Value)> Values);

/// <summary>What varies independently of all else: one key's list, or the cases.</summary>
internal sealed record SweepDimension(IReadOnlyList<string> Keys, IReadOnlyList<SweepChoice> Choices, bool IsCases);

/// <summary>
/// The table [sweep]: lists of values for some keys, crossed with each other, with the cases and with the repeats.
/// </summary>
internal sealed partial class Sweep
{
    private const int MostCombinations = 100_000, LongestFolderName = 100;

    private readonly Study _study;

    public Sweep(Study study)
    {
        _study = study;
        if (study.Table("sweep") is not { } table)
            return;
        (Dimensions, Repeats) = new SweepTable(table, MostCombinations).Read();
        double count = Dimensions.Aggregate(Repeats ?? 1.0, (product, dimension) => product * dimension.Choices.Count);
        if (count > MostCombinations)
        {
            throw Invalid(
                table, $"[sweep] has {count:G3} combinations, and at most {MostCombinations} are allowed; shorten its lists");
        }
    }

    /// <summary>The lists in their order, and then the cases.</summary>
    public IReadOnlyList<SweepDimension> Dimensions { get; } = [];

    public int? Repeats { get; }

    public IReadOnlyList<string> Keys => field ??= [.. Dimensions.SelectMany(dimension => dimension.Keys)];

    public bool Varies => Dimensions.Count > 0 || Repeats is not null;

    /// <summary>The keys that folders are named after. A case with a name goes by that alone.</summary>
    private string[] KeysInNames => field ??= [.. Dimensions.SelectMany(dimension => dimension.Choices)
        .Where(choice => choice.Name is null).SelectMany(choice => choice.Values).Select(set => set.Key).Distinct()];

    /// <summary>What a study gives a key such as "bundle.2.count"; null if nothing, or not all its tables the same.</summary>
    public static StudyValue? ValueIn(Study study, string key) => key.Split('.') is [var tables, .. var name, var last]
        ? study.Tables(tables).Where((table, index) => IsMeant(table, index, string.Join('.', name)))
            .Select(table => table.Entries.GetValueOrDefault(last)).DistinctBy(value => value?.ToString())
            .ToArray() is [var only] ? only : null
        : study.Root.Entries.GetValueOrDefault(key);

    /// <summary>All combinations, with the repeat and then the last dimension changing fastest.</summary>
    /// <param name="folders">If any of them has one of these folders, only those are wanted.</param>
    public List<Combination> Combinations(IReadOnlySet<string>? folders = null)
    {
        IEnumerable<SweepChoice[]> all = [[]];
        foreach (SweepDimension dimension in Dimensions)
            all = all.SelectMany(chosen => dimension.Choices.Select(choice => (SweepChoice[])[.. chosen, choice]));
        int?[] repeats = Repeats is { } count ? [.. Enumerable.Range(1, count).Cast<int?>()] : [null];
        (string Folder, SweepChoice[] Chosen, int? Repeat)[] named =
            [.. all.SelectMany(_ => repeats, (chosen, repeat) => (FolderOf(chosen, repeat), chosen, repeat))];
        return [.. (Array.FindAll(named, one => folders?.Contains(one.Folder) == true) is [_, ..] wanted ? wanted : named)
            .Select(one =>
            new Combination(one.Folder, _study.With(one.Chosen.SelectMany(choice => choice.Values).Aggregate(_study.Root, Apply)),
                one.Chosen, one.Repeat))];
    }

    /// <summary>Whether a table has this name or number (from 1). Without a name, all are meant.</summary>
    private static bool IsMeant(StudyTable table, int index, string name) =>
        name == "" || name == $"{index + 1}" || name == $"{table.Entries.GetValueOrDefault("name")}";

    /// <summary>A key's last word, or all of it where two keys in the folders' names end alike.</summary>
    private string ShortName(string key) =>
        KeysInNames.DistinctBy(other => other.Split('.')[^1]).Count() == KeysInNames.Length ? key.Split('.')[^1] : key;

    [GeneratedRegex("[^A-Za-z0-9.,=_+-]")]
    private static partial Regex UnsafeInFolderName();

    private StudyTable Apply(StudyTable root, (string Key, StudyValue Value) set) => set.Key.Split('.') switch
    {
        [var key] => root.With(key, set.Value),
        [var tables, .. var name, var key] when _study.Stages.Any(stage => stage.Place!.Tables.Contains(tables)) =>
            SetInEach(root, tables, string.Join('.', name), key, set.Value),
        [var stage, var key] when root.Entries.GetValueOrDefault(stage) is StudyTable table =>
            root.With(stage, table.With(key, set.Value)),
        // Bundles alone make a study generate, so it needs no table for that stage.
        [var stage, var key] when !root.Entries.ContainsKey(stage)
            && _study.Stages.Any(known => known.Name == stage && known.Place!.Tables.Count > 0) =>
            root.With(stage, new StudyTable(root.File, set.Value.Line, $"[{stage}]").With(key, set.Value)),
        _ => throw Invalid(set.Value, $"[sweep] '{set.Key}' names no key of this study's tables; " +
            "write STAGE.KEY for a stage that the study has, or bundle.NAME.KEY"),
    };

    private StudyTable SetInEach(StudyTable root, string tables, string name, string key, StudyValue value)
    {
        IReadOnlyList<StudyTable> all = _study.With(root).Tables(tables);
        return all.Where((table, index) => IsMeant(table, index, name)).Any()
            ? root.With(tables, new StudyArray(
                all[0].Line, [.. all.Select((table, index) => IsMeant(table, index, name) ? table.With(key, value) : table)]))
            : throw Invalid(
                value, $"[sweep] names the {tables} '{name}', which the study lacks; give a table's name or its number from 1");
    }

    /// <summary>
    /// The name follows from the values alone, so that a longer list leaves the folders that exist as they are.
    /// </summary>
    private string FolderOf(SweepChoice[] chosen, int? repeat)
    {
        IEnumerable<string> words = chosen.SelectMany(choice => choice.Name is { } name
            ? [$"case={name}"]
            : choice.Values.Select(set => $"{ShortName(set.Key)}={set.Value}").DefaultIfEmpty("unchanged"));
        string name = string.Join('_', words), safe = UnsafeInFolderName().Replace(name, "-");
        string folder = safe == name && name.Length <= LongestFolderName
            ? name
            : $"{safe[..Math.Min(safe.Length, LongestFolderName)]}_{StepKey.Of(name)[..8]}";
        return repeat is null ? folder : $"{folder}{(folder.Length > 0 ? "_" : "")}repeat={repeat}";
    }

    private InputException Invalid(StudyValue value, string problemAndRemedy) =>
        new($"{_study.Path}:{value.Line}: {problemAndRemedy}");
}
