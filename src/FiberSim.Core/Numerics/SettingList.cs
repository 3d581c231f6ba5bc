using System.Text.Json;
using System.Text.Json.Nodes;

namespace FiberSim.Core.Numerics;

/// <summary>
/// Settings by their names, which are those of the command line and the study. A record adds each of its own with its range,
/// so that listing them checks them. The list then gives the file's history and tells one job from another.
/// </summary>
/// <param name="checks">False for what a stage chose by itself, such as the NaN for a value that it did not find.</param>
internal sealed class SettingList(bool checks = true)
{
    private readonly HashSet<string> _given = [];

    public JsonObject Json { get; } = [];

    /// <summary>The files that settings name for reading.</summary>
    public List<(string Setting, string Path)> Files { get; } = [];

    /// <summary>"ProductFormula" becomes "product-formula".</summary>
    public static string NameOf(Enum choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>Refuses a value, unless a rule about it holds.</summary>
    public static void Require(bool holds, string name, string problemAndRemedy)
    {
        if (!holds)
            throw InputException.OfSetting(name, problemAndRemedy);
    }

    /// <summary>Whether a setting has a value, other than its usual one.</summary>
    public bool IsGiven(string name) => _given.Contains(name);

    /// <summary>Refuses the first of these settings that is given, so that none is silently ignored.</summary>
    public void Refuse(IEnumerable<string> names, string problemAndRemedy)
    {
        if (names.FirstOrDefault(IsGiven) is { } name)
            throw InputException.OfSetting(name, problemAndRemedy);
    }

    public void Number(string name, double? value, Interval range, double? usual = null)
    {
        if (checks)
            range.Require(name, value);
        JsonNode? node = value is not { } number || !double.IsFinite(number) ? null : range.IsWhole ? (JsonNode)(long)number
            : number;
        Add(name, node, value is not null && value != usual);
    }

    public void Numbers(string name, IReadOnlyList<double>? values, Interval range)
    {
        string? text =
            values is [_, ..] ? string.Join(',', values.Select(value => FormattableString.Invariant($"{value}"))) : null;
        foreach (double value in values ?? [])
            range.Require(name, value, "each", text);
        Text(name, text);
    }

    /// <summary>Two numbers, of which the first is the smaller.</summary>
    public void Range(string name, (double Low, double High)? ends, Interval range)
    {
        Numbers(name, ends is var (low, high) ? [low, high] : null, range);
        Require(!(ends?.Low >= ends?.High), name, $"'{Json[name]}' does not fit; give the lower value first");
    }

    public void Point(string name, Vec3 point) => Numbers(name, [point.X, point.Y, point.Z], Interval.Any);

    public void Points(string name, IReadOnlyList<Vec3> points)
    {
        foreach (Vec3 point in points)
            Point(name, point);
        Texts(name, points.Select(point => point.ToString()));
    }

    public void Box(string name, Box? box, bool mayBeFlat = false)
    {
        Require(box?.Size is null or { X: > 0, Y: > 0, Z: > 0 } || (mayBeFlat && box?.Size is { X: >= 0, Y: >= 0, Z: >= 0 }),
            name,
            $"'{box}' does not fit; give the low corner first and then the high one, X0,Y0,Z0,X1,Y1,Z1");
        Text(name, box?.ToString());
    }

    public void Seed(long seed) => Add("seed", seed, seed != 0);

    public void Switch(string name, bool isOn) => Add(name, isOn, isOn);

    public void Text(string name, string? text) => Add(name, text, text is not null);

    public void Choice(string name, Enum? choice)
    {
        Require(choice is null || Enum.IsDefined(choice.GetType(), choice), name, $"'{choice}' is none of its choices; give one");
        Text(name, choice is null ? null : NameOf(choice));
    }

    /// <summary>A setting that may be repeated.</summary>
    public void Texts(string name, IEnumerable<string> texts)
    {
        var all = new JsonArray([.. texts.Select(text => (JsonNode)text)]);
        Add(name, all, all.Count > 0);
    }

    public void Input(string name, string? path)
    {
        Text(name, path);
        if (path is not null)
            Files.Add((name, path));
    }

    public void Inputs(string name, IReadOnlyList<string> paths)
    {
        Texts(name, paths);
        foreach (string path in paths)
            Files.Add((name, path));
    }

    /// <summary>Several tables with settings of their own, such as a model's bundles.</summary>
    public void Tables(string name, IEnumerable<(string Origin, Action<SettingList> AddTo)> tables)
    {
        static JsonNode JsonOf(Action<SettingList> addTo)
        {
            var own = new SettingList();
            addTo(own);
            return own.Json;
        }

        Add(name, new JsonArray([.. tables.Select(table => InputException.Naming(table.Origin, () => JsonOf(table.AddTo)))]),
            true);
    }

    private void Add(string name, JsonNode? value, bool isGiven)
    {
        Json[name] = value;
        if (isGiven)
            _given.Add(name);
    }
}
