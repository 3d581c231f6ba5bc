using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace FiberSim.Core.Storage.Hdf5;

/// <summary>
/// Reads slabs of a chunked dataset. PureHDF hands each decoded chunk to its cache, so asking it for one element of a
/// chunk yields the whole. Chunks that a slab covers only in part are kept for the next one.
/// </summary>
internal sealed class ChunkReader(NativeDataset dataset, long[] shape, ChunkGrid grid) : IReadingChunkCache
{
    private const long CacheBytes = 160L << 20;

    private readonly Dictionary<long, Memory<byte>> _kept = [];
    private readonly Queue<long> _keptOrder = new();
    private long _keptBytes;
    private Action<long, Memory<byte>>? _onDecoded;

    public void Read(Slab slab, Memory<byte> target)
    {
        List<long> missing = [];
        foreach (long index in grid.Touching(slab))
        {
            if (_kept.TryGetValue(index, out Memory<byte> chunk))
                Copy(index, chunk.Span, slab, target.Span);
            else
                missing.Add(index);
        }
        if (missing.Count == 0)
            return;

        _onDecoded = (index, chunk) =>
        {
            Copy(index, chunk.Span, slab, target.Span);
            if (grid[index].Intersect(slab).Length < grid[index].Intersect(Slab.All(shape)).Length)
                Keep(index, chunk);
        };
        var firstElements = new DelegateSelection(
            (ulong)missing.Count, _ => missing.Select(index => new Step(Array.ConvertAll(grid[index].Start, at => (ulong)at), 1)));
        dataset.Read(new H5DatasetAccess(ChunkCache: this), new byte[missing.Count * dataset.Type.Size].AsSpan(), firstElements);
    }

    Memory<byte> IReadingChunkCache.GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
    {
        Memory<byte> chunk = chunkReader();
        _onDecoded?.Invoke((long)chunkIndex, chunk);
        return chunk;
    }

    private void Copy(long index, ReadOnlySpan<byte> chunk, Slab slab, Span<byte> target)
    {
        int size = dataset.Type.Size;
        Slab extent = grid[index];
        foreach ((long inChunk, long inTarget, int length) in extent.Intersect(slab).Runs(extent, slab))
            chunk.Slice((int)inChunk * size, length * size).CopyTo(target[((int)inTarget * size)..]);
    }

    private void Keep(long index, Memory<byte> chunk)
    {
        for (_keptBytes += chunk.Length; _keptBytes > CacheBytes && _keptOrder.TryDequeue(out long oldest);)
            _keptBytes -= _kept.Remove(oldest, out Memory<byte> dropped) ? dropped.Length : 0;
        _kept[index] = chunk;
        _keptOrder.Enqueue(index);
    }
}
