using System.Text.Json.Nodes;
using FiberSim.Core;

namespace FiberSim.Cli.Settings;

/// <summary>The values of a command's or a study table's settings. Each is checked when it is set.</summary>
/// <param name="settings">All that may be set.</param>
/// <param name="owner">Starts a message about a missing value, such as "study.toml:4: [[bundle]]".</param>
internal sealed class SettingValues(IReadOnlyList<Setting> settings, string owner)
{
    private readonly Dictionary<string, Given> _given = [];

    public IReadOnlyList<Setting> Settings => settings;

    /// <summary>The files that settings name for reading.</summary>
    public IEnumerable<string> InputFiles => settings.Where(setting => setting.IsInputFile).SelectMany(TextsOf);

    /// <summary>Those of them that shape the result.</summary>
    public IEnumerable<string> ResultFiles =>
        settings.Where(setting => setting.IsInputFile && setting.AffectsResult).SelectMany(TextsOf);

    /// <summary>Replaces a setting's value.</summary>
    /// <param name="setting">One of <see cref="Settings"/>.</param>
    /// <param name="texts">One text, or several if the setting is repeated.</param>
    /// <param name="place">Where the user wrote it: "--voxel", or "study.toml:12: voxel".</param>
    public void Set(Setting setting, IReadOnlyList<string> texts, string place)
    {
        if (texts.Count > 1 && !setting.IsRepeated)
            throw new InputException($"{place}: given {texts.Count} times; give it once");

        object Parse(string text)
        {
            try
            {
                return setting.ParseBoxed(text);
            }
            catch (FormatException expected)
            {
                throw new InputException($"{place}: '{text}' does not fit; give {expected.Message}", expected);
            }
        }

        _given[setting.Name] = new Given(texts, [.. texts.Select(Parse)], place);
    }

    /// <summary>Notes what a command chose for a setting that was left open, so that the history holds it.</summary>
    public void Choose<T>(Setting<T> setting, T value) where T : notnull => ChooseBoxed(setting, value);

    public bool Has(Setting setting) => _given.TryGetValue(setting.Name, out Given? given) && given.Values.Count > 0;

    /// <summary>Takes over another command's value for a setting that both have, unless this one has its own.</summary>
    public void Take(SettingValues from, Setting setting)
    {
        if (from.Has(setting) && !Has(setting))
            _given[setting.Name] = from._given[setting.Name];
    }

    /// <summary>Takes over the value of a setting that was given as a flag, which overrides every table.</summary>
    public void TakeFlag(SettingValues from, Setting setting)
    {
        if (from.AsFlags(setting).Any())
            _given[setting.Name] = from._given[setting.Name];
    }

    /// <summary>The words with which a setting was given on the command line, if it was.</summary>
    public IEnumerable<string> AsFlags(Setting setting) =>
        _given.GetValueOrDefault(setting.Name) is { } given && given.Place == setting.Flag
        ? given.Texts.Select(text => $"{setting.Flag}={text}")
        : [];

    /// <summary>The given value, else the default; an error if there is neither.</summary>
    public T Get<T>(Setting<T> setting) where T : notnull =>
        (T)(FirstOf(setting) ?? throw new InputException($"{owner} needs '{setting.Name}' ({setting.Help})"));

    /// <summary>The given value, else the default, else null.</summary>
    public T? Optional<T>(Setting<T> setting) where T : struct => (T?)FirstOf(setting);

    /// <summary>All given values, else the default, else none.</summary>
    public IReadOnlyList<T> All<T>(Setting<T> setting) where T : notnull => [.. ValuesOf(setting).Cast<T>()];

    /// <summary>An error about a setting, at the place where the user wrote it.</summary>
    public InputException Invalid(Setting setting, string problemAndRemedy) =>
        new($"{_given.GetValueOrDefault(setting.Name)?.Place ?? $"{owner} {setting.Name}"}: {problemAndRemedy}");

    /// <summary>Refuses the first of these settings that has a value, so that none is silently ignored.</summary>
    public void Refuse(IEnumerable<Setting> unwanted, string problemAndRemedy)
    {
        if (unwanted.FirstOrDefault(Has) is { } given)
            throw Invalid(given, problemAndRemedy);
    }

    /// <summary>All settings that shape the result, defaults included.</summary>
    public JsonObject ToJson()
    {
        static JsonNode NodeOf(object value, string text) => value switch
        {
            bool flag => flag,
            int number => number,
            long number => number,
            double number => number,
            _ => text,
        };

        var json = new JsonObject();
        foreach (Setting setting in settings.Where(setting => setting.AffectsResult))
        {
            JsonNode[] nodes = [.. ValuesOf(setting).Zip(TextsOf(setting), NodeOf)];
            json[setting.Name] = setting.IsRepeated ? new JsonArray(nodes) : nodes.FirstOrDefault();
        }
        return json;
    }

    // These work on boxed values, since generic code would be compiled anew for each type at every start.
    private object? FirstOf(Setting setting) => ValuesOf(setting) is [var value, ..] ? value : null;

    private void ChooseBoxed(Setting setting, object value)
    {
        string text = value switch
        {
            Enum => Words.Hyphenated(value.ToString()!),
            double[] numbers => string.Join(',', numbers),
            _ => value.ToString()!,
        };
        if (!Has(setting))
            _given[setting.Name] = new Given([text], [value], setting.Flag);
    }

    private IReadOnlyList<object> ValuesOf(Setting setting) =>
        Has(setting) ? _given[setting.Name].Values : [.. TextsOf(setting).Select(setting.ParseBoxed)];

    private IReadOnlyList<string> TextsOf(Setting setting) =>
        Has(setting) ? _given[setting.Name].Texts : setting.Default is { } text ? [text] : [];

    private sealed record Given(IReadOnlyList<string> Texts, IReadOnlyList<object> Values, string Place);
}

/// <summary>The twin of <see cref="SettingValues.Optional"/> for texts, arrays and records.</summary>
internal static class OptionalReferences
{
    public static T? Optional<T>(this SettingValues values, Setting<T> setting) where T : class =>
        values.All(setting) is [var value, ..] ? value : null;
}
