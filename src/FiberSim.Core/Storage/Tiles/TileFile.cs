using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Collisions.Tiles;
using Microsoft.Win32.SafeHandles;

namespace FiberSim.Core.Storage.Tiles;

/// <summary>
/// The tiles that one task made in one pass. It ends with a list of their records, the pass, their number and a digest of
/// those three.
/// </summary>
internal sealed class TileFile : IDisposable
{
    private readonly SafeFileHandle _handle;

    public TileFile(string path)
    {
        (Path, _handle) = (path, File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        try
        {
            int tail = Unsafe.SizeOf<TilePass>() + 2 * sizeof(long);
            long length = RandomAccess.GetLength(_handle), count = 0;
            Read(length - 2 * sizeof(long), MemoryMarshal.AsBytes(new Span<long>(ref count)));
            if (count < 0 || count > Math.Min(length, int.MaxValue / 2) / TileRecord.Size)
                throw Damaged();
            byte[] list = new byte[count * TileRecord.Size + tail];
            Read(length - list.Length, list);
            if (XxHash3.HashToUInt64(list.AsSpan(..^sizeof(ulong))) != BitConverter.ToUInt64(list.AsSpan(^sizeof(ulong))))
                throw Damaged();
            Records = MemoryMarshal.Cast<byte, TileRecord>(list.AsSpan(..^tail)).ToArray();
            Pass = MemoryMarshal.Read<TilePass>(list.AsSpan(^tail));
        }
        catch
        {
            _handle.Dispose();
            throw;
        }
    }

    public string Path { get; }
    public TilePass Pass { get; }
    public TileRecord[] Records { get; }

    public static byte[] EndingOf(List<TileRecord> records, TilePass pass)
    {
        byte[] list =
        [
            .. MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(records)),
            .. MemoryMarshal.AsBytes(new Span<TilePass>(ref pass)),
            .. BitConverter.GetBytes((long)records.Count),
        ];
        return [.. list, .. BitConverter.GetBytes(XxHash3.HashToUInt64(list))];
    }

    /// <returns>False if the file ends first.</returns>
    public static bool TryRead(SafeFileHandle handle, long offset, Span<byte> target)
    {
        while (offset >= 0 && !target.IsEmpty && RandomAccess.Read(handle, target, offset) is > 0 and int count)
        {
            target = target[count..];
            offset += count;
        }
        return target.IsEmpty;
    }

    public void Read(long offset, Span<byte> target)
    {
        if (!TryRead(_handle, offset, target))
            throw Damaged();
    }

    public void Read(in TileRecord record, PieceBytes pieces)
    {
        Read(record.Offset, pieces.Resize(record.Bytes));
        if (pieces.Digest != record.Digest)
            throw Damaged();
    }

    public InputException Damaged() => new($"{Path}: this work file is damaged; remove its folder, and solve again");

    public void Dispose() => _handle.Dispose();
}
