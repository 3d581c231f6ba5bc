using System.IO.Enumeration;
using FiberSim.Core.Files;

namespace FiberSim.Core.Stages;

/// <summary>Two values agree if |a − b| ≤ absolute + relative · |b|, as in NumPy.</summary>
/// <param name="Datasets">The datasets that it holds for: a name with * and ?, alone or as "file:dataset".</param>
/// <param name="Absolute">In each dataset's unit. If null, that of the tolerances before holds, or else 0.</param>
/// <param name="Relative">Likewise.</param>
public sealed record Tolerance(string Datasets, double? Absolute, double? Relative = null);

/// <summary>Says whether two HDF5 files, two models or all HDF5 files of two folders agree.</summary>
public sealed record Comparison
{
    /// <summary>Of those that match a dataset, the last holds. Without any, values must be equal.</summary>
    public IReadOnlyList<Tolerance> Tolerances { get; init; } = [];

    /// <summary>The datasets to compare, as in <see cref="Tolerance.Datasets"/>; all if there is none.</summary>
    public IReadOnlyList<string> Datasets { get; init; } = [];

    /// <summary>Whether the datasets and files that only one side has are passed over.</summary>
    public bool CommonOnly { get; init; }

    /// <summary>Checks the settings without reading a file, as every run does first.</summary>
    /// <exception cref="InputException">A tolerance is negative or not finite.</exception>
    public void Check()
    {
        foreach (Tolerance tolerance in Tolerances)
        {
            Interval.NotNegative.Require("atol", tolerance.Absolute);
            Interval.NotNegative.Require("rtol", tolerance.Relative);
        }
    }

    /// <summary>Compares a result with its reference.</summary>
    /// <exception cref="InputException">They cannot be compared, or nothing in them is chosen.</exception>
    public ComparisonResult Run(string result, string reference, RunContext? context = null)
    {
        Check();
        (result, reference) = (RealPath.Unambiguous(result), RealPath.Unambiguous(reference));
        var files = new FileComparison(this, context ?? RunContext.Default);
        List<Finding> findings = Directory.Exists(result) && Directory.Exists(reference)
            ? files.OfFolders(result, reference)
            : files.OfFiles(new FilePair(Path.GetFileName(result), result, reference));

        // A guard that compares nothing would pass for ever.
        if (Datasets.FirstOrDefault(
            pattern => !findings.Any(found => Matches(pattern, found.Files, found.Name))) is { } unmatched)
        {
            throw InputException.OfSetting(
                "dataset", $"{result} and {reference} have no dataset '{unmatched}' to compare; 'fibersim info' lists them");
        }

        IEnumerable<StageWarning> idle = Tolerances.Select(tolerance => tolerance.Datasets).Distinct()
            .Where(pattern => !files.Met.Any(met => Matches(pattern, met.Files, met.Name)))
            .Select(pattern => new StageWarning("tolerance-unused", $"the tolerance for '{pattern}' matches no dataset; " +
                Spelling.Suggest(pattern, files.Met.Select(met => met.Name).Distinct())));
        return findings.Count > 0
            ? new ComparisonResult(findings, [.. files.Warnings, .. files.Met.Count > 0 ? idle : []])
            : throw new InputException($"{result} and {reference}: they hold no datasets to compare; check the paths");
    }

    internal bool IsChosen(FilePair files, string dataset) =>
        Datasets.Count == 0 || Datasets.Any(pattern => Matches(pattern, files, dataset));

    internal (double Absolute, double Relative) ToleranceOf(FilePair files, string name, bool onlyIfNamed = false) => Tolerances
        .Where(tolerance =>
            Matches(tolerance.Datasets, files, name) && (!onlyIfNamed || tolerance.Datasets.Split(':')[^1] == name))
        .Aggregate((0.0, 0.0), (before, next) => (next.Absolute ?? before.Item1, next.Relative ?? before.Item2));

    /// <summary>Two files that were named one by one answer to either's name.</summary>
    private static bool Matches(string pattern, FilePair files, string dataset)
    {
        bool Fits(string name) => FileSystemName.MatchesSimpleExpression(pattern.TrimStart('/'), name, ignoreCase: false);

        return pattern.Contains(':')
            ? Fits($"{files.Name}:{dataset}")
                || (!files.Name.Contains('/') && Fits($"{Path.GetFileName(files.Second)}:{dataset}"))
            : Fits(dataset);
    }
}
