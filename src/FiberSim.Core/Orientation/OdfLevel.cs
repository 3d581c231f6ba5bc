using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>The orientation distributions of one level of detail. All arrays start with [slice, row, column].</summary>
public sealed class OdfLevel
{
    internal OdfLevel(OdfGrid grid, int degree, IndexRange? rows = null)
    {
        (Grid, Degree, Rows, Terms) = (grid, degree, rows ?? grid.AllRows, SphericalHarmonics.CountOf(degree));
        double blocks = (double)grid.Slices * Rows.Count * grid.Columns;
        Coefficients = MemoryBudget.Allocate<float>(blocks * Terms, $"level {grid.Level} of the odf", "raise `block`");
        Counts = new double[(int)blocks];
        Distances = new float[(int)blocks];
        FilledChildren = new byte[(int)blocks];
    }

    /// <summary>The blocks.</summary>
    public OdfGrid Grid { get; }

    /// <summary>The highest degree of the harmonics.</summary>
    public int Degree { get; }

    /// <summary>[…, coefficient] in MRtrix3's basis and order. They are sums over the axes, and 0 in an empty block.</summary>
    public float[] Coefficients { get; }

    /// <summary>The pixels in each block, or its fibers' volume in µm³.</summary>
    public double[] Counts { get; }

    /// <summary>
    /// The threshold from which on a block stands for all below it: the largest L2 distance between the normalised
    /// coefficients of a parent and its child anywhere in its branch. It is 0 at the finest level.
    /// </summary>
    public float[] Distances { get; }

    /// <summary>[…, peak, xyz], highest first: axes as long as the density there, in 1/sr. NaN is no peak.</summary>
    public float[] Peaks { get; internal set; } = [];

    /// <summary>The rows that are held: all, or a band of a level that is streamed.</summary>
    internal IndexRange Rows { get; }

    /// <summary>How many blocks of the finer level each one sums.</summary>
    internal byte[] FilledChildren { get; }

    internal int Terms { get; }
    internal int BlockCount => Counts.Length;
    internal Span<float> this[int block] => Coefficients.AsSpan(block * Terms, Terms);

    internal int IndexOf(int slice, int row, int column) => (slice * Rows.Count + row - Rows.First) * Grid.Columns + column;

    internal (int Slice, int Row, int Column) PlaceOf(int block) =>
        (block / Grid.Columns / Rows.Count, block / Grid.Columns % Rows.Count + Rows.First, block % Grid.Columns);

    internal Box BoxOf(int block)
    {
        (int slice, int row, int column) = PlaceOf(block);
        return Grid.BoxOf(slice, row, column);
    }

    internal bool IsEmpty(int block) => !(Coefficients[block * Terms] > 0);

    /// <summary>The next level, by summing coefficients (Hänel et al. 2017, eq. 8). A band must start at an even row.</summary>
    internal OdfLevel Coarser(RunContext context)
    {
        var parents = new OdfLevel(Grid.Coarser(), Degree, IndexRange.OfCount(Rows.First / 2, (Rows.Count + 1) / 2));
        parents.ForEachBlock(context, () => parent => parents.Gather(parent, this));
        return parents;
    }

    /// <summary>This level and all coarser ones, up to that of a single block.</summary>
    internal List<OdfLevel> Pyramid(RunContext context)
    {
        List<OdfLevel> levels = [this];
        while (levels[^1].BlockCount > 1)
            levels.Add(levels[^1].Coarser(context));
        return levels;
    }

    /// <summary>Visits all blocks in parallel, with one visitor for each thread.</summary>
    internal void ForEachBlock(RunContext context, Func<Action<int>> createVisitor)
    {
        const int AtOnce = 128;
        context.For((BlockCount + AtOnce - 1) / AtOnce, createVisitor, (group, visit) =>
        {
            for (int block = group * AtOnce; block < Math.Min(BlockCount, (group + 1) * AtOnce); block++)
                visit(block);
        });
    }

    /// <summary>Lists the up to eight blocks of the finer level that lie in one of this level and are not empty.</summary>
    internal Span<int> ChildrenOf(int parent, OdfLevel finer, Span<int> room)
    {
        (int slice, int row, int column) = PlaceOf(parent);
        int count = 0;
        for (int corner = 0; corner < 8; corner++)
        {
            int z = 2 * slice + (corner >> 2), y = 2 * row + (corner >> 1 & 1), x = 2 * column + (corner & 1);
            if (z < finer.Grid.Slices && y < finer.Rows.End && x < finer.Grid.Columns && !finer.IsEmpty(finer.IndexOf(z, y, x)))
                room[count++] = finer.IndexOf(z, y, x);
        }
        return room[..count];
    }

    /// <summary>Copies this band into its place in the whole level.</summary>
    internal void CopyTo(OdfLevel whole)
    {
        int length = Rows.Count * Grid.Columns, peakValues = Peaks.Length / BlockCount;
        if (whole.Peaks.Length < whole.BlockCount * peakValues)
            whole.Peaks = new float[whole.BlockCount * peakValues];
        for (int slice = 0; slice < Grid.Slices; slice++)
        {
            int from = slice * length, to = whole.IndexOf(slice, Rows.First, 0);
            Array.Copy(Coefficients, from * Terms, whole.Coefficients, to * Terms, length * Terms);
            Array.Copy(Peaks, from * peakValues, whole.Peaks, to * peakValues, length * peakValues);
            Array.Copy(Counts, from, whole.Counts, to, length);
            Array.Copy(Distances, from, whole.Distances, to, length);
            Array.Copy(FilledChildren, from, whole.FilledChildren, to, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int parent, OdfLevel finer)
    {
        Span<int> children = ChildrenOf(parent, finer, stackalloc int[8]);
        FilledChildren[parent] = (byte)children.Length;
        Span<float> sum = this[parent];
        foreach (int child in children)
        {
            Span<float> addend = finer[child];
            for (int i = 0; i < sum.Length; i++)
                sum[i] += addend[i];
            Counts[parent] += finer.Counts[child];
        }
        foreach (int child in children)
        {
            Distances[parent] =
                Math.Max(Distances[parent], Math.Max(finer.Distances[child], Similarity.Distance(sum, finer[child])));
        }
    }
}
