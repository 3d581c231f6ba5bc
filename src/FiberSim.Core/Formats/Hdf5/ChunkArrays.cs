using System.Numerics;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>The two indices that find a chunk by its number. A large block of their entries is cut into pages.</summary>
internal static class ChunkArrays
{
    /// <summary>A block starts with a signature, a version and a client, and then has its header's address.</summary>
    private const int Prefix = 6, Checksum = 4, LongestHeader = 72;

    public static Func<long, ChunkPlace?> OpenFixed(Superblock file, long address)
    {
        Hdf5Cursor header = file.UpTo(address, LongestHeader).Expect("FAHD"u8).Skip(2);
        (int entryBytes, long inPage, long count) = (header.Byte(), 1L << Math.Min(header.Byte(), 62), header.Length());
        if (BodyOf(file, header.Address(), "FADB"u8) is not { } body)
            return _ => null;
        long pages = count > inPage ? (count + inPage - 1) / inPage : 0;
        return number => number >= count ? throw file.Source.Damaged("an index has fewer entries than its dataset has chunks")
            : pages == 0 ? Entry(file, body + number * entryBytes, entryBytes)
            : IsSet(file, body, number / inPage) ? PagedEntry(file, body + (pages + 7) / 8, number, inPage, entryBytes)
            : null;
    }

    /// <summary>
    /// The first entries stand in the index block. The others form groups 0, 1, …, of which group g has 2^⌊g/2⌋ data blocks
    /// with 2^⌈g/2⌉ times the fewest entries each. The index block points to the first groups' data blocks itself, and to a
    /// secondary block for each later group.
    /// </summary>
    public static Func<long, ChunkPlace?> OpenExtensible(Superblock file, long address)
    {
        Hdf5Cursor header = file.UpTo(address, LongestHeader).Expect("EAHD"u8).Skip(2);
        (int entryBytes, int offsetBytes, int inIndex) = (header.Byte(), (header.Byte() + 7) / 8, header.Byte());
        (int fewestEntries, int fewestPointers, long inPage) = (header.Byte(), header.Byte(), 1L << Math.Min(header.Byte(), 62));
        if (BodyOf(file, header.Skip(6 * file.LengthSize).Address(), "EAIB"u8) is not { } index)
            return _ => null;
        int directGroups = 2 * BitOperations.Log2((uint)fewestPointers);
        long pointers = index + inIndex * entryBytes;
        long? Pointer(long first, long number) => file.At(first + number * file.AddressSize, file.AddressSize).Address();

        return number =>
        {
            if (number < inIndex)
                return Entry(file, index + number * entryBytes, entryBytes);
            int group = BitOperations.Log2((ulong)((number - inIndex) / fewestEntries + 1));
            long inBlock = (long)fewestEntries << ((group + 1) / 2), pages = inBlock > inPage ? inBlock / inPage : 0;
            (long block, long entry) = Math.DivRem(number - inIndex - fewestEntries * ((1L << group) - 1), inBlock);
            long? data;
            if (group < directGroups)
            {
                data = Pointer(pointers, Enumerable.Range(0, group).Sum(earlier => 1L << (earlier / 2)) + block);
            }
            else
            {
                long? secondary = Pointer(pointers, 2 * (fewestPointers - 1) + group - directGroups);
                if (BodyOf(file, secondary, "EASB"u8) + offsetBytes is not { } marks
                    || (pages > 0 && !IsSet(file, marks, block * pages + entry / inPage)))
                {
                    return null;
                }
                data = Pointer(marks + ((pages + 7) / 8 << (group / 2)), block);
            }
            return BodyOf(file, data, "EADB"u8) + offsetBytes is not { } body ? null
                : pages == 0 ? Entry(file, body + entry * entryBytes, entryBytes)
                : PagedEntry(file, body, entry, inPage, entryBytes);
        };
    }

    private static long? BodyOf(Superblock file, long? block, ReadOnlySpan<byte> signature) =>
        block is null ? null : file.At(block, Prefix).Expect(signature).Skip(2).Position + file.AddressSize;

    /// <summary>Whether a page was ever written. Its mark is a bit, counted from the highest.</summary>
    private static bool IsSet(Superblock file, long marks, long page) =>
        (file.At(marks + page / 8, 1).Byte() & (0x80 >> (int)(page % 8))) != 0;

    private static ChunkPlace? Entry(Superblock file, long address, int bytes) => ChunkPlace.Read(file.At(address, bytes));

    /// <summary>Pages follow their block's checksum, and each ends in its own.</summary>
    private static ChunkPlace? PagedEntry(Superblock file, long blockEnd, long number, long inPage, int bytes) =>
        Entry(file, blockEnd + (1 + number / inPage) * Checksum + number * bytes, bytes);
}
