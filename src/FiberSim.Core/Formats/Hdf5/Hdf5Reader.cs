using FiberSim.Core.Files;
using PureHDF;
using PureHDF.VOL.Native;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>Any HDF5 file, ours or another program's. Whatever is wrong with it is an <see cref="InputException"/>.</summary>
internal sealed class Hdf5Reader : Hdf5Node, IDisposable
{
    private const int DeepestGroup = 32;

    private readonly NativeFile _file;

    /// <summary>This file, and those that its external links have led to.</summary>
    private readonly Dictionary<NativeFile, Superblock> _superblocks;
    private readonly List<FileStream> _linked = [];

    private Hdf5Reader(Superblock superblock, NativeFile file) : base(superblock.Source, file) =>
        (_file, _superblocks) = (file, new() { [file] = superblock });

    public static bool IsHdf5(string path)
    {
        using FileStream stream = InputFile.Open(path);
        return Superblock.Find(stream) is not null;
    }

    /// <summary>Opens the file without asking what it holds.</summary>
    public static Hdf5Reader OpenUnchecked(string path)
    {
        FileStream stream = InputFile.Open(path);
        try
        {
            if (Superblock.Find(stream) is not { } start)
                throw new InputException($"{path}: this is no HDF5 file; check the name, or convert it first");
            var source = new Hdf5Source(path, stream);
            return new Hdf5Reader(Superblock.Read(source, start), source.Ask(() => H5File.Open(stream)));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Whether a group or a dataset has this path.</summary>
    public bool Has(string name) => Source.Ask(() => _file.LinkExists(name));

    public Hdf5Array Array(string name) =>
        Find(name)
            ?? throw new InputException($"{Path}: it has no numeric dataset '{name}'; 'fibersim info' lists what it holds");

    public Hdf5Array? Find(string name) =>
        Source.Ask(() => _file.LinkExists(name) ? AsArray(name.Trim('/'), _file.Get(name)) : null);

    /// <summary>A dataset of pairs of floats, as h5py stores complex numbers. Only its stored bytes can be read.</summary>
    public Hdf5Array? FindComplex(string name) => Source.Ask(() =>
        _file.LinkExists(name) && _file.Get(name) is NativeDataset { Type.Class: H5DataTypeClass.Compound } dataset
            && dataset.Space.Type != H5DataspaceType.Null && dataset.Type.Compound.Members is [_, _] parts
            && parts.All(
                part => NumberTypeOf(part.Type) is { Class: NumberClass.Float } type && 2 * type.Size == dataset.Type.Size)
            ? new Hdf5Array(HeaderOf(dataset), name, dataset, new NumberType(NumberClass.Float, dataset.Type.Size))
            : null);

    /// <summary>The other files that hold some of its datasets.</summary>
    public string[] LinkedFiles()
    {
        Arrays();
        return [.. _linked.Select(stream => stream.Name)];
    }

    /// <summary>The paths of all datasets, whatever they hold.</summary>
    public string[] DatasetNames() => Source.Ask(() => Datasets().Select(found => found.Name).ToArray());

    /// <summary>All numeric datasets in all groups, sorted by path.</summary>
    public IReadOnlyList<Hdf5Array> Arrays() => Source.Ask<IReadOnlyList<Hdf5Array>>(() =>
        [.. Datasets().Select(found => AsArray(found.Name, found.Dataset)).OfType<Hdf5Array>()]);

    /// <summary>All datasets of strings, by path.</summary>
    public Dictionary<string, string[]> TextArrays() => Source.Ask(() => Datasets()
        .Where(found => IsText(found.Dataset.Type) && found.Dataset.Space.Type != H5DataspaceType.Null)
        .ToDictionary(found => found.Name, found => found.Dataset.Read<string[]>()));

    public string[]? FindTexts(string name) => Source.Ask(() =>
        _file.LinkExists(name) && _file.Get(name) is NativeDataset dataset && IsText(dataset.Type)
            && dataset.Space.Type != H5DataspaceType.Null
            ? dataset.Read<string[]>()
            : null);

    public void Dispose()
    {
        _file.Dispose();
        _linked.ForEach(stream => stream.Dispose());
    }

    private Hdf5Array? AsArray(string name, IH5Object node) =>
        node is NativeDataset dataset && dataset.Space.Type != H5DataspaceType.Null && NumberTypeOf(dataset.Type) is { } type
            ? new Hdf5Array(HeaderOf(dataset), name, dataset, type)
            : null;

    private DatasetHeader HeaderOf(NativeDataset dataset)
    {
        (NativeFile owner, long address) = PureHdfInternals.HeaderOf(dataset);
        if (!_superblocks.TryGetValue(owner, out Superblock? file))
        {
            FileStream stream = InputFile.Open(owner.Path!);
            _linked.Add(stream);
            _superblocks[owner] = file = Superblock.Read(new Hdf5Source(owner.Path!, stream), Superblock.Find(stream) ?? 0);
        }
        return new DatasetHeader(file, file.Start + address);
    }

    private List<(string Name, NativeDataset Dataset)> Datasets()
    {
        List<(string Name, NativeDataset Dataset)> found = [];

        void Visit(IH5Group group, string prefix, int depth)
        {
            if (depth > DeepestGroup)
                throw Source.Damaged($"its groups form a loop or nest deeper than {DeepestGroup}");
            foreach (IH5Object child in group.Children())
            {
                if (child is NativeDataset dataset)
                    found.Add((prefix + child.Name, dataset));
                else if (child is IH5Group inner)
                    Visit(inner, $"{prefix}{child.Name}/", depth + 1);
            }
        }

        Visit(_file, "", 0);
        found.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
        return found;
    }
}
