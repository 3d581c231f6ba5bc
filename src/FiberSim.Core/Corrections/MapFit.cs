using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FiberSim.Core.Corrections;

/// <summary>The map from the planar view's pixels to another view's, with its quality.</summary>
/// <param name="Map">Where the view shows each pixel.</param>
/// <param name="Match">The correlation of the two pictures' slopes under the map: 1 if they are alike, 0 if unrelated.</param>
/// <param name="Error">The map's standard error where the picture has structure, in pixels.</param>
/// <param name="Offset">The root mean square of how far it moves that structure, in pixels.</param>
internal sealed record ViewMap(ProjectiveMap Map, double Match, double Error, double Offset);

/// <summary>
/// Fits a projective map to landmarks by inverse composition (Baker and Matthews 2004). Beside its eight numbers it fits the
/// view's contrast, brightness and shading. Cauchy's weights keep dust on the camera from counting.
/// </summary>
/// <param name="grid">The camera's pixels.</param>
/// <param name="pieces">Landmarks of the planar view, each set with the piece of the other view in which they lie.</param>
/// <param name="cell">The landmarks' distance, in the pieces' pixels.</param>
internal sealed class MapFit(PixelGrid grid, IReadOnlyList<(Landmark[] Marks, MeanImage View)> pieces, int cell)
{
    private const int Geometric = 8, Unknowns = 12, MostSteps = 25, FewestMarks = 4 * Unknowns;

    private readonly double _half = Math.Max(grid.Rows, grid.Columns) / 2.0;
    private readonly int _step = pieces[0].View.Step;
    private readonly double[] _light = new double[Unknowns - Geometric];
    private readonly List<(Landmark Mark, MeanImage View, double Residual)> _seen = [];
    private double _scatter;

    /// <param name="start">Right to a pixel or two of the pieces.</param>
    /// <param name="tolerance">It ends when a step moves no corner by more than this share of such a pixel.</param>
    public ViewMap Run(ProjectiveMap start, double tolerance)
    {
        var toUnit =
            new ProjectiveMap([1 / _half, 0, -grid.Columns / 2.0 / _half, 0, 1 / _half, -grid.Rows / 2.0 / _half, 0, 0, 1]);
        ProjectiveMap map = start;
        for (int step = 0; step < MostSteps && Compare(map); step++)
        {
            double[] p = Equations(null).Solve(damping: 1e-6);
            for (int i = 0; i < _light.Length; i++)
                _light[i] += p[Geometric + i];
            var change = new ProjectiveMap([1 + p[1], p[2], p[0], p[4], 1 + p[5], p[3], -p[6], -p[7], 1]);
            change = toUnit.Then(change.Inverse()).Then(toUnit.Inverse());
            if (!change.Then(map).IsMild(grid.Rows, grid.Columns))
                break;
            map = change.Then(map);
            if (change.Reach(grid.Rows, grid.Columns) < tolerance * _step)
                break;
        }
        return Compare(map) ? Judge(map) : new ViewMap(map, 0, double.PositiveInfinity, 0);
    }

    /// <summary>Finds the residuals; false if too few landmarks lie in the view.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Compare(ProjectiveMap map)
    {
        _seen.Clear();
        List<double> sizes = [];
        foreach ((Landmark[] marks, MeanImage view) in pieces)
        {
            foreach (Landmark mark in marks)
            {
                (double u, double v) = map.Apply(mark.Column, mark.Row);
                (double x, double y) = Centered(mark);
                double residual = view.At(u, v) - (1 + _light[0]) * mark.Value - _light[1] - _light[2] * x - _light[3] * y;
                if (!double.IsFinite(residual))
                    continue;
                if (_seen.Count % 8 == 0)
                    sizes.Add(Math.Abs(residual));
                _seen.Add((mark, view, residual));
            }
        }
        _scatter = Math.Max(LinearFit.Quantile(sizes, 0.5) / 0.6745, 1e-6);
        return _seen.Count >= FewestMarks;
    }

