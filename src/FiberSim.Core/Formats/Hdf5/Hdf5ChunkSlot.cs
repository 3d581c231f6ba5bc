using PureHDF.VOL.Native;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// The room for a compressed dataset. It stands in for PureHDF's chunk cache, which would keep every chunk until the
/// file closes, and passes whole chunks straight on.
/// </summary>
/// <param name="grid">The dataset's chunks.</param>
/// <param name="fileGate">What all compressed datasets of one file lock.</param>
internal sealed class Hdf5ChunkSlot(ChunkGrid grid, object fileGate) : IWritingChunkCache
{
    private Action<ulong, Memory<byte>>? _write;

    public ChunkGrid Grid => grid;

    /// <summary>Writes one chunk, once, at its full size even where it reaches beyond the dataset.</summary>
    public void Write(long index, Memory<byte> chunk)
    {
        lock (fileGate)
            (_write ?? throw new InvalidOperationException("The writer has not begun."))((ulong)index, chunk);
    }

    Memory<byte> IWritingChunkCache.GetChunk(
        ulong chunkIndex, Func<Memory<byte>> chunkAllocator, Action<ulong, Memory<byte>> chunkWriter) =>
        throw new NotSupportedException("Only whole chunks are written.");

    void IWritingChunkCache.Flush(Action<ulong, Memory<byte>> chunkWriter) => _write = chunkWriter;
}
