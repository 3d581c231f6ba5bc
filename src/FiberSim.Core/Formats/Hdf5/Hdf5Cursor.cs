using System.Buffers.Binary;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>Reads the little-endian fields of one of a file's structures, one after another.</summary>
/// <param name="file">The file.</param>
/// <param name="start">Where the structure starts in it.</param>
/// <param name="bytes">The structure.</param>
internal sealed class Hdf5Cursor(Superblock file, long start, ReadOnlyMemory<byte> bytes)
{
    private int _at;

    /// <summary>Where the next field is in the file.</summary>
    public long Position => start + _at;

    public int Left => bytes.Length - _at;

    public ReadOnlySpan<byte> Bytes(long count) => Take(count).Span;

    public Hdf5Cursor Part(long count) => new(file, Position, Take(count));

    /// <summary>A cursor of its own over the bytes that are left.</summary>
    public Hdf5Cursor Copy() => new(file, Position, bytes[_at..]);

    public Hdf5Cursor Skip(long count)
    {
        Take(count);
        return this;
    }

    public Hdf5Cursor Expect(ReadOnlySpan<byte> signature) => Bytes(signature.Length).SequenceEqual(signature)
        ? this
        : throw file.Source.Damaged($"the structure at byte {start} lacks its signature");

    public int Byte() => Bytes(1)[0];

    /// <summary>An unsigned number of up to 8 bytes.</summary>
    public long Number(int size)
    {
        Span<byte> wide = stackalloc byte[sizeof(long)];
        Bytes(size).CopyTo(wide);
        return BinaryPrimitives.ReadInt64LittleEndian(wide);
    }

    public long Length() => Number(file.LengthSize);

    /// <summary>Null where all bits are set, which stands for no address or no limit.</summary>
    public long? NumberOrNone(int size) => Number(size) is var number && number != -1L >>> (64 - 8 * size) ? number : null;

    /// <summary>A place in the file, counted from its first byte.</summary>
    public long? Address() => file.Start + NumberOrNone(file.AddressSize);

    private ReadOnlyMemory<byte> Take(long count)
    {
        if (count < 0 || count > Left)
            throw file.Source.Damaged($"the structure at byte {start} ends early");
        _at += (int)count;
        return bytes.Slice(_at - (int)count, (int)count);
    }
}
