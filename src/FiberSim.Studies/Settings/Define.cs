using System.Globalization;
using FiberSim.Core;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Studies.Settings;

/// <summary>
/// The kinds of setting that several commands have. They only read a value; the stage that takes it checks its range.
/// </summary>
public static class Define
{
    public static Setting<bool> Switch(string name, string help) =>
        new(name, "", help, text => bool.TryParse(text, out bool value) ? value : throw new FormatException("true or false"))
        {
            Default = "false",
        };

    public static Setting<double> Number(string name, string placeholder, string help, double? fallback = null) =>
        new(name, placeholder, help,
            text => ParseAny(text, "a number"))
        { Default = fallback?.ToString(CultureInfo.InvariantCulture) };

    public static Setting<int> WholeNumber(string name, string placeholder, string help, int? fallback = null) =>
        new(name, placeholder, help, ParseInteger) { Default = fallback?.ToString(CultureInfo.InvariantCulture) };

    /// <summary>A count from 1 on that no stage takes, and that is so checked here.</summary>
    public static Setting<int> Count(string name, string placeholder, string help, int most, int? fallback = null) =>
        WholeNumber(name, placeholder, help, fallback) with
        {
            Parse = text => (int)ParseWithin(text, new Interval(1, most) { IsWhole = true }),
        };

    public static Setting<string> Text(string name, string placeholder, string help) =>
        new(name, placeholder, help, text => text);

    public static Setting<string> InputFile(string name, string help) => Text(name, "FILE", help) with { IsInputFile = true };

    /// <summary>One of an enumeration's members, written as in "product-formula".</summary>
    public static Setting<T> Choice<T>(string name, string help, T? fallback = null) where T : struct, Enum
    {
        string[] choices = Array.ConvertAll(Enum.GetNames<T>(), Words.Hyphenated);
        return new(name, string.Join('|', choices), help, ParseChoice<T>)
        {
            Default = fallback is null ? null : Words.Hyphenated(fallback.ToString()!),
            Choices = choices,
        };
    }

    /// <summary>As many numbers as the placeholder has names, as in "X,Y"; any number of them if it ends in "…".</summary>
    public static Setting<double[]> Numbers(string name, string placeholder, string help) =>
        new(name, placeholder, help, text => ParseNumbers(text, placeholder));

    /// <summary>As many whole numbers as the placeholder has names.</summary>
    public static Setting<int[]> WholeNumbers(string name, string placeholder, string help) =>
        new(name, placeholder, help, text => ParseIntegers(text, placeholder));

    public static Setting<View> View(string name, string help) => new(name, "TILT,AZIMUTH", help, text =>
    {
        double[] angles = ParseNumbers(text, "TILT,AZIMUTH");
        return new View(angles[0], angles[1]);
    });

    public static Setting<Vec3> Point(string name, string help) => new(name, "X,Y,Z", help, text =>
    {
        double[] values = ParseNumbers(text, "X,Y,Z");
        return new Vec3(values[0], values[1], values[2]);
    });

    public static Setting<Box> Box(string name, string help) => new(name, "X0,Y0,Z0,X1,Y1,Z1", help, text =>
    {
        double[] at = ParseNumbers(text, "X0,Y0,Z0,X1,Y1,Z1");
        return new Box(new Vec3(at[0], at[1], at[2]), new Vec3(at[3], at[4], at[5]));
    });

    public static Setting<Layer> Layers(string help) => new("layer", "SCALE,DN,MU,parallel|radial|none", help, text =>
        Fields(text) is [var scale, var birefringence, var absorption, var axis]
            ? new Layer(ParseNumber(scale, "SCALE as a number"), ParseNumber(birefringence, "DN as a number"),
                ParseNumber(absorption, "MU as a number"), ParseAxis(axis))
            : throw new FormatException("SCALE,DN,MU,parallel|radial|none, as in 1,0.004,10,radial"))
    {
        IsRepeated = true,
    };

    public static string[] Fields(string text) => text.Split(',', StringSplitOptions.TrimEntries);

    public static double ParseNumber(string text, string what) =>
        ParseAny(text, what) is var value && double.IsFinite(value) ? value : throw new FormatException(what);

    public static double ParseWithin(string text, Interval range) =>
        ParseNumber(text, $"{range}") is var value && range.Contains(value) ? value : throw new FormatException($"{range}");

    public static int ParseInteger(string text) =>
        ParseNumber(text, "a whole number") is var value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw new FormatException($"a whole number{(double.IsInteger(value) ? $" of at most {int.MaxValue}" : "")}");

    public static double[] ParseNumbers(string text, string placeholder)
    {
        string[] fields = Fields(text);
        return placeholder.EndsWith('…') || fields.Length == Fields(placeholder).Length
            ? Array.ConvertAll(fields, field => ParseNumber(field, $"{placeholder}, each a number"))
            : throw new FormatException($"{Fields(placeholder).Length} numbers, {placeholder}");
    }

    public static int[] ParseIntegers(string text, string placeholder) => Fields(text).Length == Fields(placeholder).Length
        ? Array.ConvertAll(Fields(text), ParseInteger)
        : throw new FormatException($"{Fields(placeholder).Length} whole numbers, {placeholder}");

    public static T ParseChoice<T>(string text) where T : struct, Enum
    {
        string[] names = Enum.GetNames<T>();
        return names.FirstOrDefault(name => Words.Hyphenated(name).Equals(text, StringComparison.OrdinalIgnoreCase)) is { } match
            ? Enum.Parse<T>(match)
            : throw new FormatException($"one of {string.Join(", ", names.Select(Words.Hyphenated))}");
    }

    /// <summary>Also by fastPLI's letters, whose "b" stands for background.</summary>
    private static LayerAxis ParseAxis(string text) => text.ToLowerInvariant() switch
    {
        "p" => LayerAxis.Parallel,
        "r" => LayerAxis.Radial,
        "b" => LayerAxis.None,
        _ => ParseChoice<LayerAxis>(text),
    };

    /// <summary>Also NaN and infinity, which the stage refuses with its range.</summary>
    private static double ParseAny(string text, string what) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new FormatException($"{what}{(text.Contains(',') ? ", with a decimal point" : "")}");
}
