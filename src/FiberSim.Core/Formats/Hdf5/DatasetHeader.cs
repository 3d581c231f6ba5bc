using System.Text;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>The kinds of index that lead to a dataset's chunks, numbered as in the layout message.</summary>
internal enum ChunkIndexKind { OldTree, Single, Implicit, FixedArray, ExtensibleArray, Tree }

/// <summary>A step of a dataset's encoding, such as deflate.</summary>
internal sealed record StoredFilter(int Id, string Name, uint[] Parameters);

/// <summary>How a dataset's values are stored, from the messages of its header (format specification, IV.A.2).</summary>
internal sealed class DatasetHeader
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2, Virtual = 3, Enumeration = 8;

    private readonly ObjectHeader _header;

    public DatasetHeader(Superblock file, long address)
    {
        (File, _header) = (file, new ObjectHeader(file, address));
        Hdf5Cursor layout = Required(MessageType.Layout);
        int version = layout.Byte(), storage = layout.Skip(version < 3 ? 1 : 0).Byte();
        if (storage == Compact)
        {
            Address = (version < 3 ? layout.Skip(9 + 4 * Required(MessageType.Layout).Skip(1).Byte()) : layout.Skip(2)).Position;
            return;
        }
        if (storage == Virtual)
        {
            (long? heap, long index) = (layout.Address(), layout.Number(4));
            Mappings = () => VirtualMapping.All(file, heap, index);
            return;
        }
        if (storage is not (Contiguous or Chunked))
            throw new NotSupportedException($"the storage class {storage}");
        if (version > 3 && storage == Chunked)
            ReadIndexKind(layout);
        else
            layout.Skip(version < 3 ? 5 : storage == Chunked ? 1 : 0);
        Address = layout.Address();
    }

    public Superblock File { get; }

    /// <summary>
    /// Where a compact or contiguous dataset, or the index of a chunked one, starts. Null if it has no storage there.
    /// </summary>
    public long? Address { get; }

    /// <summary>Reads the parts of a virtual dataset; null for any other.</summary>
    public Func<VirtualMapping[]>? Mappings { get; }

    /// <summary>Whether the values lie in raw files beside this one.</summary>
    public bool IsExternal => _header.Find(MessageType.ExternalFiles) is not null;

    public ChunkIndexKind Index { get; private set; }

    /// <summary>Whether chunks that reach beyond the dataset skip all filters.</summary>
    public bool HasPlainEdges { get; private set; }

    /// <summary>Of a dataset that is one filtered chunk, which has no index to tell this.</summary>
    public (long Size, uint SkippedFilters) SingleChunk { get; private set; }

    /// <summary>An enumeration has the byte order of its base type, which follows its own 8 bytes.</summary>
    public bool IsBigEndian
    {
        get
        {
            Hdf5Cursor type = Required(MessageType.Datatype);
            return (type.Skip((type.Byte() & 15) == Enumeration ? 8 : 0).Byte() & 1) != 0;
        }
    }

    /// <summary>The size that each axis may grow to; null where it has no limit.</summary>
    public long?[] LargestShape()
    {
        Hdf5Cursor space = Required(MessageType.Dataspace);
        (int version, int rank, bool hasLimits) = (space.Byte(), space.Byte(), (space.Byte() & 1) != 0);
        space.Skip((version == 1 ? 5 : 1) + (hasLimits ? rank * File.LengthSize : 0));
        return [.. Enumerable.Range(0, rank).Select(_ => space.NumberOrNone(File.LengthSize))];
    }

    /// <summary>What a chunk that was never written holds; nothing means zero.</summary>
    public byte[] FillValue()
    {
        const int HasValue = 32;
        Hdf5Cursor? value = _header.Find(MessageType.FillValue) is not { } fill ? _header.Find(MessageType.OldFillValue)
            : (fill.Byte() < 3 ? fill.Skip(2).Byte() : fill.Byte() & HasValue) != 0 ? fill
            : null;
        return value?.NumberOrNone(4) is { } size ? value.Bytes(size).ToArray() : [];
    }

    /// <summary>In the order in which they were applied.</summary>
    public StoredFilter[] Filters()
    {
        if (_header.Find(MessageType.Filters) is not { } pipeline)
            return [];
        (bool isOld, int count) = (pipeline.Byte() == 1, pipeline.Byte());
        pipeline.Skip(isOld ? 6 : 0);
        return [.. Enumerable.Range(0, count).Select(_ => ReadFilter(pipeline, isOld))];
    }

    private static StoredFilter ReadFilter(Hdf5Cursor pipeline, bool isOld)
    {
        const int FirstOfOtherMakers = 256;
        int id = (int)pipeline.Number(2);
        long nameBytes = isOld || id >= FirstOfOtherMakers ? pipeline.Number(2) : 0, count = pipeline.Skip(2).Number(2);
        string name = Encoding.UTF8.GetString(pipeline.Bytes(nameBytes)).Split('\0')[0];
        uint[] parameters = [.. Enumerable.Range(0, (int)count).Select(_ => (uint)pipeline.Number(4))];
        pipeline.Skip(isOld ? count % 2 * 4 : 0);
        return new StoredFilter(id, name, parameters);
    }

    private void ReadIndexKind(Hdf5Cursor layout)
    {
        const int PlainEdges = 1, FilteredSingle = 2;
        int flags = layout.Byte(), chunkShapeBytes = layout.Byte() * layout.Byte();
        (Index, HasPlainEdges) = ((ChunkIndexKind)layout.Skip(chunkShapeBytes).Byte(), (flags & PlainEdges) != 0);
        if (Index == ChunkIndexKind.Single && (flags & FilteredSingle) != 0)
            SingleChunk = (layout.Length(), (uint)layout.Number(4));
        // Each index repeats these parameters in its own header.
        layout.Skip(Index switch
        {
            ChunkIndexKind.FixedArray => 1,
            ChunkIndexKind.ExtensibleArray => 5,
            ChunkIndexKind.Tree => 6,
            _ => 0,
        });
    }

    private Hdf5Cursor Required(MessageType type) =>
        _header.Find(type) ?? throw File.Source.Damaged($"a dataset's header has no message '{type}'");
}
