using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Measured;

/// <summary>
/// The voxels of a label image or volume, centred on the origin, with row 0 at the largest y. They are stored with a rim
/// of one voxel, so that every voxel has all its neighbours.
/// </summary>
/// <param name="Columns">Voxels along x.</param>
/// <param name="Rows">Voxels along y.</param>
/// <param name="Slices">Voxels along z; 1 for an image.</param>
/// <param name="Spacing">A voxel's edges, in µm.</param>
internal sealed record LabelGrid(int Columns, int Rows, int Slices, Vec3 Spacing)
{
    /// <summary>The label of the rim.</summary>
    public const int Outside = -1;

    public bool IsFlat => Slices == 1;
    public double StoredCount => (Columns + 2.0) * (Rows + 2) * (IsFlat ? 1 : Slices + 2);
    public double VoxelVolume => Spacing.X * Spacing.Y * Spacing.Z;

    private int RowStride => Columns + 2;
    private int SliceStride => IsFlat ? 0 : RowStride * (Rows + 2);

    public int IndexOf(int column, int row, int slice) => (slice + 1) * SliceStride + (row + 1) * RowStride + column + 1;

    public Vec3 PositionOf(int index)
    {
        (int slice, int inSlice) = IsFlat ? (1, index) : Math.DivRem(index, SliceStride);
        (int row, int column) = Math.DivRem(inSlice, RowStride);
        return new Vec3(
            (column - (Columns + 1) / 2.0) * Spacing.X, ((Rows + 1) / 2.0 - row) * Spacing.Y,
            (slice - (Slices + 1) / 2.0) * Spacing.Z);
    }

    /// <summary>From a voxel's index to those of its neighbours: across faces only, or across edges and corners too.</summary>
    public int[] Neighbors(bool withCorners)
    {
        int[] steps = [-1, 0, 1];
        return [.. from z in IsFlat ? [0] : steps
                   from y in steps
                   from x in steps
                   where Math.Abs(x) + Math.Abs(y) + Math.Abs(z) is var away && (away == 1 || (away > 1 && withCorners))
                   select z * SliceStride + y * RowStride + x];
    }
}
