using System.Globalization;
using System.Text.RegularExpressions;

namespace FiberSim.Core.Importing;

/// <summary>What the names of a folder's images say: which belong together, their order, and perhaps their angles.</summary>
internal static partial class ImageNames
{
    /// <summary>The files by the pattern of their names, the most first.</summary>
    public static string[][] Families(string[] paths)
    {
        string[][] By(Func<string, string> pattern) => [.. paths
            .GroupBy(path => FormatTable.ImageOf(path)?.Name + pattern(StemOf(path)), StringComparer.OrdinalIgnoreCase)
            .Select(family => family.ToArray()).OrderByDescending(family => family.Length)];

        // tiffsplit counts with letters: r_aaa, r_aab, …
        return By(stem => Number().Replace(stem, "#")) is [[_, _, ..], ..] numbered
            ? numbered
            : By(stem => $"{stem.Length} {stem[..Math.Max(0, stem.Length - 2)]}");
    }

    /// <summary>Sorted so that img2 comes before img10, and a_-10 before a_0.</summary>
    public static string[] Sorted(string[] paths)
    {
        string Padded(string path) => Digits().Replace(Path.GetFileName(path), run => run.Value.PadLeft(32, '0'));
        IOrderedEnumerable<string> byName =
            paths.OrderBy(Padded, StringComparer.OrdinalIgnoreCase).ThenBy(path => path, StringComparer.Ordinal);
        string[] sorted = [.. byName];
        return Counters(sorted) is [var only] && only.Min() < 0
            ? [.. sorted.Zip(only).OrderBy(file => file.Second).Select(file => file.First)] : sorted;
    }

    /// <summary>The first image whose number breaks the even steps of those before it, as after a lost file.</summary>
    public static string? FirstOutOfStep(string[] paths)
    {
        if (paths.Length < 3 || Counters(paths).FirstOrDefault(values => values[0] != values[1]) is not { } numbers)
            return null;
        // Names hold whole degrees, so steps of 22.5° differ by one. A folder of several views starts again with each.
        double step = numbers[1] - numbers[0], slack = step > 2 ? 1 : 0;
        return paths.Where((_, image) => image > 1 && numbers[image] != numbers[0]
            && Math.Abs(numbers[image] - numbers[image - 1] - step) > slack).FirstOrDefault();
    }

    /// <summary>Each number of the names that could be the rotation in degrees, for all images in turn.</summary>
    public static IEnumerable<double[]> Angles(string[] paths) => Counters(paths).Where(values =>
    {
        (double span, int count) = (values.Max() - values.Min(), values.Distinct().Count());
        return count >= 3 && span is >= 60 and <= 720 && values.Min() is >= -360 and < 360 && span > 1.5 * count;
    });

    /// <summary>Even steps that the names have cut to whole degrees, as 0, 22, 45, 67, are made even again.</summary>
    public static double[] Unrounded(double[] angles)
    {
        double mean = (angles[^1] - angles[0]) / (angles.Length - 1), step = 180 / Math.Round(180 / mean);
        double[] even = [.. angles.Select((_, index) => angles[0] + index * step)];
        return angles.All(double.IsInteger) && angles.Zip(even).All(pair => Math.Abs(pair.First - pair.Second) < 1) ? even
            : angles;
    }

    private static string StemOf(string path) => Path.GetFileNameWithoutExtension(path);

    /// <summary>The numbers that change from name to name. A dash before one is its sign, unless all names have it.</summary>
    private static double[][] Counters(string[] paths)
    {
        MatchCollection[] names = Array.ConvertAll(paths, path => Number().Matches(StemOf(path)));
        return [.. Enumerable.Range(0, names.Length == 0 ? 0 : names.Min(name => name.Count)).Select(field =>
        {
            bool isSeparator = names.All(name => name[field].Groups["dash"].Success);
            return Array.ConvertAll(names, name => (name[field].Groups["dash"].Success && !isSeparator ? -1 : 1)
                * double.Parse($"{name[field].Groups["whole"]}.{name[field].Groups["part"]}0", CultureInfo.InvariantCulture));
        }).Where(values => values.Distinct().Count() > 1)];
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(
        "(?:(?<![A-Za-z0-9])(?<dash>-)|(?<=[A-Za-z])(?<dash>-)|[+])?(?<whole>[0-9]+)(?:[.,p](?<part>[0-9]{1,3})(?![0-9]))?")]
    private static partial Regex Number();
}
