using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Compares two HDF5 files, or all those of two folders.</summary>
internal sealed class FileComparison(Comparison settings, RunContext context)
{
    /// <summary>Every dataset and attribute that was met, chosen or not.</summary>
    public List<(FilePair Files, string Name)> Met { get; } = [];

    public List<StageWarning> Warnings { get; } = [];

    public List<Finding> OfFolders(string first, string second)
    {
        static string[] FilesOf(string folder) => [.. Directory
            .EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 16 })
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))];

        (string[] inFirst, string[] inSecond) = (FilesOf(first), FilesOf(second));
        List<Finding> findings = [];
        foreach (string name in inFirst.Union(inSecond).Where(name => InputFile.HasExtension(name, ".h5", ".hdf5"))
            .Order(StringComparer.Ordinal))
        {
            var files = new FilePair(name, Path.Join(first, name), Path.Join(second, name));
            bool isInFirst = File.Exists(files.First);
            if (isInFirst && File.Exists(files.Second))
                findings.AddRange(OfFiles(files));
            else if (!settings.CommonOnly && HasChosenDataset(files, isInFirst ? files.First : files.Second))
                findings.Add(new Finding(files, "file", false, $"only in {(isInFirst ? first : second)}"));
        }

        // A study's tables are results too, and nobody should believe that they were checked.
        if (findings.Count > 0 && settings.Datasets.Count == 0)
        {
            findings.AddRange(inFirst.Intersect(inSecond).Where(name => InputFile.HasExtension(name, ".csv"))
                .Order(StringComparer.Ordinal).Select(name => new Finding(
                    new FilePair(name, Path.Join(first, name), Path.Join(second, name)), "file", true,
                    "not compared, since it is no HDF5 file")));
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

        var meaning = new Meaning(settings, files, result, reference);
        string[] firstNames = ContentsOf(first), secondNames = ContentsOf(second);
        Met.AddRange(firstNames.Union(secondNames).Concat(meaning.Names).Select(name => (files, name)));
        List<Finding> findings = [];
        foreach (string name in firstNames.Union(secondNames).Where(name => settings.IsChosen(files, name))
            .Order(StringComparer.Ordinal))
        {
            (ComparableFile owner, ComparableFile other) = firstNames.Contains(name) ? (result, reference) : (reference, result);
            if (firstNames.Contains(name) && secondNames.Contains(name))
                findings.AddRange(OfDatasets(files, name, first, second, meaning));
            else if (!settings.CommonOnly)
                findings.Add(owner.AddedSince(other, files, name) ?? new Finding(files, name, false, $"only in {owner.Path}"));
        }
        if (first.Kind == FileKind.Odf && settings.Datasets.Count == 0 && !findings.TrueForAll(finding => finding.Agrees))
            findings.AddRange(OdfAgreement.Of(files, first, second, context));
        return findings.Count > 0 ? [.. meaning.OfFiles(), .. findings] : findings;
    }

    /// <summary>A model's index only follows from its points, and a file need not have it.</summary>
    private static string[] ContentsOf(Hdf5Reader file) =>
        [.. file.DatasetNames()
            .Where(name => file.Kind != FileKind.Fibers || !name.StartsWith(SpatialIndex.Group, StringComparison.Ordinal))];

    private bool HasChosenDataset(FilePair files, string path)
    {
        if (settings.Datasets.Count == 0)
            return true;
        using Hdf5Reader file = Hdf5Reader.Open(path);
        return file.DatasetNames().Any(name => settings.IsChosen(files, name));
    }

    private IEnumerable<Finding> OfDatasets(FilePair files, string name, Hdf5Reader first, Hdf5Reader second, Meaning meaning)
    {
        const string Texts = "texts", Others = "values of another type";

        string ContentOf(Hdf5Reader file) => file.Find(name) is not null ? "real numbers"
            : file.FindComplex(name) is not null ? "complex numbers"
            : file.FindTexts(name) is not null ? Texts
            : Others;

        string content = ContentOf(first);
        if (content != ContentOf(second))
            return [new Finding(files, name, false, $"{content} against {ContentOf(second)}")];
        if (content == Texts)
        {
            bool areEqual = first.FindTexts(name)!.SequenceEqual(second.FindTexts(name)!);
            return [new Finding(files, name, areEqual, areEqual ? "equal" : "the texts differ")];
        }
        if (content == Others)
        {
            Warnings.Add(new StageWarning("not-compared",
                $"{files.Name}: '{name}' holds neither numbers nor texts, and was not compared; try h5diff on it"));
            return [];
        }

        var pair = new DatasetPair(first, second, name);
        Finding values = pair.First.Shape.SequenceEqual(pair.Second.Shape)
            ? Finding.Of(files, name, pair.Measure(settings.ToleranceOf(files, name), context))
            : new Finding(files, name, false, $"the shape {pair.First.ShapeText} against {pair.Second.ShapeText}");
        return [values, .. meaning.OfDatasets(pair)];
    }
}
