using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>
/// Takes (column, row) to (u, v), with (u w, v w, w) = M (column, row, 1). Pixels have their centres at whole numbers.
/// </summary>
/// <param name="Matrix">M, row by row.</param>
internal sealed record ProjectiveMap(double[] Matrix)
{
    public static ProjectiveMap Identity { get; } = Shift(0, 0);

    public bool IsIdentity => Matrix.AsSpan().SequenceEqual(Identity.Matrix);

    public static ProjectiveMap Shift(double columns, double rows) => new([1, 0, columns, 0, 1, rows, 0, 0, 1]);

    public (double U, double V) Apply(double column, double row)
    {
        double[] m = Matrix;
        double perDepth = 1 / (m[6] * column + m[7] * row + m[8]);
        return ((m[0] * column + m[1] * row + m[2]) * perDepth, (m[3] * column + m[4] * row + m[5]) * perDepth);
    }

    /// <summary>This map, and the other after it.</summary>
    public ProjectiveMap Then(ProjectiveMap other)
    {
        double[] product = new double[9];
        for (int at = 0; at < 27; at++)
            product[at / 3] += other.Matrix[at / 9 * 3 + at % 3] * Matrix[at % 3 * 3 + at / 3 % 3];
        return Scaled(product);
    }

    public ProjectiveMap Inverse()
    {
        double At(int row, int column) => Matrix[row % 3 * 3 + column % 3];

        double[] adjugate = new double[9];
        for (int at = 0; at < 9; at++)
        {
            (int column, int row) = Math.DivRem(at, 3);
            adjugate[at] = At(row + 1, column + 1) * At(row + 2, column + 2) - At(row + 1, column + 2) * At(row + 2, column + 1);
        }
        return Scaled(adjugate);
    }

    /// <summary>The farthest that a corner of such a picture moves, in pixels.</summary>
    public double Reach(int rows, int columns) => Corners(rows, columns).Max(corner =>
    {
        (double u, double v) = Apply(corner.Column, corner.Row);
        return double.Hypot(u - corner.Column, v - corner.Row);
    });

    /// <summary>
    /// Whether rows stay roughly rows all over such a picture, as a tilted stage leaves them and as resampling needs them.
    /// </summary>
    public bool IsMild(int rows, int columns) => Corners(rows, columns).All(corner =>
    {
        (double u, double v) = Apply(corner.Column, corner.Row);
        (double rightU, double rightV) = Apply(corner.Column + 1, corner.Row);
        (double downU, double downV) = Apply(corner.Column, corner.Row + 1);
        return Matrix[6] * corner.Column + Matrix[7] * corner.Row + Matrix[8] > 0 && Math.Abs(u) + Math.Abs(v) < 1e8
            && rightU - u is > 0.5 and < 2 && downV - v is > 0.5 and < 2 && Math.Abs(rightV - v) < 0.3
                && Math.Abs(downU - u) < 0.3;
    });

    /// <summary>The least and the greatest v of a rectangle's pixels.</summary>
    public (double Least, double Most) RowsOf(double left, double top, double right, double bottom)
    {
        double a = Apply(left, top).V, b = Apply(right, top).V, c = Apply(left, bottom).V, d = Apply(right, bottom).V;
        return (Math.Min(Math.Min(a, b), Math.Min(c, d)), Math.Max(Math.Max(a, b), Math.Max(c, d)));
    }

    /// <summary>What it does at the centre of a picture, with x to the right, y up and turns anticlockwise.</summary>
    public string Describe(PixelGrid grid)
    {
        (double column, double row) = ((grid.Columns - 1) / 2.0, (grid.Rows - 1) / 2.0);
        ((double u, double v), (double rightU, double rightV), (double downU, double downV)) =
            (Apply(column, row), Apply(column + 1, row), Apply(column, row + 1));
        double turn = double.RadiansToDegrees(Math.Atan2(downU - u - (rightV - v), rightU - u + downV - v));
        return FormattableString.Invariant(
            $"shift {u - column:F2}, {row - v:F2} pixels; scale {rightU - u:F4}, {downV - v:F4}; turn {turn:F2}°");
    }

    private static ProjectiveMap Scaled(double[] matrix) => new(Array.ConvertAll(matrix, value => value / matrix[8]));

    private static (int Column, int Row)[] Corners(int rows, int columns) =>
        [(0, 0), (columns - 1, 0), (0, rows - 1), (columns - 1, rows - 1)];
}
