using FiberSim.Core.Formats.Hdf5;

namespace FiberSim.Core.Stages;

/// <summary>Compares the attributes that say what the numbers of two files mean. Those that agree are no finding.</summary>
internal sealed class Meaning(Comparison settings, FilePair files, ComparableFile result, ComparableFile reference)
{
    /// <summary>Other programs store lengths in single precision.</summary>
    private const double Rounding = 1e-6;

    private static readonly string[] OfRoot =
    [
        "pixel_size", "voxel_size", "cell_size", "origin", "section_thickness", "block", "stack_size", "period", "affine",
        "wavelength", "gain", "modality", "inclination_sign", "credible_level", "converged",
    ];

    private static readonly string[] OfDataset = ["units", "signed", "columns"];

    /// <summary>The root attributes that either file has.</summary>
    public IEnumerable<string> Names =>
        OfRoot.Where(name => ValueOf(result.Reader, name) is not null || ValueOf(reference.Reader, name) is not null);

    public IEnumerable<Finding> OfFiles() =>
        Names.Select(name => Compare(name, ValueOf(result.Reader, name), ValueOf(reference.Reader, name))).OfType<Finding>();

    public IEnumerable<Finding> OfDatasets(DatasetPair pair) => OfDataset
        .Select(name => Compare($"{pair.First.Name}@{name}", ValueOf(pair.First, name), ValueOf(pair.Second, name)))
        .OfType<Finding>();

    private static object? ValueOf(Hdf5Node node, string name) => (object?)node.Numbers(name) ?? node.Text(name);

    private static string InWords(object value) => value switch
    {
        double[] and [var number] => FormattableString.Invariant($"{number}"),
        double[] numbers => $"[{string.Join(", ", numbers.Select(number => InWords(new[] { number })))}]",
        _ => $"'{value}'",
    };

    private Finding? Compare(string name, object? first, object? second) => (first, second) switch
    {
        (null, null) => null,
        (_, null) => OnOneSide(name, result, reference),
        (null, _) => OnOneSide(name, reference, result),
        (double[] a, double[] b) when AreClose(name, a, b) => null,
        _ => first.Equals(second) ? null : new Finding(files, name, false, $"{InWords(first)} against {InWords(second)}"),
    };

    /// <summary>
    /// Only a tolerance that names the attribute itself holds for it, and none that is meant for many datasets.
    /// </summary>
    private bool AreClose(string name, double[] first, double[] second)
    {
        (double absolute, double relative) = settings.ToleranceOf(files, name, onlyIfNamed: true);
        double scale = name == "origin" ? reference.Reader.Number("pixel_size") ?? 0 : 0;
        return first.Length == second.Length && first.Zip(second).All(pair => pair.First.Equals(pair.Second)
            || Math.Abs(pair.First - pair.Second) <= absolute + (relative + Rounding) * Math.Abs(pair.Second) + Rounding * scale);
    }

    /// <summary>Another stage or program need not state it; a file of the same stage that lacks it has lost it.</summary>
    private Finding? OnOneSide(string name, ComparableFile owner, ComparableFile other) => settings.CommonOnly ? null
        : owner.AddedSince(other, files, name) ?? (other.Maker is not null && other.Maker == owner.Maker
            ? new Finding(files, name, false, $"only in {owner.Path}")
            : new Finding(files, name, true, $"not compared, since only {owner.Path} states it"));
}
