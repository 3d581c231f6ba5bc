using System.Globalization;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Cli.Settings;

/// <summary>The kinds of setting that several commands have.</summary>
internal static class Define
{
    public static Setting<bool> Switch(string name, string help) =>
        new(name, "", help, text => bool.TryParse(text, out bool value) ? value : throw new FormatException("true or false"))
        {
            Default = "false",
        };

    public static Setting<double> Number(string name, string placeholder, string help, Interval range, double? fallback = null) =>
        new(name, placeholder, help,
            text => ParseNumber(text, range))
        { Default = fallback?.ToString(CultureInfo.InvariantCulture) };

    public static Setting<int> Integer(string name, string placeholder, string help, int least, int most, int? fallback = null) =>
        new(name, placeholder, help,
            text => ParseInteger(text, least, most))
        { Default = fallback?.ToString(CultureInfo.InvariantCulture) };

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
    public static Setting<double[]> Numbers(string name, string placeholder, string help, Interval range) =>
        new(name, placeholder, help, text => ParseNumbers(text, placeholder, range));

    public static Setting<Vec3> Point(string name, string help) => new(name, "X,Y,Z", help, text =>
    {
        double[] values = ParseNumbers(text, "X,Y,Z", Interval.Any);
        return new Vec3(values[0], values[1], values[2]);
    });

    public static Setting<Box> Box(string name, string help) => new(name, "X0,Y0,Z0,X1,Y1,Z1", help, text =>
        ParseNumbers(text, "X0,Y0,Z0,X1,Y1,Z1", Interval.Any) is var at && at[0] < at[3] && at[1] < at[4] && at[2] < at[5]
            ? new Box(new Vec3(at[0], at[1], at[2]), new Vec3(at[3], at[4], at[5]))
            : throw new FormatException("the low corner first and then the high one, X0,Y0,Z0,X1,Y1,Z1"));

    public static Setting<Layer> Layers(string help) => new("layer", "SCALE,DN,MU,parallel|radial|none", help, text =>
        Fields(text) is [var scale, var birefringence, var absorption, var axis]
            ? new Layer(
                ParseNumber(scale, Interval.Positive, "SCALE as a number"),
                ParseNumber(birefringence, new Interval(-1, 1), "DN as a number"),
                ParseNumber(absorption, Interval.AtLeast(0), "MU as a number"), ParseChoice<LayerAxis>(axis))
            : throw new FormatException("SCALE,DN,MU,parallel|radial|none, as in 1,0.004,10,radial"))
    {
        IsRepeated = true,
    };

    public static string[] Fields(string text) => text.Split(',', StringSplitOptions.TrimEntries);

    public static double ParseNumber(string text, Interval range, string what = "a number") =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && range.Contains(value)
            ? value
            : throw new FormatException($"{what}{range}{(text.Contains(',') ? ", with a decimal point" : "")}");

    public static int ParseInteger(string text, int least, int most) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsInteger(value)
        && value >= least && value <= most
            ? (int)value
            : throw new FormatException($"a whole number from {least} to {most}");

    public static double[] ParseNumbers(string text, string placeholder, Interval range)
    {
        string[] fields = Fields(text);
        return placeholder.EndsWith('…') || fields.Length == Fields(placeholder).Length
            ? Array.ConvertAll(fields, field => ParseNumber(field, range, $"{placeholder}, each a number"))
            : throw new FormatException($"{Fields(placeholder).Length} numbers, {placeholder}");
    }

    /// <summary>As many whole numbers, none negative, as the placeholder has names.</summary>
    public static int[] ParseIndices(string text, string placeholder) => Fields(text).Length == Fields(placeholder).Length
        ? Array.ConvertAll(Fields(text), field => ParseInteger(field, 0, int.MaxValue))
        : throw new FormatException($"{Fields(placeholder).Length} whole numbers, {placeholder}");

    public static View ParseView(string text, Interval tilts) => Fields(text) is [var tilt, var azimuth]
        ? new View(ParseNumber(tilt, tilts, "TILT as a number"), ParseNumber(azimuth, Interval.Any, "AZIMUTH as a number"))
        : throw new FormatException("2 numbers, TILT,AZIMUTH");

    public static T ParseChoice<T>(string text) where T : struct, Enum
    {
        string[] names = Enum.GetNames<T>();
        return names.FirstOrDefault(name => Words.Hyphenated(name).Equals(text, StringComparison.OrdinalIgnoreCase)) is { } match
            ? Enum.Parse<T>(match)
            : throw new FormatException($"one of {string.Join(", ", names.Select(Words.Hyphenated))}");
    }
}
