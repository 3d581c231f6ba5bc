using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Compares two HDF5 files, or all those of two folders.</summary>
internal sealed class FileComparison(Comparison settings, RunContext context)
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
            else if (!settings.CommonOnly)
                findings.Add(new Finding(files, "file", false, $"only in {(File.Exists(files.First) ? first : second)}"));
        }
        return findings;
    }

    public List<Finding> OfFiles(FilePair files)
    {
        using ComparableFile result = new(files.First), reference = new(files.Second);
        (Hdf5Reader first, Hdf5Reader second) = (result.Reader, reference.Reader);
        if (first.Kind is { } firstKind && second.Kind is { } secondKind && firstKind != secondKind)
        {
            throw new InputException($"{files.First}: its kind is '{firstKind}', and that of {files.Second} '{secondKind}'; " +
                "compare files of one kind");
        }

        List<Finding> findings = [];
        foreach (string size in (string[])["pixel_size", "voxel_size"])
        {
            if (first.Number(size) is { } a && second.Number(size) is { } b && Math.Abs(a - b) > 1e-6 * b
                && settings.Datasets.Count == 0)
            {
                findings.Add(new Finding(files, size, false, $"{a} against {b}"));
            }
        }
        Dictionary<string, string[]> firstTexts = first.TextArrays(), secondTexts = second.TextArrays();
        IEnumerable<string> names = first.Arrays().Concat(second.Arrays()).Select(array => array.Name)
            .Union(firstTexts.Keys).Union(secondTexts.Keys);
        foreach (string name in names.Where(name => settings.IsChosen(files.Name, name)).Order(StringComparer.Ordinal))
        {
            if (first.Find(name) is not null && second.Find(name) is not null)
                findings.Add(OfNumbers(files, name, new DatasetPair(first, second, name)));
            else if (firstTexts.TryGetValue(name, out string[]? a) && secondTexts.TryGetValue(name, out string[]? b))
                findings.Add(new Finding(files, name, a.SequenceEqual(b), a.SequenceEqual(b) ? "equal" : "the texts differ"));
            else if (!settings.CommonOnly)
                findings.Add(new Finding(files, name, false, $"only in {(first.Has(name) ? files.First : files.Second)}"));
        }
        if (first.Kind == FileKind.Odf && settings.Datasets.Count == 0 && !findings.TrueForAll(finding => finding.Agrees))
            findings.AddRange(OdfAgreement.Of(files, first, second, context));
        return findings;
    }

    private Finding OfNumbers(FilePair files, string name, DatasetPair pair) => pair.First.Shape.SequenceEqual(pair.Second.Shape)
        ? Finding.Of(files, name, pair.Measure(settings.ToleranceOf(files.Name, name), context))
        : new Finding(files, name, false, $"the shape {pair.First.ShapeText} against {pair.Second.ShapeText}");
}
