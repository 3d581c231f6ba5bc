namespace FiberSim.Core.Formats.Hdf5;

/// <summary>The head of an HDF5 file, which says how its structures point at each other (format specification, II.A).</summary>
/// <param name="Source">The file.</param>
/// <param name="Start">Where the superblock is. Stored addresses count from here.</param>
/// <param name="Version">0 to 3.</param>
/// <param name="AddressSize">The bytes of an address.</param>
/// <param name="LengthSize">The bytes of a length.</param>
internal sealed record Superblock(Hdf5Source Source, long Start, int Version, int AddressSize, int LengthSize)
{
    /// <summary>The signature stands at 0 or, behind a user block, at 512, 1024, 2048, …</summary>
    public static long? Find(FileStream stream)
    {
        Span<byte> found = stackalloc byte[8];
        for (long at = 0; stream.CanSeek && at + found.Length <= stream.Length; at = Math.Max(512, 2 * at))
        {
            RandomAccess.Read(stream.SafeFileHandle, found, at);
            if (found is [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A])
                return at;
        }
        return null;
    }

    public static Superblock Read(Hdf5Source source, long start)
    {
        Span<byte> head = stackalloc byte[16];
        source.ReadAt(start, head);
        int version = head[8], sizes = version < 2 ? 13 : 9;
        return head[sizes] is 2 or 4 or 8 && head[sizes + 1] is 2 or 4 or 8
            ? new Superblock(source, start, version, head[sizes], head[sizes + 1])
            : throw source.Damaged("its addresses have no usual size");
    }

    /// <summary>Reads a structure of so many bytes.</summary>
    public Hdf5Cursor At(long? address, long length)
    {
        if (address is not (>= 0 and long start) || length < 0 || length > Math.Min(Source.Length - start, Array.MaxLength))
            throw Source.Damaged("one of its structures reaches beyond the file's end");
        byte[] bytes = new byte[length];
        Source.ReadAt(start, bytes);
        return new Hdf5Cursor(this, start, bytes);
    }

    /// <summary>Reads the start of a structure whose length is not yet known.</summary>
    public Hdf5Cursor UpTo(long? address, long length) => At(address, Math.Min(length, Source.Length - (address ?? 0)));
}
