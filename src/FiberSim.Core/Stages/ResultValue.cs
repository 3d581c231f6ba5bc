using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>One result of a stage.</summary>
/// <param name="Name">Lower-case words, such as "volume fraction".</param>
/// <param name="Text">The value in words, rounded and with its unit.</param>
/// <param name="Number">The value, if it is a number: unrounded, and in the units of the files.</param>
public sealed record ResultValue(string Name, string Text, double? Number = null)
{
    /// <summary>The value, if it is several numbers.</summary>
    public IReadOnlyList<double>? Numbers { get; init; }

    /// <summary>The number's unit, if it has one.</summary>
    public string Unit { get; init; } = "";

    /// <summary>Of a value that the stage took and did not compute: where it came from.</summary>
    public ValueOrigin? Origin { get; init; }

    /// <summary>The name in snake case, such as "volume_fraction".</summary>
    public string Key => Name.Replace(' ', '_').Replace('-', '_');

    /// <summary>A time in the unit that suits it.</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 10 => FormattableString.Invariant($"{seconds:F1} s"),
        < 120 => FormattableString.Invariant($"{seconds:F0} s"),
        < 7200 => FormattableString.Invariant($"{seconds / 60:F0} min"),
        _ => FormattableString.Invariant($"{seconds / 3600:F1} h"),
    };

    /// <summary>The number, the numbers or else the text. JSON has no NaN and no infinity, so these become null.</summary>
    public JsonNode? ToJson() => Number is { } number ? JsonOf(number)
        : Numbers is not null ? new JsonArray([.. Numbers.Select(JsonOf)])
        : Text;

    /// <summary>Reads what <see cref="ToStored"/> gave.</summary>
    /// <exception cref="InvalidOperationException">It is something else.</exception>
    public static ResultValue FromStored(JsonNode json)
    {
        static double NumberIn(JsonNode? value) => (double?)value ?? double.NaN;

        ArgumentNullException.ThrowIfNull(json);
        JsonNode? value = json["value"];
        return new ResultValue($"{json["name"]}", $"{json["text"]}")
        {
            Number = value?.GetValueKind() is null or JsonValueKind.Number ? NumberIn(value) : null,
            Numbers = value is JsonArray numbers ? [.. numbers.Select(NumberIn)] : null,
            Unit = $"{json["unit"]}",
            Origin = (ValueOrigin?)(int?)json["origin"],
        };
    }

    /// <summary>Its "name", "text", "value", "unit" and "origin".</summary>
    public JsonObject ToStored() =>
        new() { ["name"] = Name, ["text"] = Text, ["value"] = ToJson(), ["unit"] = Unit, ["origin"] = (int?)Origin };

    /// <summary>The line that the command prints.</summary>
    public override string ToString() => $"{Name}: {Text}";

    internal ResultValue From(ValueOrigin origin) =>
        this with { Origin = origin, Text = $"{Text} ({SettingList.NameOf(origin)})" };

    internal static JsonNode? JsonOf(double value) => double.IsFinite(value) ? (JsonNode)value : null;

    internal static ResultValue Of(string name, double number, string unit = "") =>
        new(name, unit is "" or "°" ? Format(number) + unit : $"{Format(number)} {unit}", number) { Unit = unit };

    /// <summary>Both corners, as a setting takes them.</summary>
    internal static ResultValue Of(string name, Box box)
    {
        double[] numbers = [box.Low.X, box.Low.Y, box.Low.Z, box.High.X, box.High.Y, box.High.Z];
        return new ResultValue(name, $"{string.Join(',', Array.ConvertAll(numbers, Format))} µm") { Numbers = numbers };
    }

    internal static ResultValue OfBytes(string name, double bytes) => new(name, MemoryBudget.Describe(bytes), bytes);

    /// <summary>Whole numbers in full, others to four digits.</summary>
    internal static string Format(double number) =>
        number.ToString(Math.Abs(number) < 1e15 && (double.IsInteger(number) || Math.Abs(number) >= 1000) ? "F0" : "G4",
            CultureInfo.InvariantCulture);
}
