using System.Text;
using FiberSim.Core.Files;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>
/// Changes a text attribute of the root in a file that PureHDF has finished. The attribute itself holds only the text's
/// length and its place in a global heap (format specification, III.E), so a new heap at the file's end can take any text.
/// </summary>
internal static class LateAttribute
{
    private const int SmallestHeap = 4096, HeapHead = 16, ObjectHead = 16;

    // The fields of a superblock of version 2 or 3 whose addresses have 8 bytes.
    private const int EndOfFileAt = 28, RootAt = 36, SuperblockChecksumAt = 44;

    public static void Replace(OutputFile output, string name, string text)
    {
        output.Stream.Flush();
        Superblock file = Superblock.Read(new Hdf5Source(output.Name, output.Stream), 0);
        if (file is not { Version: 2 or 3, AddressSize: 8, LengthSize: 8 })
            throw new InvalidOperationException("The superblock is not that of PureHDF's writer.");
        long root = file.At(RootAt, 8).Number(8), heapAt = file.At(EndOfFileAt, 8).Number(8);
        var header = new ObjectHeader(file, root);
        long valueAt = header.All(MessageType.Attribute).Select(attribute => ValueAt(attribute, name)).OfType<long>().Single();

        byte[] utf8 = Encoding.UTF8.GetBytes(text), heap = HeapWith(utf8);
        output.WriteAt(heapAt, heap);
        output.WriteAt(valueAt, [.. BitConverter.GetBytes(utf8.Length), .. BitConverter.GetBytes(heapAt), 1, 0, 0, 0]);
        output.WriteAt(EndOfFileAt, BitConverter.GetBytes(heapAt + heap.Length));
        foreach ((long start, long end) in new[] { (root, header.FirstBlockEnd), (0, SuperblockChecksumAt) })
            output.WriteAt(end, BitConverter.GetBytes(Lookup3.Of(file.At(start, end - start).Bytes(end - start))));
    }

    /// <summary>Where an attribute message of version 3 has its value, if it has this name (IV.A.2.m).</summary>
    private static long? ValueAt(Hdf5Cursor attribute, string name)
    {
        long nameBytes = attribute.Expect([3]).Skip(1).Number(2), typeAndSpaceBytes = attribute.Number(2) + attribute.Number(2);
        return Encoding.UTF8.GetString(attribute.Skip(1).Bytes(nameBytes)[..^1]) == name
            ? attribute.Skip(typeAndSpaceBytes).Position
            : null;
    }

    /// <summary>The text is object 1, padded to 8 bytes. Object 0 follows and stands for the rest, with its own head.</summary>
    private static byte[] HeapWith(byte[] text)
    {
        int freeAt = HeapHead + ObjectHead + (text.Length + 7) / 8 * 8;
        byte[] heap = new byte[Math.Max(SmallestHeap, freeAt + ObjectHead)];
        "GCOL\u0001"u8.CopyTo(heap);
        BitConverter.TryWriteBytes(heap.AsSpan(8), (long)heap.Length);
        heap[HeapHead] = 1;
        BitConverter.TryWriteBytes(heap.AsSpan(HeapHead + 8), (long)text.Length);
        text.CopyTo(heap, HeapHead + ObjectHead);
        BitConverter.TryWriteBytes(heap.AsSpan(freeAt + 8), (long)heap.Length - freeAt);
        return heap;
    }
}
