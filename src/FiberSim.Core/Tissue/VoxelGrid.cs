using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>
/// Cubic voxels in the order of a picture: column 0 has the smallest x, row 0 the largest y, slice 0 the smallest z.
/// </summary>
/// <param name="Low">The corner with the smallest coordinates, in µm.</param>
/// <param name="VoxelSize">The edge of a voxel, in µm.</param>
/// <param name="Columns">Voxels along x.</param>
/// <param name="Rows">Voxels along y.</param>
/// <param name="Slices">Voxels along z.</param>
internal sealed record VoxelGrid(Vec3 Low, double VoxelSize, int Columns, int Rows, int Slices)
{
    /// <summary>The most voxels along x or y: 10 cm at 0.01 µm. With all margins an index still fits 32 bits.</summary>
    public const int WidestSide = 10_000_000;

    public const int MostSlices = 1_000_000;

    public double Count => (double)Columns * Rows * Slices;
    public double Thickness => Tidy(Slices * VoxelSize);
    public Box Bounds =>
        new(Low, new Vec3(Tidy(Low.X + Columns * VoxelSize), Tidy(Low.Y + Rows * VoxelSize), Tidy(Low.Z + Thickness)));
    public VoxelRange All => new(new IndexRange(0, Columns), new IndexRange(0, Rows), new IndexRange(0, Slices));

    /// <summary>round(size / voxel) voxels from the box's low corner.</summary>
    public static VoxelGrid Over(Box box, double voxelSize)
    {
        Vec3 size = box.Size / voxelSize;
        (double columns, double rows, double slices) = (Math.Round(size.X), Math.Round(size.Y), Math.Round(size.Z));
        string holds = $"`box` {box} holds {columns:G7} × {rows:G7} × {slices:G7} voxels of {voxelSize} µm";
        if (!(Math.Min(Math.Min(columns, rows), slices) >= 1))
            throw new InputException($"{holds}; lower `voxel`, or enlarge the box (both are in µm)");
        if (Math.Max(columns, rows) > WidestSide || slices > MostSlices)
        {
            throw new InputException(
                $"{holds}, and the most are {WidestSide} across and {MostSlices} deep; raise `voxel` (in µm)");
        }
        return new VoxelGrid(box.Low, voxelSize, (int)columns, (int)rows, (int)slices);
    }

    /// <summary>A multiple of a decimal step without the rounding error in its last digits.</summary>
    public static double Tidy(double length) => Math.Round(length, 9) + 0.0;

    /// <summary>A point in units of voxels, counted from the centre of the voxel in the low corner.</summary>
    public Vec3 ToVoxels(Vec3 point) => (point - Low) / VoxelSize - Vec3.All(0.5);

    /// <summary>The row of the voxels whose y is this many voxels above the lowest.</summary>
    public double RowAt(double y) => Rows - 1 - y;

    /// <summary>The space that a range of voxels fills, in µm.</summary>
    public Box BoundsOf(VoxelRange range) => new(
        Low + VoxelSize * new Vec3(range.Columns.First, Rows - range.Rows.End, range.Slices.First),
        Low + VoxelSize * new Vec3(range.Columns.End, Rows - range.Rows.First, range.Slices.End));

    public override string ToString() => $"{Columns} × {Rows} × {Slices}";
}