    /// <summary>The normal equations, or with the view's own slopes their products with the landmarks'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LinearFit Equations(Landmark[]? viewSlopes, bool areResidualsSquared = false)
    {
        var fit = new LinearFit(Unknowns, Unknowns + 1);
        Span<double> row = stackalloc double[Unknowns + 1], other = stackalloc double[Unknowns + 1];
        for (int i = 0; i < _seen.Count; i++)
        {
            (Landmark mark, _, double residual) = _seen[i];
            // A steep landmark that is a fraction of a pixel off is no outlier.
            double weight = 1 / (1 + residual * residual / (9 * _scatter * _scatter + 0.1 * mark.SquaredSlope * _step * _step));
            FillRow(mark, residual, row);
            if (viewSlopes is not null)
                FillRow(viewSlopes[i], residual, other);
            fit.Add(row, viewSlopes is null ? row : other, areResidualsSquared ? weight * weight * residual * residual : weight);
        }
        return fit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillRow(in Landmark mark, double residual, Span<double> row)
    {
        (double x, double y) = Centered(mark);
        double across = mark.Across * _half, down = mark.Down * _half, outward = across * x + down * y;
        (row[0], row[1], row[2], row[3], row[4], row[5]) = (across, across * x, across * y, down, down * x, down * y);
        (row[6], row[7], row[8], row[9], row[10], row[11], row[12]) = (outward * x, outward * y, mark.Value, 1, x, y, residual);
    }

    private (double X, double Y) Centered(in Landmark mark) =>
        ((mark.Column - grid.Columns / 2.0) / _half, (mark.Row - grid.Rows / 2.0) / _half);

    /// <summary>
    /// Noise has slopes too, which would pass for structure. The two views' noises are independent, so the products of one's
    /// slopes with the other's hold the true structure alone; they are the bread of a sandwich estimate of the covariance.
    /// </summary>
    private ViewMap Judge(ProjectiveMap map)
    {
        var slopes = new Landmark[_seen.Count];
        double typical = _seen.Average(seen => seen.Mark.SquaredSlope), shared = 0, own = 0, other = 0, total = 0, moved = 0;
        var places = new LinearFit(Unknowns, Unknowns);
        double[] row = new double[Unknowns + 1];
        for (int i = 0; i < slopes.Length; i++)
        {
            (Landmark mark, MeanImage view, _) = _seen[i];
            (double u, double v) = map.Apply(mark.Column, mark.Row);
            double across = (view.At(u + _step, v) - view.At(u - _step, v)) / (2 * _step);
            double down = (view.At(u, v + _step) - view.At(u, v - _step)) / (2 * _step);
            bool isInside = double.IsFinite(across + down);
            slopes[i] = mark with { Across = isInside ? across : 0, Down = isInside ? down : 0 };
            if (!isInside)
                continue;
            // Steep slopes are evened out, so that neither an outline nor a speck decides alone.
            double first = 1 / (typical + mark.SquaredSlope), second = 1 / (typical + slopes[i].SquaredSlope);
            shared += (mark.Across * across + mark.Down * down) * Math.Sqrt(first * second);
            (own, other) = (own + mark.SquaredSlope * first, other + slopes[i].SquaredSlope * second);
            moved += mark.SquaredSlope * first * (Math.Pow(u - mark.Column, 2) + Math.Pow(v - mark.Row, 2));
            for (int axis = 0; i % 8 == 0 && axis < 2; axis++)
            {
                FillRow(mark with { Across = axis, Down = 1 - axis }, 0, row);
                row.AsSpan(Geometric).Clear();
                places.Add(row, row, mark.SquaredSlope * first);
                total += mark.SquaredSlope * first / 2;
            }
        }
        Matrix<double> bread = Equations(slopes).Square.Inverse();
        Matrix<double> covariance = bread * Equations(null, areResidualsSquared: true).Square * bread.Transpose();
        // The blur makes the noise of 4π pixels alike.
        double error = Math.Sqrt((covariance * places.Square).Trace() / total * Math.Max(1, 4 * Math.PI / (cell * cell)));
        double match = shared / Math.Sqrt(own * other);
        return new ViewMap(map, double.IsFinite(match) ? match : 0, error >= 0 ? error : double.PositiveInfinity,
            Math.Sqrt(moved / own));
    }
}
