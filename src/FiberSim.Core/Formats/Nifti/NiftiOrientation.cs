using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Nifti;

/// <summary>
/// Finds the picture in a volume from its affine, and not from the order of its voxels. Programs flip and permute that order
/// and leave the values alone, so a direction can only keep its meaning if it refers to space.
/// </summary>
internal static class NiftiOrientation
{
    private static readonly Vec3[] World = [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ];

    /// <summary>As in "right +x, up +z".</summary>
    public static string InWords(SectionFrame frame) => $"right {NameOf(frame.Right)}, up {NameOf(frame.Up)}";

    /// <summary>The nearest axis of the space, as in "-x".</summary>
    public static string NameOf(Vec3 vector) => $"{(vector[LargestOf(vector)] < 0 ? '-' : '+')}{"xyz"[LargestOf(vector)]}";

    /// <summary>Whether the affine is the unit matrix, which scripts write where they have none.</summary>
    public static bool IsStandIn(SectionFrame frame) =>
        (frame.I, frame.J, frame.K, frame.Origin) == (World[0], World[1], World[2], default);

    /// <summary>Which of i, j and k is closest to a direction or to its opposite.</summary>
    public static int AxisAlong(SectionFrame frame, Vec3 direction) =>
        Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(frame[axis].Normalized().Dot(direction)));

    /// <param name="volume">The affine.</param>
    /// <param name="normalAxis">The one of i, j and k that is no axis of the picture.</param>
    /// <param name="mark">That of an export.</param>
    /// <param name="leading">That of another picture of the same section.</param>
    public static SectionFrame Upright(SectionFrame volume, int normalAxis, NiftiMark? mark, SectionFrame? leading)
    {
        SectionFrame stored = volume with { ColumnAxis = normalAxis == 0 ? 1 : 0, RowAxis = normalAxis == 2 ? 1 : 2 };
        Vec3 normal = stored.Directions().Z;
        bool IsInPlane(Vec3 right, Vec3 up) => Math.Abs(right.Cross(up).Normalized().Dot(normal)) > 0.5;

        if (mark is not null && IsInPlane(VectorOf(mark.Right), VectorOf(mark.Up)))
            return Facing(stored, VectorOf(mark.Right), VectorOf(mark.Up));
        if (leading is not null && IsInPlane(leading.Right, leading.Up))
            return Facing(stored, leading.Right, leading.Up);
        if (IsStandIn(volume))
            return stored;
        int across = LargestOf(normal);
        SectionFrame upright = Facing(stored, World[across == 0 ? 1 : 0], World[across == 2 ? 1 : 2]);
        // Half a turn changes no direction, so it is spared a picture that does not lie in FiberSim's own plane.
        return across != 2 && upright == stored with { ColumnsFall = true, RowsRise = true } ? stored : upright;
    }

    private static SectionFrame Facing(SectionFrame frame, Vec3 right, Vec3 up)
    {
        double Fit(int axis, Vec3 direction) => Math.Abs(frame[axis].Normalized().Dot(direction.Normalized()));
        (int column, int row) = (frame.ColumnAxis, frame.RowAxis);
        if (Fit(row, right) + Fit(column, up) > Fit(column, right) + Fit(row, up))
            (column, row) = (row, column);
        return frame with
        {
            ColumnAxis = column,
            RowAxis = row,
            ColumnsFall = frame[column].Dot(right) < 0,
            RowsRise = frame[row].Dot(up) > 0,
        };
    }

    private static int LargestOf(Vec3 vector) => Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(vector[axis]));

    private static Vec3 VectorOf(string name) => (name[0] == '-' ? -1 : 1) * World[name[1] - 'x'];
}
