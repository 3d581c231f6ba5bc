using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Comparing;

/// <summary>Compares two HDF5 files, or all those of two folders.</summary>
/// <param name="tolerances">For each dataset.</param>
/// <param name="patterns">The datasets to compare; all if there is none.</param>
/// <param name="commonOnly">Whether what only one side has is passed over.</param>
/// <param name="context">Progress and cancellation.</param>
internal sealed class Comparison(Tolerances tolerances, IReadOnlyList<string> patterns, bool commonOnly, RunContext context)
{
    public List<Finding> OfFolders(string first, string second)
    {
        static IEnumerable<string> FilesOf(string folder) => Directory
            .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 16 })
            .Where(path => InputFile.HasExtension(path, ".h5", ".hdf5"))
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'));

        List<Finding> findings = [];
        foreach (string name in FilesOf(first).Union(FilesOf(second)).Order(StringComparer.Ordinal))
        {
            var files = new FilePair(name, Path.Join(first, name), Path.Join(second, name));
            if (File.Exists(files.First) && File.Exists(files.Second))
                findings.AddRange(OfFiles(files));
            else if (!commonOnly)
                findings.Add(new Finding(files, "file", false, $"only in {(File.Exists(files.First) ? first : second)}"));
        }
        return findings;
    }

    public List<Finding> OfFiles(FilePair files)
    {
        using Hdf5Reader first = Hdf5Reader.Open(files.First), second = Hdf5Reader.Open(files.Second);
        if (first.Kind is { } firstKind && second.Kind is { } secondKind && firstKind != secondKind)
        {
            throw new InputException($"{files.First}: its kind is '{firstKind}', and that of {files.Second} '{secondKind}'; " +
                "compare files of one kind");
        }

        List<Finding> findings = [];
        foreach (string size in (string[])["pixel_size", "voxel_size"])
        {
            if (first.Number(size) is { } a && second.Number(size) is { } b && Math.Abs(a - b) > 1e-6 * b && patterns.Count == 0)
                findings.Add(new Finding(files, size, false, $"{a} against {b}"));
        }
        Dictionary<string, string[]> firstTexts = first.TextArrays(), secondTexts = second.TextArrays();
        IEnumerable<string> names = first.Arrays().Concat(second.Arrays()).Select(array => array.Name)
            .Union(firstTexts.Keys).Union(secondTexts.Keys);
        foreach (string name in names.Where(name => IsChosen(files.Name, name)).Order(StringComparer.Ordinal))
        {
            if (first.Find(name) is not null && second.Find(name) is not null)
                findings.Add(OfNumbers(files, name, new DatasetPair(first, second, name)));
            else if (firstTexts.TryGetValue(name, out string[]? a) && secondTexts.TryGetValue(name, out string[]? b))
                findings.Add(new Finding(files, name, a.SequenceEqual(b), a.SequenceEqual(b) ? "equal" : "the texts differ"));
            else if (!commonOnly)
                findings.Add(new Finding(files, name, false, $"only in {(first.Has(name) ? files.First : files.Second)}"));
        }
        if (first.Kind == FileKind.Odf && patterns.Count == 0 && !findings.TrueForAll(finding => finding.Agrees))
            findings.AddRange(OdfAgreement.Of(files, first, second, context));
        return findings;
    }

    private bool IsChosen(string file, string dataset) =>
        patterns.Count == 0 || patterns.Any(pattern => Tolerances.Matches(pattern, file, dataset));

    private Finding OfNumbers(FilePair files, string name, DatasetPair pair) => pair.First.Shape.SequenceEqual(pair.Second.Shape)
        ? Finding.Of(files, name, pair.Measure(tolerances.For(files.Name, name), context))
        : new Finding(files, name, false, $"the shape {pair.First.ShapeText} against {pair.Second.ShapeText}");
}
