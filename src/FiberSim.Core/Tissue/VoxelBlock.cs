using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>
/// The few thousand voxels that a core works on in its cache. Sixteen neighbours in a row form a group, which holds one
/// cache line for each field. The groups of successive slices follow each other, as a ray meets them.
/// </summary>
internal sealed unsafe class VoxelBlock
{
    public const int Columns = 32, Rows = 32, Slices = 12, GroupWidth = 16;

    // The fields, as offsets in a group. A label is an integer; an axis has any length and is stale under label 0.
    public const int Label = 0, Rank = GroupWidth, OwnAxis = 2 * GroupWidth, FiberAxis = 5 * GroupWidth;
    public const int X = 0, Y = GroupWidth, Z = 2 * GroupWidth;

    // The spare line keeps the rows from competing for one set of the cache.
    public const int SliceStride = 8 * GroupWidth, RowStride = Slices * SliceStride + GroupWidth;

    /// <summary>An axis with a smaller square has no direction, as on the centre line of a radial layer.</summary>
    public const float LeastAxisSquared = 1e-9f;

    private readonly AlignedBuffer<float> _fields = new(Columns / GroupWidth * Rows * RowStride);

    /// <summary>The voxels that it holds: at most <see cref="Columns"/> × <see cref="Rows"/> × <see cref="Slices"/>.</summary>
    public VoxelRange Range { get; set; }

    /// <summary>A voxel's fields. Its place counts from the block's corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* At(int column, int row, int slice)
    {
        Checked.Index(column, Columns);
        Checked.Index(row, Rows);
        Checked.Index(slice, Slices);
        return _fields.Start
            + ((uint)column / GroupWidth * Rows + row) * RowStride + slice * SliceStride + (uint)column % GroupWidth;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LabelOf(float* voxel) => ((int*)voxel)[Label];

    /// <summary>
    /// A voxel's <see cref="OwnAxis"/> or <see cref="FiberAxis"/> as a unit vector, or zero if it has no direction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3 AxisOf(float* voxel, int field)
    {
        var axis = new Vector3(voxel[field + X], voxel[field + Y], voxel[field + Z]);
        return axis.LengthSquared() > LeastAxisSquared ? Vector3.Normalize(axis) : Vector3.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetAxis(float* voxel, int field, Vector3 axis) =>
        (voxel[field + X], voxel[field + Y], voxel[field + Z]) = (axis.X, axis.Y, axis.Z);

    /// <summary>Makes all voxels background, which any capsule outranks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear<T>() where T : unmanaged, ILanes<T>
    {
        (int columns, int rows, int slices) = (Range.Columns.Count, Range.Rows.Count, Range.Slices.Count);
        Checked.That(columns <= Columns && rows <= Rows && slices <= Slices);
        T background = T.Integer(0), lastRank = float.MaxValue;
        for (int column = 0; column < columns; column += T.Count)
        {
            for (int row = 0; row < rows; row++)
            {
                for (float* voxels = At(column, row, 0), end = voxels + slices * SliceStride; voxels < end; voxels += SliceStride)
                {
                    background.Store(voxels + Label);
                    lastRank.Store(voxels + Rank);
                }
            }
        }
    }
}
