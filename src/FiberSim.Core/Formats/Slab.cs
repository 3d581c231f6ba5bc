namespace FiberSim.Core.Formats;

/// <summary>A box of elements in an array of any rank.</summary>
internal sealed record Slab(long[] Start, long[] Count)
{
    public long Length => Count.Aggregate(1L, (product, count) => product * count);

    public static Slab All(long[] shape) => new(new long[shape.Length], shape);

    /// <summary>This slab with another range on one axis.</summary>
    public Slab Along(int axis, long start, long count)
    {
        var slab = new Slab([.. Start], [.. Count]);
        (slab.Start[axis], slab.Count[axis]) = (start, count);
        return slab;
    }

    public Slab Intersect(Slab other)
    {
        var common = new Slab(new long[Start.Length], new long[Start.Length]);
        for (int axis = 0; axis < Start.Length; axis++)
        {
            common.Start[axis] = Math.Max(Start[axis], other.Start[axis]);
            long end = Math.Min(Start[axis] + Count[axis], other.Start[axis] + other.Count[axis]);
            common.Count[axis] = Math.Max(0, end - common.Start[axis]);
        }
        return common;
    }

    /// <summary>The coordinates of the slab's nth element.</summary>
    public long[] CoordinatesOf(long element)
    {
        long[] coordinates = new long[Start.Length];
        for (int axis = Start.Length - 1; axis >= 0; axis--)
        {
            (element, long along) = Math.DivRem(element, Count[axis]);
            coordinates[axis] = Start[axis] + along;
        }
        return coordinates;
    }

    /// <summary>Cuts the slab, in storage order, into pieces of at most so many elements.</summary>
    public IEnumerable<Slab> Pieces(long mostElements)
    {
        if (Length <= mostElements)
        {
            if (Length > 0)
                yield return this;
            yield break;
        }
        int axis = Array.FindIndex(Count, count => count > 1);
        long step = Math.Max(1, mostElements / (Length / Count[axis]));
        for (long done = 0; done < Count[axis]; done += step)
        {
            foreach (Slab piece in Along(axis, Start[axis] + done, Math.Min(step, Count[axis] - done)).Pieces(mostElements))
                yield return piece;
        }
    }

    /// <summary>
    /// The longest runs of this slab that are contiguous in both of two slabs around it, with their offsets there.
    /// </summary>
    public IEnumerable<(long InFirst, long InSecond, int Length)> Runs(Slab first, Slab second)
    {
        long length = Length, run = 1;
        int outerAxes = Count.Length;
        while (outerAxes > 0)
        {
            run *= Count[--outerAxes];
            if (Count[outerAxes] != first.Count[outerAxes] || Count[outerAxes] != second.Count[outerAxes])
                break;
        }
        long[] at = [.. Start];
        for (long done = 0; done < length; done += run)
        {
            yield return (first.OffsetOf(at), second.OffsetOf(at), checked((int)run));
            for (int axis = outerAxes - 1; axis >= 0 && ++at[axis] == Start[axis] + Count[axis]; axis--)
                at[axis] = Start[axis];
        }
    }

    /// <summary>The position of an element among the slab's, in storage order.</summary>
    public long OffsetOf(long[] coordinates)
    {
        long offset = 0;
        for (int axis = 0; axis < Start.Length; axis++)
            offset = offset * Count[axis] + coordinates[axis] - Start[axis];
        return offset;
    }
}
