using System.Numerics;
using FiberSim.Core.Files;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// Writes an HDF5 file in two steps: declare all attributes and datasets, then <see cref="Begin"/> and fill them.
/// It appears on <see cref="Commit"/>; disposed of before that, it leaves nothing.
/// </summary>
internal sealed class Hdf5Writer(string path) : IDisposable
{
    private readonly OutputFile _output = new(path);
    private readonly H5File _root = [];
    private readonly List<Action<WrittenLinks>> _onBegin = [];
    private readonly Dictionary<string, Func<string>> _late = [];
    private H5NativeWriter? _structure;
    private double _bytes;

    /// <summary>Sets a root attribute: a string, a long, a double or an array of one of these.</summary>
    public void Set(string name, object value) => _root.Attributes[name] = value;

    /// <summary>Sets a root attribute whose text may change until <see cref="Commit"/>, which asks for it again.</summary>
    public void SetLate(string name, Func<string> text)
    {
        Set(name, text());
        _late[name] = text;
    }

    /// <summary>Declares a dataset whose values are at hand. A name such as "fourier/a0" makes its groups.</summary>
    public Hdf5Slot Add<T>(string name, T[] values, long[] shape, string? units) where T : unmanaged, INumber<T>
    {
        Hdf5Slot slot = Reserve(name, NumberType.Of<T>(), shape, units);
        _onBegin.Add(_ => slot.Write<T>(0, values));
        return slot;
    }

    public void AddTexts(string name, string[] texts)
    {
        Link(name, new H5Dataset(texts), Units.None);
        _onBegin.Add(links => links.AllowFilling(_output, StepsOf(name)));
    }

    /// <summary>Declares a contiguous dataset that is filled after <see cref="Begin"/>.</summary>
    public Hdf5Slot Reserve(string name, NumberType type, long[] shape, string? units)
    {
        _bytes += type.BytesOf(shape);
        H5Dataset dataset = Link(name, Declare(type, shape, null, default), units);
        var slot = new Hdf5Slot(dataset, type, shape);
        _onBegin.Add(links => slot.Attach(_output, links.DataAddress(StepsOf(name))));
        return slot;
    }

    /// <summary>Declares a shuffled, gzip-compressed dataset that is filled chunk by chunk after <see cref="Begin"/>.</summary>
    public Hdf5ChunkSlot ReserveCompressed(string name, NumberType type, long[] shape, long[] chunkShape, string? units)
    {
        var slot = new Hdf5ChunkSlot(new ChunkGrid(shape, chunkShape), _root);
        var deflate = new H5Filter(DeflateFilter.Id, new() { [DeflateFilter.COMPRESSION_LEVEL] = 1 });
        uint[] chunks = Array.ConvertAll(chunkShape, size => (uint)size);
        Link(name, Declare(type, shape, chunks, new H5DatasetCreation(slot, [ShuffleFilter.Id, deflate])), units);
        return slot;
    }

    /// <inheritdoc cref="OutputFile.RequireSpace"/>
    public void RequireSpace(double bytes) => _output.RequireSpace(bytes);

    /// <summary>Ends the declarations, and refuses a file that the disk cannot hold.</summary>
    public void Begin()
    {
        if (_structure is not null)
            return;
        RequireSpace(_bytes);
        _structure = _root.BeginWrite(_output.Stream);
        _output.Stream.Flush();
        // The superblock is written last, and will say this.
        var file =
            new Superblock(new Hdf5Source(_output.Name, _output.Stream), Start: 0, Version: 3, AddressSize: 8, LengthSize: 8);
        var links = new WrittenLinks(file, PureHdfInternals.RootOf(_structure));
        foreach (Action<WrittenLinks> action in _onBegin)
            action(links);
    }

    public void Commit()
    {
        Begin();
        _structure!.Dispose();
        foreach ((string name, Func<string> ask) in _late)
        {
            if (ask() is var text && !text.Equals(_root.Attributes[name]))
                LateAttribute.Replace(_output, name, text);
        }
        _output.Commit();
    }

    public void Dispose() => _output.Dispose();

    private static string[] StepsOf(string name) => name.Split('/', StringSplitOptions.RemoveEmptyEntries);

    private static H5Dataset Declare(NumberType type, long[] shape, uint[]? chunks, H5DatasetCreation creation)
    {
        H5Dataset Of<T>() => new H5Dataset<T[]>(Array.ConvertAll(shape, size => (ulong)size), chunks, creation);

        return (type.Class, type.Size) switch
        {
            (NumberClass.Float, 4) => Of<float>(),
            (NumberClass.Float, 8) => Of<double>(),
            (NumberClass.Signed, 1) => Of<sbyte>(),
            (NumberClass.Signed, 2) => Of<short>(),
            (NumberClass.Signed, 4) => Of<int>(),
            (NumberClass.Signed, 8) => Of<long>(),
            (NumberClass.Unsigned, 1) => Of<byte>(),
            (NumberClass.Unsigned, 2) => Of<ushort>(),
            (NumberClass.Unsigned, 4) => Of<uint>(),
            (NumberClass.Unsigned, 8) => Of<ulong>(),
            _ => throw new NotSupportedException($"datasets of type {type}"),
        };
    }

    private H5Dataset Link(string name, H5Dataset dataset, string? units)
    {
        if (units is not null)
            dataset.Attributes["units"] = units;
        string[] steps = StepsOf(name);
        H5Group group = _root;
        foreach (string step in steps[..^1])
            group = (H5Group)(group.TryGetValue(step, out object? inner) ? inner : group[step] = new H5Group());
        group.Add(steps[^1], dataset);
        return dataset;
    }
}
