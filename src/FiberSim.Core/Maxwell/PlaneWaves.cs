using System.Numerics;
using FiberSim.Core.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Splits a plane of the grid into plane waves by FFT, and joins them again. It keeps the rectangle of orders that holds all
/// travelling waves, as [order in y, order in x] with both rising.
/// </summary>
internal sealed class PlaneWaves
{
    private readonly YeeGrid _grid;
    private readonly RunContext _context;
    private readonly int[] _ordersX, _ordersY;

    public PlaneWaves(YeeGrid grid, RunContext context)
    {
        // A coarse grid slows the light, so that a few more orders travel on it than in the medium.
        double reach = 2 * Math.Asin(Math.Min(1, grid.Index * grid.Frequency / 2));
        int[] Orders(int cells, double incident) =>
            [.. Enumerable.Range(-(cells - 1) / 2, cells).Where(order => Math.Abs(incident + 2 * Math.PI * order / cells) <= reach)];

        (_grid, _context, _ordersX, _ordersY) = (grid, context, Orders(grid.Columns, grid.Wave.X), Orders(grid.Rows, grid.Wave.Y));
        WavesX = Array.ConvertAll(_ordersX, order => grid.Wave.X + 2 * Math.PI * order / grid.Columns);
        WavesY = Array.ConvertAll(_ordersY, order => grid.Wave.Y + 2 * Math.PI * order / grid.Rows);
    }

    /// <summary>kx of each order in x, in radians a cell.</summary>
    public double[] WavesX { get; }

    public double[] WavesY { get; }

    public int Count => WavesX.Length * WavesY.Length;

    /// <summary>A wave's unit vector in the surrounding medium. Z is NaN if it does not travel there.</summary>
    public Vec3 DirectionOf(int wave)
    {
        double number = _grid.Index * _grid.Frequency, x = WavesX[wave % WavesX.Length] / number, y = WavesY[wave / WavesX.Length] / number;
        return new Vec3(x, y, Math.Sqrt(1 - x * x - y * y));
    }

    /// <summary>The waves of one component, with their phases at the centre of the first cell.</summary>
    public Complex[] Split(FieldMonitor monitor, int component)
    {
        Complex[] unwinding = [.. Enumerable.Range(0, _grid.Columns).Select(column => YeeGrid.Turn(-_grid.Wave.X * column))];
        Complex[] byRow = new Complex[_grid.Rows * _ordersX.Length], waves = new Complex[Count];
        _context.For(_grid.Rows, () => new Complex[_grid.Columns], (row, line) =>
        {
            for (int column = 0; column < line.Length; column++)
                line[column] = monitor[component, row, column] * unwinding[column];
            Transform(line, isForward: true);
            for (int x = 0; x < _ordersX.Length; x++)
                byRow[row * _ordersX.Length + x] = At(line, _ordersX[x]) * YeeGrid.Turn(-_grid.Wave.Y * row);
        });
        (double shiftX, double shiftY) = (YeeGrid.IsShifted(component, 0) ? 0.5 : 0, YeeGrid.IsShifted(component, 1) ? 0.5 : 0);
        _context.For(_ordersX.Length, () => new Complex[_grid.Rows], (x, line) =>
        {
            for (int row = 0; row < line.Length; row++)
                line[row] = byRow[row * _ordersX.Length + x];
            Transform(line, isForward: true);
            for (int y = 0; y < _ordersY.Length; y++)
                waves[y * _ordersX.Length + x] = At(line, _ordersY[y]) * YeeGrid.Turn(-shiftX * WavesX[x] - shiftY * WavesY[y]) / _grid.Rows / _grid.Columns;
        });
        return waves;
    }

    /// <summary>The sum of some waves at the cells' centres, as [row, column], without the incident wave's lateral phase.</summary>
    public Complex[] Join(Complex[] waves)
    {
        Complex[] byRow = new Complex[_grid.Rows * _ordersX.Length], plane = new Complex[_grid.Rows * _grid.Columns];
        _context.For(_ordersX.Length, () => new Complex[_grid.Rows], (x, line) =>
        {
            Array.Clear(line);
            for (int y = 0; y < _ordersY.Length; y++)
                At(line, _ordersY[y]) = waves[y * _ordersX.Length + x];
            Transform(line, isForward: false);
            for (int row = 0; row < line.Length; row++)
                byRow[row * _ordersX.Length + x] = line[row];
        });
        _context.For(_grid.Rows, () => new Complex[_grid.Columns], (row, line) =>
        {
            Array.Clear(line);
            for (int x = 0; x < _ordersX.Length; x++)
                At(line, _ordersX[x]) = byRow[row * _ordersX.Length + x];
            Transform(line, isForward: false);
            line.CopyTo(plane, row * line.Length);
        });
        return plane;
    }

    private static ref Complex At(Complex[] spectrum, int order) => ref spectrum[(order + spectrum.Length) % spectrum.Length];

    private static void Transform(Complex[] line, bool isForward)
    {
        if (line.Length > 1 && isForward)
            Fourier.Forward(line, FourierOptions.NoScaling);
        else if (line.Length > 1)
            Fourier.Inverse(line, FourierOptions.NoScaling);
    }
}
