namespace FiberSim.Core.Formats.Images;

/// <summary>Stored arrays that are read through others, without a copy.</summary>
internal static class ArrayViews
{
    /// <summary>One entry of an axis, which stays with a size of 1.</summary>
    public static StoredArray Picking(this StoredArray array, int axis, long index) => array with
    {
        Shape = Slab.All(array.Shape).Along(axis, 0, 1).Count,
        Read = (slab, values) => array.Read(slab.Along(axis, index, 1), values),
    };

    /// <summary>With a further axis of size 1.</summary>
    public static StoredArray Expanded(this StoredArray array, int axis)
    {
        long[] Without(long[] all) => [.. all[..axis], .. all[(axis + 1)..]];
        return array with
        {
            Shape = [.. array.Shape[..axis], 1, .. array.Shape[axis..]],
            Read = (slab, values) => array.Read(new Slab(Without(slab.Start), Without(slab.Count)), values),
        };
    }

    /// <summary>With one axis running the other way.</summary>
    public static StoredArray Reversed(this StoredArray array, int axis) => array with
    {
        Read = (slab, values) =>
        {
            array.Read(slab.Along(axis, array.Shape[axis] - slab.Start[axis] - slab.Count[axis], slab.Count[axis]), values);
            int inner = (int)Slab.All(slab.Count[(axis + 1)..]).Length, block = inner * (int)slab.Count[axis];
            for (int start = 0, length = (int)slab.Length; start < length; start += block)
            {
                // Reversing a block reverses its entries too, which the second step undoes.
                values.Slice(start, block).Reverse();
                for (int entry = start; inner > 1 && entry < start + block; entry += inner)
                    values.Slice(entry, inner).Reverse();
            }
        },
    };

    /// <summary>With each value changed.</summary>
    public static StoredArray Select(this StoredArray array, Func<float, float> change) => array with
    {
        Read = (slab, values) =>
        {
            array.Read(slab, values);
            foreach (ref float value in values[..(int)slab.Length])
                value = change(value);
        },
    };

    /// <summary>A painted mask: 0 only where all its colours are 0, or where it is transparent.</summary>
    public static StoredArray Painted(IEnumerable<StoredArray> colors, StoredArray? alpha)
    {
        StoredArray any = colors.Aggregate((first, next) => Combined(first, next, Math.Max));
        return alpha is null ? any : Combined(any, alpha, Math.Min);
    }

    private static StoredArray Combined(StoredArray first, StoredArray second, Func<float, float, float> combine) => first with
    {
        Read = (slab, values) =>
        {
            float[] others = new float[slab.Length];
            first.Read(slab, values);
            second.Read(slab, others);
            for (int at = 0; at < others.Length; at++)
                values[at] = combine(values[at], others[at]);
        },
    };
}
