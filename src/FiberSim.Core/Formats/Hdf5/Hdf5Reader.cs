using FiberSim.Core.Files;
using PureHDF;
using PureHDF.VOL.Native;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>Any HDF5 file, ours or another program's. Whatever is wrong with it is an <see cref="InputException"/>.</summary>
internal sealed class Hdf5Reader : Hdf5Node, IDisposable
{
    private const int DeepestGroup = 32, MostPaths = 8;

    private readonly NativeFile _file;

    /// <summary>This file, and those that its external links have led to.</summary>
    private readonly Dictionary<NativeFile, Superblock> _superblocks;
    private readonly List<FileStream> _linked = [];
    private readonly Dictionary<string, Hdf5Reader> _mapped = [];

    /// <summary>A link's relative path starts at this file's folder.</summary>
    private H5LinkAccess Links { get; }

    private Hdf5Reader(Superblock superblock, NativeFile file) : base(superblock.Source, file)
    {
        (_file, _superblocks) = (file, new() { [file] = superblock });
        Links = new H5LinkAccess(System.IO.Path.GetDirectoryName(RealPath.Of(Path))!);
    }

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
            var superblock = Superblock.Read(source, start);
            var reader =
                new Hdf5Reader(superblock, source.Ask(() => H5File.Open(start == 0 ? stream : new UserBlockView(superblock))));
            reader._linked.Add(stream);
            return reader;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Whether a group or a dataset has this path.</summary>
    public bool Has(string name) => Source.Ask(() => Node(name) is not null);

    public Hdf5Array Array(string name) =>
        Find(name)
            ?? throw new InputException($"{Path}: it has no numeric dataset '{name}'; 'fibersim info' lists what it holds");

    public Hdf5Array? Find(string name) => Source.Ask(() => AsArray(name.Trim('/'), Node(name)));

    /// <summary>For each link that leads nowhere, what to tell a user who may have meant it.</summary>
    public InputException[] BrokenLinks() => Source.Ask(() =>
        Leaves().Where(leaf => leaf.Node is IH5UnresolvedLink).Select(leaf => Broken(leaf.Name, (IH5UnresolvedLink)leaf.Node))
            .ToArray());

    /// <summary>A dataset of pairs of floats, as h5py stores complex numbers. Only its stored bytes can be read.</summary>
    public Hdf5Array? FindComplex(string name) => Source.Ask(() =>
        Node(name) is NativeDataset { Type.Class: H5DataTypeClass.Compound } dataset
            && dataset.Space.Type != H5DataspaceType.Null && dataset.Type.Compound.Members is [_, _] parts
            && parts.All(
                part => NumberTypeOf(part.Type) is { Class: NumberClass.Float } type && 2 * type.Size == dataset.Type.Size)
            ? ArrayOf(name, dataset, new NumberType(NumberClass.Float, dataset.Type.Size))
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
        foreach (Hdf5Reader other in _mapped.Values)
            other.Dispose();
    }

    private IH5Object? Node(string name)
    {
        IH5Object? node = _file;
        foreach (string step in name.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            node = node is NativeGroup group && group.LinkExists(step, Links) ? group.Get(step, Links) : null;
            if (node is IH5UnresolvedLink link)
                throw Broken(name, link);
        }
        return node;
    }

    private InputException Broken(string name, IH5UnresolvedLink link) => new($"{Path}: its link '{name}' cannot be followed " +
        $"({link.Reason?.GetBaseException().Message.TrimEnd('.')}); put the file that it names beside this one");

    /// <summary>The source of a virtual dataset, which is looked for beside its file, as HDF5 does.</summary>
    private Hdf5Array Mapped(string owner, VirtualMapping mapping)
    {
        string folder = System.IO.Path.GetDirectoryName(RealPath.Of(owner))!;
        string[] places = mapping.File == "." ? [owner]
            : [System.IO.Path.Combine(folder, mapping.File),
                System.IO.Path.Join(folder, System.IO.Path.GetFileName(mapping.File)), mapping.File];
        string path = places.FirstOrDefault(File.Exists) ?? throw new InputException(
            $"{owner}: a virtual dataset in it needs the file '{mapping.File}', which is missing; put it beside this one");
        Hdf5Reader other;
        lock (_mapped)
            other = _mapped.GetValueOrDefault(path) ?? (_mapped[path] = OpenUnchecked(path));
        return other.Array(mapping.Dataset);
    }

    private Hdf5Array? AsArray(string name, IH5Object? node) =>
        node is NativeDataset dataset && dataset.Space.Type != H5DataspaceType.Null && NumberTypeOf(dataset.Type) is { } type
            ? ArrayOf(name, dataset, type)
            : null;

    private Hdf5Array ArrayOf(string name, NativeDataset dataset, NumberType type)
    {
        DatasetHeader header = HeaderOf(dataset);
        return new Hdf5Array(header, name, dataset, type, mapping => Mapped(header.File.Source.Path, mapping));
    }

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

    private IEnumerable<(string Name, NativeDataset Dataset)> Datasets() =>
        Leaves().Where(leaf => leaf.Node is NativeDataset).Select(leaf => (leaf.Name, (NativeDataset)leaf.Node));

    /// <summary>All but groups. Links may lead back to a group above, or to one group on countless paths.</summary>
    private List<(string Name, IH5Object Node)> Leaves()
    {
        List<(string Name, IH5Object Node)> found = [];
        Dictionary<(NativeFile, long), int> visits = [];

        void Visit(NativeGroup group, string prefix, (NativeFile, long)[] above)
        {
            (NativeFile, long) place = PureHdfInternals.HeaderOf(group);
            if (above.Contains(place) || (visits[place] = visits.GetValueOrDefault(place) + 1) > MostPaths)
                return;
            if (above.Length > DeepestGroup)
                throw Source.Unreadable($"groups that nest deeper than {DeepestGroup}");
            foreach (IH5Object child in group.Children(Links))
            {
                if (child is NativeGroup inner)
                    Visit(inner, $"{prefix}{child.Name}/", [.. above, place]);
                else
                    found.Add((prefix + child.Name, child));
            }
        }

        Visit(_file, "", []);
        found.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
        return found;
    }
}
