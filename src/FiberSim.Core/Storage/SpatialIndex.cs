using System.Runtime.InteropServices;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>The group <c>index</c> of a large fibers file, which tells the rows of <c>points</c> that lie near a box.</summary>
internal sealed class SpatialIndex
{
    public const string Group = "index/";

    private const string Runs = Group + "runs", Bounds = Group + "run_bounds", Leaves = Group + "leaf_bounds";

    private readonly RunBounds[] _leaves;
    private readonly Func<int, RunLeaf> _readLeaf;

    private SpatialIndex(long runCount, RunBounds[] leaves, Func<int, RunLeaf> readLeaf)
    {
        (RunCount, _leaves, _readLeaf) = (runCount, leaves, readLeaf);
        Whole = leaves.Aggregate(Box.Empty, (all, leaf) => all.Union(leaf.Box));
    }

    public long RunCount { get; }

    /// <summary>Holds all fibers, and may be larger than they are by the rounding of single precision.</summary>
    public Box Whole { get; }

    /// <summary>Null if the file has none, or one of other shapes.</summary>
    public static SpatialIndex? Open(Hdf5Reader file)
    {
        if (!file.Has(Group[..^1]) || file.Find(Runs) is not { Shape: [> 0 and var count, 3] } runs
            || file.Find(Bounds) is not { Shape: [_, 6] } bounds || file.Find(Leaves) is not { Shape: [_, 6] } leaves
            || bounds.Shape[0] != count || leaves.Shape[0] != LeavesFor(count))
        {
            return null;
        }
        return new SpatialIndex(count, MemoryMarshal.Cast<float, RunBounds>(leaves.ReadAll<float>()).ToArray(), index =>
        {
            long first = (long)index * RunLeaf.Size, size = Math.Min(RunLeaf.Size, count - first);
            var leaf = new RunLeaf(new FiberRun[size], new RunBounds[size]);
            runs.Read(runs.All.Along(0, first, size), MemoryMarshal.Cast<FiberRun, long>(leaf.Runs.AsSpan()));
            bounds.Read(bounds.All.Along(0, first, size), MemoryMarshal.Cast<RunBounds, float>(leaf.Bounds.AsSpan()));
            return leaf;
        });
    }

    /// <summary>An index in memory, for a file that has none.</summary>
    public static SpatialIndex Build(Action<RunSorter> addFibers)
    {
        List<RunLeaf> leaves = [];
        var sorter = new RunSorter(leaves.Add);
        addFibers(sorter);
        sorter.Flush();
        return new SpatialIndex(
            leaves.Sum(leaf => (long)leaf.Runs.Length), [.. leaves.Select(leaf => leaf.Whole)], index => leaves[index]);
    }

    /// <summary>Declares the datasets, which the sorter fills once the file has begun.</summary>
    public static RunSorter Reserve(Hdf5Writer file, long runCount)
    {
        Hdf5Slot runs = file.Reserve(Runs, NumberType.Of<long>(), [runCount, 3], Units.None);
        Hdf5Slot bounds = file.Reserve(Bounds, NumberType.Of<float>(), [runCount, 6], Units.Micrometers);
        Hdf5Slot leaves = file.Reserve(Leaves, NumberType.Of<float>(), [LeavesFor(runCount), 6], Units.Micrometers);
        runs.Set("columns", "fiber, first point, points");
        long written = 0;
        return new RunSorter(leaf =>
        {
            runs.Write<long>(3 * RunLeaf.Size * written, MemoryMarshal.Cast<FiberRun, long>(leaf.Runs));
            bounds.Write<float>(6 * RunLeaf.Size * written, MemoryMarshal.Cast<RunBounds, float>(leaf.Bounds));
            leaves.Write<float>(6 * written++, MemoryMarshal.Cast<RunBounds, float>([leaf.Whole]));
        });
    }

    /// <summary>The runs that may reach a box if their radii are multiplied by a scale, in the model's order.</summary>
    public List<(FiberRun Run, RunBounds Bounds)> Find(Box box, double radiusScale)
    {
        // No radius exceeds half the shortest edge of the box that holds it.
        bool IsNear(Box bounds) => box.Overlaps(radiusScale <= 1
            ? bounds
            : bounds.Grown((radiusScale - 1) / 2 * Math.Min(bounds.Size.Z, Math.Min(bounds.Size.X, bounds.Size.Y))));

        List<(FiberRun Run, RunBounds Bounds)> found = [];
        for (int index = 0; index < _leaves.Length; index++)
        {
            if (!IsNear(_leaves[index].Box))
                continue;
            RunLeaf leaf = _readLeaf(index);
            for (int run = 0; run < leaf.Runs.Length; run++)
            {
                if (IsNear(leaf.Bounds[run].Box))
                    found.Add((leaf.Runs[run], leaf.Bounds[run]));
            }
        }
        found.Sort((a, b) => a.Run.FirstPoint.CompareTo(b.Run.FirstPoint));
        return found;
    }

    public bool Reaches(Box box) => Array.Exists(_leaves, leaf => leaf.Box.Overlaps(box));

    /// <summary>The share of the runs above and below a box, if those of each leaf lay evenly in its own.</summary>
    public double ShareIn(Box box)
    {
        double leaves = 0;
        foreach (RunBounds leaf in _leaves)
        {
            double width = Math.Min(leaf.HighX, box.High.X) - Math.Max(leaf.LowX, box.Low.X);
            double height = Math.Min(leaf.HighY, box.High.Y) - Math.Max(leaf.LowY, box.Low.Y);
            leaves += width > 0 && height > 0 ? width / (leaf.HighX - leaf.LowX) * height / (leaf.HighY - leaf.LowY) : 0;
        }
        return leaves / _leaves.Length;
    }

    /// <summary>Runs from all over the model.</summary>
    public IEnumerable<(FiberRun Run, RunBounds Bounds)> Sample(int count)
    {
        for (int sample = 0; sample < count; sample++)
        {
            RunLeaf leaf = _readLeaf((int)((long)sample * _leaves.Length / count));
            yield return (leaf.Runs[sample % leaf.Runs.Length], leaf.Bounds[sample % leaf.Runs.Length]);
        }
    }

    private static long LeavesFor(long runs) => (runs + RunLeaf.Size - 1) / RunLeaf.Size;
}
