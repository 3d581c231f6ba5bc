using FiberSim.Core.Numerics;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// Reads slabs of a chunked dataset. Several threads may read, and decode, at once. A chunk that a slab covers only in
/// part is kept until as many of its values were read as it has.
/// </summary>
internal sealed class ChunkReader(DatasetHeader header, NativeDataset dataset, long[] shape, ChunkGrid grid)
{
    /// <summary>A filter of HDF5 itself, whose name a file does not store.</summary>
    private const int Szip = 4;

    private static readonly IH5Filter[] Decoders =
    [
        new DeflateFilter(), new ShuffleFilter(), new Fletcher32Filter(), new ScaleOffsetFilter(),
        new PackingFilter(32000, "lzf", (packed, target) => Lzf.Unpack(packed, target)),
        new PackingFilter(32001, "blosc", Packing.Blosc), new PackingFilter(32015, "zstd", Packing.Zstandard),
    ];

    private readonly Lock _gate = new();
    private readonly Hdf5Source _source = header.File.Source;
    private readonly Dictionary<long, LinkedListNode<Kept>> _kept = [];

    // An ordered dictionary would move all later entries at each removal.
    private readonly LinkedList<Kept> _byAge = [];
    private readonly int _size = dataset.Type.Size;
    private Coding? _coding;

    /// <summary>Beyond this, the chunks that were kept longest are dropped.</summary>
    public double CacheBytes { get; set; } = 160 << 20;

    private double ChunkBytes => grid.ChunkShape.Aggregate((double)_size, (product, size) => product * size);

    public void Read(Slab slab, Memory<byte> target)
    {
        // Chunks that another thread is decoding come last, so that neighbouring bands share the work.
        List<(long Index, Kept Chunk)> awaited = [];
        foreach (long index in grid.Touching(slab))
        {
            (Kept chunk, bool isNew) = Take(index, grid[index].Intersect(slab).Length);
            if (isNew || chunk.Bytes.IsValueCreated)
                Copy(index, chunk.Bytes.Value.Span, slab, target.Span);
            else
                awaited.Add((index, chunk));
        }
        foreach ((long index, Kept chunk) in awaited)
            Copy(index, chunk.Bytes.Value.Span, slab, target.Span);
    }

    private (Kept Chunk, bool IsNew) Take(long index, long values)
    {
        lock (_gate)
        {
            bool isNew = !_kept.TryGetValue(index, out LinkedListNode<Kept>? node);
            Kept chunk = node?.Value
                ?? new Kept(index, new(() => Decode(index))) { Unread = grid[index].Intersect(Slab.All(shape)).Length };
            chunk.Unread -= values;
            if (chunk.Unread <= 0 && node is not null)
                Drop(node);
            else if (chunk.Unread > 0 && isNew)
                _kept.Add(index, _byAge.AddLast(chunk));
            while (_kept.Count > 1 && _kept.Count * ChunkBytes > CacheBytes)
                Drop(_byAge.First!);
            return (chunk, isNew);
        }
    }

    private void Drop(LinkedListNode<Kept> node)
    {
        _kept.Remove(node.Value.Index);
        _byAge.Remove(node);
    }

    private Memory<byte> Decode(long index)
    {
        if (ChunkBytes > Math.Min(MemoryBudget.Granted, 1 << 30))
            throw _source.Damaged($"a chunk of '{dataset.Name}' claims {MemoryBudget.Describe(ChunkBytes)}");
        int length = (int)ChunkBytes;
        (ChunkIndex chunks, StoredFilter[] filters, byte[] fillValue) = _coding ??=
            _source.Ask(() => new Coding(new ChunkIndex(header, grid.ChunkShape, length), header.Filters(), header.FillValue()));
        Slab extent = grid[index];
        if (_source.Ask(() => chunks.Find([.. extent.Start.Zip(grid.ChunkShape, (at, size) => at / size)])) is not { } place)
            return Filled(length, fillValue);
        if (header.HasPlainEdges && extent.Intersect(Slab.All(shape)).Length < extent.Length)
            filters = [];
        long stored = filters.Length == 0 ? length : place.Size;
        if (place.Address < 0 || stored < 0 || stored > Math.Min(_source.Length - place.Address, Array.MaxLength))
            throw _source.Damaged($"a chunk of '{dataset.Name}' reaches beyond the file's end");
        Memory<byte> bytes = GC.AllocateUninitializedArray<byte>((int)stored);
        _source.ReadAt(place.Address, bytes.Span);
        for (int step = filters.Length - 1; step >= 0; step--)
        {
            if ((place.SkippedFilters >> step & 1) == 0)
                bytes = Unfilter(filters[step], bytes, length);
        }
        return bytes.Length >= length ? bytes : throw _source.Damaged($"a chunk of '{dataset.Name}' is too short");
    }

    private Memory<byte> Unfilter(StoredFilter filter, Memory<byte> bytes, int length)
    {
        IH5Filter decoder = Array.Find(Decoders, known => known.FilterId == filter.Id)
            ?? throw new InputException($"{_source.Path}: dataset '{dataset.Name}' needs the unknown filter " +
                $"{$"{filter.Id} {(filter.Id == Szip ? "(SZIP)" : filter.Name)}".Trim()}; run 'h5repack -f GZIP=1' on it");
        try
        {
            return decoder.Filter(new FilterInfo(H5FilterFlags.Decompress, filter.Parameters, length, bytes));
        }
        catch (NotSupportedException error)
        {
            throw _source.Unreadable(error.Message);
        }
        catch (Exception error)
        {
            throw _source.Damaged($"a chunk of '{dataset.Name}' fails in the filter {decoder.Name}", error);
        }
    }

    private static byte[] Filled(int length, byte[] value)
    {
        byte[] bytes = new byte[length];
        for (int at = 0; value is [_, ..] && at < length; at++)
            bytes[at] = value[at % value.Length];
        return bytes;
    }

    private void Copy(long index, ReadOnlySpan<byte> chunk, Slab slab, Span<byte> target)
    {
        Slab extent = grid[index];
        foreach ((long inChunk, long inTarget, int length) in extent.Intersect(slab).Runs(extent, slab))
            chunk.Slice((int)inChunk * _size, length * _size).CopyTo(target[((int)inTarget * _size)..]);
    }

    private sealed record Coding(ChunkIndex Chunks, StoredFilter[] Filters, byte[] FillValue);

    private sealed record Kept(long Index, Lazy<Memory<byte>> Bytes)
    {
        public long Unread { get; set; }
    }
}
