using System.Text;

namespace FiberSim.Core.Formats.Hdf5;

/// <summary>A box of a virtual dataset, and the box of another dataset that fills it (format specification, VII).</summary>
/// <param name="File">That dataset's file; "." stands for this one.</param>
/// <param name="Dataset">Its path there.</param>
/// <param name="Source">Null for all of it.</param>
/// <param name="Target">Null for all of the virtual dataset.</param>
internal sealed record VirtualMapping(string File, string Dataset, Slab? Source, Slab? Target)
{
    public const string Unreadable = "a virtual dataset whose parts are not plain boxes of its own type";

    /// <exception cref="NotSupportedException">A part has strides, scattered points or no limit.</exception>
    public static VirtualMapping[] All(Superblock file, long? heap, long index)
    {
        if (heap is null)
            return [];
        Hdf5Cursor head = file.At(heap, 8 + file.LengthSize).Expect("GCOL"u8).Skip(4);
        Hdf5Cursor objects = file.At(heap, head.Length()).Skip(8 + file.LengthSize);
        while (objects.Number(2) != index)
            objects.Skip((objects.Skip(6).Length() + 7) / 8 * 8);
        Hdf5Cursor list = objects.Part(objects.Skip(6).Length());
        if (list.Byte() != 0)
            throw new NotSupportedException("a virtual dataset of HDF5 2");
        List<VirtualMapping> all = [];
        for (long count = list.Length(); count > 0; count--)
            all.Add(new VirtualMapping(Text(list), Text(list), Box(list), Box(list)));
        return [.. all];
    }

    /// <summary>
    /// The part of the source's box that a part of the target's box shows. Axes of size 1 may differ between them.
    /// </summary>
    public static Slab Translate(Slab part, Slab target, Slab source)
    {
        int[] from = LongAxes(target), to = LongAxes(source);
        if (!from.Select(axis => target.Count[axis]).SequenceEqual(to.Select(axis => source.Count[axis])))
            throw new NotSupportedException(Unreadable);
        return from.Zip(to).Aggregate(source, (slab, axes) =>
            slab.Along(axes.Second, source.Start[axes.Second] + part.Start[axes.First] - target.Start[axes.First],
                part.Count[axes.First]));
    }

    private static int[] LongAxes(Slab slab) => [.. Enumerable.Range(0, slab.Count.Length).Where(axis => slab.Count[axis] != 1)];

    private static string Text(Hdf5Cursor list) =>
        Encoding.UTF8.GetString(list.Bytes(list.Copy().Bytes(list.Left).IndexOf((byte)0) + 1)).TrimEnd('\0');

    private static Slab? Box(Hdf5Cursor list)
    {
        const int Hyperslab = 2, Everything = 3;
        (long kind, long version) = (list.Number(4), list.Number(4));
        if (kind == Everything)
        {
            list.Skip(8);
            return null;
        }
        if (kind != Hyperslab)
            throw new NotSupportedException(Unreadable);
        bool isRegular = version > 1 && (list.Byte() & 1) != 0;
        int size = version switch { 1 => 4, 2 => 8, _ => list.Byte() };
        int rank = (int)list.Skip(version switch { 1 => 8, 2 => 4, _ => 0 }).Number(4);
        long[] Numbers(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => list.NumberOrNone(size) ?? throw new NotSupportedException(Unreadable))];

        if (isRegular)
        {
            // Each axis has a start, a stride, a count of blocks and their size.
            long[][] axes = [.. Numbers(4 * rank).Chunk(4)];
            return axes.All(axis => axis[2] == 1 || axis[1] == axis[3])
                ? new Slab([.. axes.Select(axis => axis[0])], [.. axes.Select(axis => axis[2] * axis[3])])
                : throw new NotSupportedException(Unreadable);
        }
        long[] start = list.Number(size) == 1 ? Numbers(rank) : throw new NotSupportedException(Unreadable);
        return new Slab(start, [.. Numbers(rank).Zip(start, (last, first) => last - first + 1)]);
    }
}
