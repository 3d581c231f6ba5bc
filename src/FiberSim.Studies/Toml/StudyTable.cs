using FiberSim.Core;
using FiberSim.Studies.Settings;

namespace FiberSim.Studies.Toml;

/// <summary>A value in a study, and the line that it stands on.</summary>
public abstract record StudyValue(int Line);

/// <summary>A string, a number or a boolean, as the text that its flag would take.</summary>
public sealed record StudyScalar(int Line, string Text, bool IsString) : StudyValue(Line)
{
    public override string ToString() => Text;
}

public sealed record StudyArray(int Line, List<StudyValue> Items) : StudyValue(Line)
{
    public override string ToString() => string.Join(',', Items.Select(item => item is StudyArray ? $"[{item}]" : $"{item}"));
}

/// <summary>A table of a study file.</summary>
/// <param name="File">The study's path.</param>
/// <param name="Line">The line of its header.</param>
/// <param name="Header">How messages name it, such as "[solve]".</param>
public sealed record StudyTable(string File, int Line, string Header) : StudyValue(Line)
{
    public OrderedDictionary<string, StudyValue> Entries { get; init; } = [];

    /// <summary>The keys that hold no table.</summary>
    public IEnumerable<string> PlainKeys => Entries.Where(entry => entry.Value is not StudyTable).Select(entry => entry.Key);

    /// <summary>A copy in which one key has this value.</summary>
    public StudyTable With(string key, StudyValue value) => this with { Entries = new(Entries) { [key] = value } };

    public override string ToString() => $"{{{string.Join("; ", Entries.Select(entry => $"{entry.Key} = {entry.Value}"))}}}";

    /// <summary>Checks every key against these settings, and gives their values.</summary>
    public SettingValues Read(IReadOnlyList<Setting> settings)
    {
        var values = new SettingValues(settings, $"{File}:{Line}: {Header}");
        CopyTo(values, settings, Entries.Keys);
        return values;
    }

    public void CopyTo(SettingValues values, IReadOnlyList<Setting> known, IEnumerable<string> keys)
    {
        foreach (string key in keys)
        {
            StudyValue value = Entries[key];
            Setting setting = known.FirstOrDefault(setting => setting.Name == key) ?? throw new InputException(
                $"{File}:{value.Line}: {Header} has no key '{key}'; " +
                Spelling.Suggest(key, known.Select(setting => setting.Name)));
            string place = $"{File}:{value.Line}: {key}";
            IEnumerable<string> texts = Occurrences(setting, value).Select(occurrence => TextOf(occurrence, place));
            values.Set(setting,
                [.. texts.Select(text => setting.IsInputFile ? Path.Combine(Path.GetDirectoryName(File)!, text) : text)], place);
        }
    }

    /// <summary>An array repeats a repeated setting, unless it is one list of fields such as [1, 0.004, 10, "radial"].</summary>
    private static List<StudyValue> Occurrences(Setting setting, StudyValue value) =>
        setting.IsRepeated && value is StudyArray array
        && !(setting.Placeholder.Contains(',') && array.Items.Any(item => item is StudyScalar { IsString: false }))
            ? array.Items
            : [value];

    private static string TextOf(StudyValue value, string place) => value switch
    {
        StudyScalar scalar => scalar.Text,
        StudyArray array => string.Join(',', array.Items.Select(item => TextOf(item, place))),
        _ => throw new InputException($"{place}: a table does not fit; give a number, a string or an array"),
    };
}
