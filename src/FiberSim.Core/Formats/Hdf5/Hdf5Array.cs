using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using FiberSim.Core.Numerics;
using PureHDF;
using PureHDF.VOL.Native;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>A numeric dataset, read in slabs and converted to the caller's type. Several threads may read at once.</summary>
internal sealed class Hdf5Array : Hdf5Node
{
    private const int ConvertedAtOnce = 1 << 22;

    /// <summary>Deflate packs 1000 to 1 at best. A large dataset far beyond that is a header whose chunks are missing.</summary>
    private const double MostCompression = 1e5, LargestUnchecked = 1e11;

    private readonly DatasetHeader _header;
    private readonly Lazy<(Hdf5Array Array, Slab Source, Slab Target)[]> _parts;
    private readonly long? _address;
    private readonly ChunkReader? _chunks;

    internal Hdf5Array(
        DatasetHeader header, string name, NativeDataset dataset, NumberType type, Func<VirtualMapping, Hdf5Array> open)
        : base(header.File.Source, dataset)
    {
        Hdf5Source source = Source;
        (Name, _header, Type) = (name, header, type with { IsBigEndian = header.IsBigEndian });
        Identity = (source.Path, PureHdfInternals.HeaderOf(dataset).Address);
        _parts = new(
            () => Array.ConvertAll(source.Ask(() => header.Mappings?.Invoke() ?? []), mapping => PartOf(mapping, open(mapping))));
        Shape = Array.ConvertAll(dataset.Space.Dimensions, size => checked((long)size));
        long bytes = Shape.Aggregate((long)type.Size, (product, size) => checked(product * size));
        if (header.Mappings is null && !header.IsExternal && bytes > Math.Max(LargestUnchecked, MostCompression * source.Length))
        {
            throw source.Damaged($"dataset '{name}' claims {MemoryBudget.Describe(bytes)}, " +
                $"in a file of {MemoryBudget.Describe(source.Length)}");
        }
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
        {
            ChunkShape = Array.ConvertAll(dataset.Layout.Chunks[..Shape.Length], size => checked((long)size));
            if (ChunkShape.Contains(0))
                throw source.Damaged($"dataset '{name}' has empty chunks");
            _chunks = new ChunkReader(header, dataset, Shape, new ChunkGrid(Shape, ChunkShape));
        }
        else if (bytes > 0)
        {
            _address = header.Address;
            if (_address < 0 || _address > source.Length - bytes)
            {
                throw source.Damaged(
                    $"dataset '{name}' claims {MemoryBudget.Describe(bytes)}, which reach beyond the file's end");
            }
        }
    }

    /// <summary>The path inside the file, without a leading slash.</summary>
    public string Name { get; }

    /// <summary>The same for all paths that lead to one dataset.</summary>
    public (string File, long Header) Identity { get; }

    /// <summary>The files that hold its values, which are others behind a link or in a virtual dataset.</summary>
    public IEnumerable<string> Files => _parts.Value.Select(part => part.Array.Path).Prepend(Path);

    public long[] Shape { get; }

    /// <summary>Bands that follow these edges decode each chunk once. Null if the dataset has no chunks.</summary>
    public long[]? ChunkShape { get; }

    public NumberType Type { get; }
    public Slab All => Slab.All(Shape);
    public string? Units => Text("units");
    public string ShapeText => $"[{string.Join(", ", Shape)}]";

    /// <summary>Sets the room for chunks that were read in part, where the caller knows how many it will come back to.</summary>
    public void LimitCache(double bytes) => _chunks?.CacheBytes = bytes;

    /// <summary>An error about this dataset.</summary>
    public InputException Invalid(string problemAndRemedy) => new($"{Path}: dataset '{Name}' {problemAndRemedy}");

    /// <param name="axes">The axes in words, such as "n, 4".</param>
    /// <param name="sizes">The size of each axis, or −1 for any.</param>
    public Hdf5Array RequireShape(string axes, params long[] sizes) =>
        Shape.Length == sizes.Length && sizes.Zip(Shape).All(pair => pair.First < 0 || pair.First == pair.Second)
            ? this
            : throw Invalid($"has the shape {ShapeText}, but must be [{axes}]; see docs/file-formats.md");

    public T[] ReadAll<T>() where T : unmanaged, INumber<T>
    {
        T[] values = MemoryBudget.Allocate<T>(All.Length, $"{Path}: dataset '{Name}'", "check the file, or ask for more memory");
        Read<T>(All, values);
        return values;
    }

    public void Read<T>(Slab slab, Span<T> values) where T : unmanaged, INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(slab.Intersect(All).Length, slab.Length);
        bool isDirect = _address is not null && Type == NumberType.Of<T>();
        foreach (Slab piece in slab.Pieces(ConvertedAtOnce))
        {
            int length = (int)piece.Length;
            if (isDirect)
            {
                ReadContiguous(piece, MemoryMarshal.AsBytes(values[..length]));
            }
            else
            {
                byte[] stored = ArrayPool<byte>.Shared.Rent(length * Type.Size);
                ReadStored(piece, stored.AsMemory(0, length * Type.Size));
                Type.Decode(stored.AsSpan(0, length * Type.Size), values[..length]);
                ArrayPool<byte>.Shared.Return(stored);
            }
            values = values[length..];
        }
    }

    /// <summary>The slab's bytes as they are stored, uncompressed.</summary>
    public void ReadStored(Slab slab, Memory<byte> target)
    {
        if (_address is not null)
            ReadContiguous(slab, target.Span);
        else if (_chunks is not null)
            _chunks.Read(slab, target);
        else
            ReadVirtual(slab, target.Span);
    }

    private (Hdf5Array, Slab, Slab) PartOf(VirtualMapping mapping, Hdf5Array array)
    {
        (Slab source, Slab target) = (mapping.Source ?? array.All, mapping.Target ?? All);
        if (array.Type != Type || array._header.Mappings is not null || target.Count.Length != Shape.Length)
            throw Source.Unreadable(VirtualMapping.Unreadable);
        return source.Count.Length == array.Shape.Length && source.Intersect(array.All).Length == source.Length
            ? (array, source, target)
            : throw array.Invalid($"has the shape {array.ShapeText}, and {Path} takes more from it; make that file again");
    }

    /// <summary>Where nothing was written and no other dataset is mapped, the fill value stands.</summary>
    private void ReadVirtual(Slab slab, Span<byte> target)
    {
        if (_header.IsExternal)
            throw Source.Unreadable($"dataset '{Name}' has external storage, in raw files");
        byte[] fill = Source.Ask(_header.FillValue);
        target.Clear();
        for (int at = 0; fill is [_, ..] && at < target.Length; at++)
            target[at] = fill[at % fill.Length];
        foreach ((Hdf5Array array, Slab source, Slab place) in _parts.Value)
        {
            if (place.Intersect(slab) is not { Length: > 0 } part)
                continue;
            byte[] stored = new byte[part.Length * Type.Size];
            array.ReadStored(Source.Ask(() => VirtualMapping.Translate(part, place, source)), stored);
            foreach ((long inPart, long inTarget, int length) in part.Runs(part, slab))
                stored.AsSpan((int)inPart * Type.Size, length * Type.Size).CopyTo(target[((int)inTarget * Type.Size)..]);
        }
    }

    private void ReadContiguous(Slab slab, Span<byte> target)
    {
        foreach ((long inFile, long inTarget, int length) in slab.Runs(All, slab))
            Source.ReadAt(_address!.Value + inFile * Type.Size, target.Slice((int)inTarget * Type.Size, length * Type.Size));
    }
}
