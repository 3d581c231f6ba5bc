using System.Runtime.InteropServices;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Numerics;
using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Storage.Tiles;

/// <summary>
/// Appends tiles to a <see cref="TileFile"/> as they are finished, which gets its name once it has all. It takes over the
/// intact tiles that a killed run left.
/// </summary>
internal sealed class TileFileWriter : IDisposable
{
    private const string Unfinished = ".unfinished";

    private readonly string _path;
    private readonly SafeFileHandle _handle;
    private readonly List<TileRecord> _records = [];
    private readonly Lock _gate = new();
    private long _end;

    public TileFileWriter(string path)
    {
        (_path, _handle) =
            (path, File.OpenHandle(path + Unfinished, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
        var pieces = new PieceBytes();
        long length = RandomAccess.GetLength(_handle);
        TileRecord record = default;
        while (TileFile.TryRead(_handle, _end, BytesOf(ref record)))
        {
            if (record.Offset != _end + TileRecord.Size || record.Bytes < 0 || record.Bytes > length - record.Offset
                || !TileFile.TryRead(_handle, record.Offset, pieces.Resize(record.Bytes)) || pieces.Digest != record.Digest)
            {
                break;
            }
            List(record);
        }
        RandomAccess.SetLength(_handle, _end);
    }

    /// <summary>The tiles so far.</summary>
    public IReadOnlyList<TileRecord> Records => _records;

    /// <summary>Drops the tiles that were taken over.</summary>
    public void Clear()
    {
        _records.Clear();
        _end = 0;
        RandomAccess.SetLength(_handle, 0);
    }

    /// <summary>Several threads may add at once.</summary>
    public void Add(TileId tile, Box bounds, TileTally tally, PieceBytes pieces)
    {
        ulong digest = pieces.Digest;
        lock (_gate)
        {
            var record = new TileRecord(tile, bounds, tally, _end + TileRecord.Size, pieces.Length, digest);
            Write(_end, BytesOf(ref record));
            Write(record.Offset, pieces.Span);
            List(record);
        }
    }

    /// <summary>For a caller that lays out the pieces itself, and then lists their records in the file's order.</summary>
    public void Write(long offset, ReadOnlySpan<byte> bytes) => RandomAccess.Write(_handle, bytes, offset);

    public void List(TileRecord record)
    {
        _records.Add(record);
        _end = record.Offset + record.Bytes;
    }

    public void Finish(TilePass pass)
    {
        Write(_end, TileFile.EndingOf(_records, pass));
        _handle.Dispose();
        File.Move(_path + Unfinished, _path, overwrite: true);
    }

    public void Dispose() => _handle.Dispose();

    private static Span<byte> BytesOf(ref TileRecord record) => MemoryMarshal.AsBytes(new Span<TileRecord>(ref record));
}
