using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>The parts of a large model that threads are working on. Each reaches through the whole section.</summary>
/// <param name="grid">The section.</param>
/// <param name="read">Gives a tissue that holds at least the fibers in some voxels.</param>
/// <param name="kept">How many pages stay in memory.</param>
internal sealed class TissuePages(VoxelGrid grid, Func<VoxelRange, FiberTissue> read, int kept)
{
    /// <summary>In voxels. Small ranges are widened to this, since their neighbours come next.</summary>
    private const int LeastEdge = 128;

    private readonly List<(VoxelRange Range, FiberTissue Tissue)> _recent = [];

    public FiberTissue Holding(VoxelRange range)
    {
        static IndexRange Widened(IndexRange indices) => indices.Grown(Math.Max(1, (LeastEdge - indices.Count) / 2));

        lock (_recent)
        {
            if (_recent.FindLastIndex(page => page.Range.Contains(range)) is >= 0 and int found)
            {
                _recent.Add(_recent[found]);
                _recent.RemoveAt(found);
                return _recent[^1].Tissue;
            }
        }
        var wider = new VoxelRange(Widened(range.Columns), Widened(range.Rows), range.Slices.Union(grid.All.Slices.Grown(2)));
        FiberTissue tissue = read(wider);
        lock (_recent)
        {
            _recent.Add((wider, tissue));
            _recent.RemoveRange(0, Math.Max(0, _recent.Count - kept));
        }
        return tissue;
    }
}
