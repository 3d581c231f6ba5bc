using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// Consecutive slices through which no view's ray changes its column or row. Within a run each pile of voxels belongs to
/// one ray of each view, so the piles can be worked through in any order.
/// </summary>
/// <param name="Slices">At most a block's.</param>
/// <param name="ColumnShifts">For each view, the column of a ray's voxels minus its column in the middle plane.</param>
/// <param name="RowShifts">The same for the rows.</param>
internal sealed record SliceRun(IndexRange Slices, int[] ColumnShifts, int[] RowShifts)
{
    public static List<SliceRun> Plan(int slices, IReadOnlyList<Beam> views)
    {
        List<SliceRun> runs = [];
        for (int slice = 0; slice < slices; slice++)
        {
            SliceRun next = At(slice, slices, views);
            if (runs is [.., var last] && last.Continues(next))
                runs[^1] = last with { Slices = last.Slices.Union(next.Slices) };
            else
                runs.Add(next);
        }
        return runs;
    }

    /// <summary>The run of one slice. A ray takes the voxel that it is in at the slice's middle.</summary>
    public static SliceRun At(int slice, int slices, IReadOnlyList<Beam> views)
    {
        var run = new SliceRun(new IndexRange(slice, slice + 1), new int[views.Count], new int[views.Count]);
        double height = slice + 0.5 - slices / 2.0;
        for (int view = 0; view < views.Count; view++)
        {
            Vec3 ray = views[view].Ray;
            run.ColumnShifts[view] = (int)Math.Floor(0.5 + height * ray.X / ray.Z);
            run.RowShifts[view] = -(int)Math.Floor(0.5 + height * ray.Y / ray.Z);
        }
        return run;
    }

    /// <summary>The voxels of this run that a tile's rays meet in any view, and those straight under the tile.</summary>
    public VoxelRange VoxelsFor(Window tile)
    {
        (IndexRange columns, IndexRange rows) = tile;
        for (int view = 0; view < ColumnShifts.Length; view++)
        {
            (columns, rows) =
                (columns.Union(tile.Columns.Shifted(ColumnShifts[view])), rows.Union(tile.Rows.Shifted(RowShifts[view])));
        }
        return new VoxelRange(columns, rows, Slices);
    }

    /// <summary>Whether any of those lies in a block. Steep views leave gaps between them.</summary>
    public bool Needs(in VoxelRange block, Window tile)
    {
        bool isNeeded = block.Columns.Overlaps(tile.Columns) && block.Rows.Overlaps(tile.Rows);
        for (int view = 0; !isNeeded && view < ColumnShifts.Length; view++)
        {
            isNeeded = block.Columns.Overlaps(tile.Columns.Shifted(ColumnShifts[view]))
                && block.Rows.Overlaps(tile.Rows.Shifted(RowShifts[view]));
        }
        return isNeeded;
    }

    private bool Continues(SliceRun next) =>
        Slices.Count < VoxelBlock.Slices && ColumnShifts.AsSpan().SequenceEqual(next.ColumnShifts)
            && RowShifts.AsSpan().SequenceEqual(next.RowShifts);
}
