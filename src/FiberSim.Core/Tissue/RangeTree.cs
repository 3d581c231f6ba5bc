using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>
/// Finds the ranges that overlap a tile. They are sorted along a Z curve in x and y, and bounded in nested groups.
/// </summary>
internal sealed class RangeTree
{
    private const int Fan = 32;

    private readonly int[] _order;

    /// <summary>The sorted ranges, then the bounds of each <see cref="Fan"/> of them, and so on.</summary>
    private readonly List<VoxelRange[]> _levels = [];

    public RangeTree(ReadOnlySpan<VoxelRange> ranges)
    {
        _order = OrderAlongCurve(ranges);
        var level = new VoxelRange[ranges.Length];
        for (int i = 0; i < level.Length; i++)
            level[i] = ranges[_order[i]];
        _levels.Add(level);
        while (level.Length > Fan)
        {
            var above = new VoxelRange[(level.Length + Fan - 1) / Fan];
            for (int i = 0; i < level.Length; i++)
                above[i / Fan] = i % Fan == 0 ? level[i] : above[i / Fan].Union(level[i]);
            _levels.Add(level = above);
        }
    }

    /// <summary>The indices of all that overlap, in rising order.</summary>
    public List<int> Find(in VoxelRange range)
    {
        List<int> found = [];
        Visit(_levels.Count - 1, 0, range, found);
        found.Sort();
        return found;
    }

    private static int[] OrderAlongCurve(ReadOnlySpan<VoxelRange> ranges)
    {
        const int CellBits = 7;

        // Moves each of 16 bits to twice its place. The curve repeats after 2¹⁶ cells, which costs only time.
        static long Spread(IndexRange range)
        {
            long bits = ((range.First + range.End) >> (CellBits + 1)) & 0xFFFF;
            bits = (bits | (bits << 8)) & 0x00FF00FF;
            bits = (bits | (bits << 4)) & 0x0F0F0F0F;
            bits = (bits | (bits << 2)) & 0x33333333;
            return (bits | (bits << 1)) & 0x55555555;
        }

        long[] keys = new long[ranges.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = ((Spread(ranges[i].Columns) | (Spread(ranges[i].Rows) << 1)) << 32) + i;
        Array.Sort(keys);
        int[] order = new int[keys.Length];
        for (int i = 0; i < keys.Length; i++)
            order[i] = (int)keys[i];
        return order;
    }

    private void Visit(int level, int first, in VoxelRange range, List<int> found)
    {
        VoxelRange[] bounds = _levels[level];
        for (int i = first; i < Math.Min(first + Fan, bounds.Length); i++)
        {
            if (!bounds[i].Overlaps(range))
                continue;
            if (level == 0)
                found.Add(_order[i]);
            else
                Visit(level - 1, i * Fan, range, found);
        }
    }
}
