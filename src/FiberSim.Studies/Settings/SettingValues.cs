using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Files;

namespace FiberSim.Studies.Settings;

/// <summary>The values of a command's or a study table's settings. Each is read when it is set.</summary>
/// <param name="settings">All that may be set.</param>
/// <param name="owner">Starts a message about a missing value, such as "study.toml:4: [[bundle]]".</param>
public sealed class SettingValues(IReadOnlyList<Setting> settings, string owner)
{
    private Dictionary<string, Given> _given = [];

    public IReadOnlyList<Setting> Settings => settings;

    /// <summary>The files that settings name for reading.</summary>
    public IEnumerable<string> InputFiles => settings.Where(setting => setting.IsInputFile).SelectMany(TextsOf);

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
                throw new InputException($"{place}: '{text}' does not fit; give {expected.Message}{UnitOf(setting.Name)}",
                    expected);
            }
        }

        if (setting.IsInputFile)
            texts = [.. texts.Select(WholeFiles.Unambiguous)];
        _given[setting.Name] = new Given(texts, [.. texts.Select(Parse)], place);
    }

    /// <summary>A copy in which a setting that was left open has this value.</summary>
    public SettingValues Choose(Setting setting, string text)
    {
        var copy = new SettingValues(settings, owner) { _given = new(_given) };
        if (!Has(setting))
            copy.Set(setting, [text], setting.Flag);
        return copy;
    }

    public bool Has(Setting setting) => _given.TryGetValue(setting.Name, out Given? given) && given.Values.Count > 0;

    /// <summary>Takes over another command's values for settings that both have, unless this one has its own.</summary>
    public void Take(SettingValues from, IEnumerable<Setting> shared)
    {
        foreach (Setting setting in shared.Where(setting => from.Has(setting) && !Has(setting)))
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

    /// <summary>The value of a setting that the user gave; null even where it has a default.</summary>
    public T? IfGiven<T>(Setting<T> setting) where T : struct => Has(setting) ? Optional(setting) : null;

    /// <summary>A stage's message, with each setting that it names as a flag, or as a study's key.</summary>
    public string Spell(string message, bool asKeys) => !message.Contains('`')
        ? message
        : settings.Aggregate(
            message, (text, setting) => text.Replace($"`{setting.Name}`", asKeys ? $"'{setting.Name}'" : setting.Flag));

    /// <summary>A stage's error in the user's words, and at the place where the user wrote the setting at fault.</summary>
    public InputException Explain(InputException error, bool asKeys)
    {
        string blame = $"`{error.Setting}`: ";
        string message = error.Setting is { } name && _given.TryGetValue(name, out Given? given)
            && error.Message.Split(blame, 2) is [_, var problem]
                ? $"{given.Place}: {problem}{(problem.Contains("does not fit; give a number") ? UnitOf(name) : "")}"
                : error.Message;
        return new InputException(Spell(message, asKeys), error);
    }

    /// <summary>Runs a step that takes these values, and explains its error.</summary>
    public T Explaining<T>(Func<T> step, bool asKeys)
    {
        try
        {
            return step();
        }
        catch (InputException error)
        {
            throw Explain(error, asKeys);
        }
    }

    /// <summary>Refuses the first of these settings that has a value, so that none is silently ignored.</summary>
    public void Refuse(IEnumerable<Setting> unwanted, string problemAndRemedy)
    {
        if (unwanted.FirstOrDefault(Has) is { } given)
            throw Invalid(given, problemAndRemedy);
    }

    /// <summary>Refuses the second of several settings that set the same thing.</summary>
    public void RequireOneOf(params Setting[] alternatives)
    {
        if (Array.FindAll(alternatives, Has) is [var first, var second, ..])
            throw Invalid(second, $"'{first.Name}' sets the same thing; give one or the other");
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

    private string UnitOf(string name) =>
        settings.FirstOrDefault(setting => setting.Name == name) is { Unit: { } unit, Name: not "layer" }
        ? $", in {unit}"
        : "";

    // These work on boxed values, since generic code would be compiled anew for each type at every start.
    private object? FirstOf(Setting setting) => ValuesOf(setting) is [var value, ..] ? value : null;

    private IReadOnlyList<object> ValuesOf(Setting setting) =>
        Has(setting) ? _given[setting.Name].Values : [.. TextsOf(setting).Select(setting.ParseBoxed)];

    private IReadOnlyList<string> TextsOf(Setting setting) =>
        Has(setting) ? _given[setting.Name].Texts : setting.Default is { } text ? [text] : [];

    private sealed record Given(IReadOnlyList<string> Texts, IReadOnlyList<object> Values, string Place);
}

/// <summary>The twin of <see cref="SettingValues.Optional"/> for texts, arrays and records.</summary>
public static class OptionalReferences
{
    public static T? Optional<T>(this SettingValues values, Setting<T> setting) where T : class =>
        values.All(setting) is [var value, ..] ? value : null;
}
