using System.Numerics;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>The two B-trees that find a chunk by its coordinates (format specification, III.A.1 and III.A.2).</summary>
internal static class ChunkTrees
{
    private const int LongestHeader = 40, Prefix = 6, Checksum = 4;

    /// <summary>In a tree of version 1, each child follows a key: a size, a mask and the corner of its first chunk.</summary>
    public static ChunkPlace? FindInOld(Superblock file, long? node, long[] corner)
    {
        int keyBytes = 8 + sizeof(long) * (corner.Length + 1), entryBytes = keyBytes + file.AddressSize;
        for (int above = int.MaxValue; ;)
        {
            Hdf5Cursor head = file.At(node, 8).Expect("TREE\u0001"u8);
            (int level, int count) = (head.Byte(), (int)head.Number(2));
            above = level < above ? level : throw file.Source.Damaged("a tree of chunks forms a loop");
            Hdf5Cursor entries = file.At(head.Position + 2 * file.AddressSize, (long)count * entryBytes);
            (int before, bool isFound) = Search(entries, count, entryBytes, 8, corner);
            if (!isFound && (level == 0 || before == 0))
                return null;
            entries.Skip((isFound ? before : before - 1) * entryBytes);
            (long size, uint mask) = (entries.Number(4), (uint)entries.Number(4));
            node = entries.Skip(keyBytes - 8).Address();
            if (level == 0)
                return node is { } address ? new ChunkPlace(address, size, mask) : null;
        }
    }

    /// <summary>In version 2, a node has records, which end in their chunk's coordinates, and then children.</summary>
    public static Func<long[], ChunkPlace?> Open(Superblock file, long address)
    {
        Hdf5Cursor header = file.UpTo(address, LongestHeader).Expect("BTHD"u8).Skip(2);
        (long nodeBytes, int recordBytes, int depth) = (header.Number(4), (int)header.Number(2), (int)header.Number(2));
        (long? root, int inRoot) = (header.Skip(2).Address(), (int)header.Number(2));

        // A pointer to a child counts that child's records and, above the lowest nodes, all records below it. Each count has
        // the bytes that its largest possible value needs.
        static int BytesFor(long largest) => BitOperations.Log2((ulong)largest) / 8 + 1;
        long room = nodeBytes - Prefix - Checksum, below = room / recordBytes;
        int countBytes = BytesFor(below);
        int[] pointerBytes = new int[depth + 1];
        for (int level = 1; level <= depth; level++)
        {
            pointerBytes[level] = file.AddressSize + countBytes + (level > 1 ? BytesFor(below) : 0);
            long records = (room - pointerBytes[level]) / (recordBytes + pointerBytes[level]);
            below = (records + 1) * below + records;
        }

        return chunk =>
        {
            (long? node, int count, int placeBytes) = (root, inRoot, recordBytes - sizeof(long) * chunk.Length);
            for (int level = depth; level >= 0 && node is not null; level--)
            {
                Hdf5Cursor records = file.At(node, Prefix + (long)count * recordBytes + (count + 1L) * pointerBytes[level])
                    .Expect(level == 0 ? "BTLF"u8 : "BTIN"u8).Skip(2);
                (int before, bool isFound) = Search(records, count, recordBytes, placeBytes, chunk);
                if (isFound)
                    return ChunkPlace.Read(records.Skip(before * recordBytes).Part(placeBytes));
                if (level > 0)
                {
                    records.Skip(count * recordBytes + before * pointerBytes[level]);
                    (node, count) = (records.Address(), (int)records.Number(countBytes));
                }
            }
            return null;
        };
    }

    /// <summary>How many of the sorted entries come before these coordinates, and whether the next one has them.</summary>
    private static (int Before, bool IsFound) Search(Hdf5Cursor entries, int count, int entryBytes, int keyAt, long[] wanted)
    {
        (int low, int high) = (0, count);
        while (low < high)
        {
            int middle = (low + high) / 2, order = 0;
            Hdf5Cursor key = entries.Copy().Skip((long)middle * entryBytes + keyAt);
            for (int axis = 0; axis < wanted.Length && order == 0; axis++)
                order = key.Number(sizeof(long)).CompareTo(wanted[axis]);
            if (order == 0)
                return (middle, true);
            (low, high) = order < 0 ? (middle + 1, high) : (low, middle);
        }
        return (low, false);
    }
}
