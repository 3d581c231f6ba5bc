using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// Successive runs that one block after another passes through, so that its rays stay in the cache. From run to run the
/// blocks step back as far as any ray moves. A ray can thus only move on to a block that comes later, and meets its voxels
/// in their order.
/// </summary>
internal sealed class RunStack
{
    private const int MostSkew = 12;

    private readonly List<SliceRun> _runs = [];
    private readonly List<int> _skews = [];

    public int Count => _runs.Count;

    /// <summary>How far the blocks have stepped back in the last run, in both columns and rows.</summary>
    public int Skew => _skews[^1];

    public IndexRange Slices => _runs[0].Slices.Union(_runs[^1].Slices);

    public (SliceRun Run, int Skew) this[int index] => (_runs[index], _skews[index]);

    public static List<RunStack> Plan(List<SliceRun> runs, int mostSlices)
    {
        List<RunStack> stacks = [];
        foreach (SliceRun run in runs)
        {
            if (stacks is not [.., var last] || !last.TryAdd(run, mostSlices))
                stacks.Add(new RunStack { _runs = { run }, _skews = { 0 } });
        }
        return stacks;
    }

    public VoxelRange VoxelsFor(Window tile) => _runs[0].VoxelsFor(tile).Union(_runs[^1].VoxelsFor(tile));

    private bool TryAdd(SliceRun run, int mostSlices)
    {
        (SliceRun last, int step) = (_runs[^1], 0);
        for (int view = 0; view < run.RowShifts.Length; view++)
        {
            step = Math.Max(step, Math.Abs(run.ColumnShifts[view] - last.ColumnShifts[view]));
            step = Math.Max(step, Math.Abs(run.RowShifts[view] - last.RowShifts[view]));
        }
        if (Skew + step > MostSkew || Slices.Count + run.Slices.Count > mostSlices)
            return false;
        _skews.Add(Skew + step);
        _runs.Add(run);
        return true;
    }
}
