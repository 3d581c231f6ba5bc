using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>A box of voxels, which may reach beyond its grid.</summary>
internal readonly record struct VoxelRange(IndexRange Columns, IndexRange Rows, IndexRange Slices)
{
    public double Count => (double)Columns.Count * Rows.Count * Slices.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Overlaps(in VoxelRange other) =>
        Columns.Overlaps(other.Columns) & Rows.Overlaps(other.Rows) & Slices.Overlaps(other.Slices);

    public bool Contains(in VoxelRange other) =>
        Columns.Contains(other.Columns) && Rows.Contains(other.Rows) && Slices.Contains(other.Slices);

    /// <summary>A voxel's place in an array [slice, row, column] of this range.</summary>
    public int OffsetOf(int column, int row, int slice) =>
        ((slice - Slices.First) * Rows.Count + row - Rows.First) * Columns.Count + column - Columns.First;

    public VoxelRange Intersect(in VoxelRange other) =>
        new(Columns.Intersect(other.Columns), Rows.Intersect(other.Rows), Slices.Intersect(other.Slices));

    public VoxelRange Grown(int margin) => new(Columns.Grown(margin), Rows.Grown(margin), Slices.Grown(margin));

    public VoxelRange Union(in VoxelRange other) =>
        new(Columns.Union(other.Columns), Rows.Union(other.Rows), Slices.Union(other.Slices));
}
