namespace FiberSim.Core.Numerics;

/// <summary>
/// Where a registered picture lies in a scanner's or an atlas's space, as the volume that it came from said: the centre of
/// voxel (i, j, k) is at Origin + i · I + j · J + k · K, in that file's unit.
/// </summary>
internal sealed record SectionFrame(Vec3 I, Vec3 J, Vec3 K, Vec3 Origin)
{
    /// <summary>Which of i, j and k counts the picture's columns.</summary>
    public int ColumnAxis { get; init; }

    public int RowAxis { get; init; } = 1;

    /// <summary>Whether that axis runs from right to left.</summary>
    public bool ColumnsFall { get; init; }

    /// <summary>Whether that axis runs from the bottom up.</summary>
    public bool RowsRise { get; init; }

    /// <summary>NIfTI's number for the unit of length: 0 unknown, 1 m, 2 mm, 3 µm.</summary>
    public int UnitCode { get; init; }

    /// <summary>NIfTI's number for the space, such as 1 for a scanner's and 4 for MNI's.</summary>
    public int SpaceCode { get; init; } = 1;

    public int NormalAxis => 3 - ColumnAxis - RowAxis;

    /// <summary>The step of one pixel along the picture's x.</summary>
    public Vec3 Right => (ColumnsFall ? -1 : 1) * this[ColumnAxis];

    /// <summary>The step of one pixel along the picture's y.</summary>
    public Vec3 Up => (RowsRise ? 1 : -1) * this[RowAxis];

    /// <summary>Whether the volume has the picture's pixels in the picture's own order.</summary>
    public bool IsInOrder => ColumnAxis < RowAxis && !ColumnsFall && !RowsRise;

    /// <summary>The 4 × 4 matrix, row by row.</summary>
    public double[] Affine => [I.X, J.X, K.X, Origin.X, I.Y, J.Y, K.Y, Origin.Y, I.Z, J.Z, K.Z, Origin.Z, 0, 0, 0, 1];

    /// <summary>The axis of the columns and its sense, the same for the rows, and the two codes.</summary>
    public double[] Layout => [ColumnAxis, ColumnsFall ? -1 : 1, RowAxis, RowsRise ? -1 : 1, UnitCode, SpaceCode];

    public Vec3 this[int axis] => axis switch { 0 => I, 1 => J, _ => K };

    /// <summary>From <see cref="Affine"/> and <see cref="Layout"/>; null if they describe no volume.</summary>
    public static SectionFrame? Of(double[]? affine, double[]? layout)
    {
        if (affine is not { Length: >= 12 } || !affine.All(double.IsFinite)
            || layout is not [(0 or 1 or 2) and var column, var across, (0 or 1 or 2) and var row, var down, var unit, var space])
        {
            return null;
        }
        Vec3 Column(int at) => new(affine[at], affine[4 + at], affine[8 + at]);
        var frame = new SectionFrame(Column(0), Column(1), Column(2), Column(3))
        {
            ColumnAxis = (int)column,
            ColumnsFall = across < 0,
            RowAxis = (int)row,
            RowsRise = down < 0,
            UnitCode = (int)unit,
            SpaceCode = (int)space,
        };
        return frame.Right.Cross(frame.Up).Length > 0 ? frame : null;
    }

    /// <summary>The frame of the picture whose pixels are squares of so many of these a side.</summary>
    public SectionFrame Binned(int side)
    {
        Vec3 Step(int axis) => (axis == NormalAxis ? 1 : side) * this[axis];
        Vec3 shift = (side - 1) / 2.0 * (this[ColumnAxis] + this[RowAxis]);
        return this with { I = Step(0), J = Step(1), K = Step(2), Origin = Origin + shift };
    }

    /// <summary>The picture's x, y and z as unit vectors at right angles, also where the affine shears.</summary>
    public (Vec3 X, Vec3 Y, Vec3 Z) Directions()
    {
        Vec3 x = Right.Normalized(), z = x.Cross(Up).Normalized();
        return (x, z.Cross(x), z);
    }
}
