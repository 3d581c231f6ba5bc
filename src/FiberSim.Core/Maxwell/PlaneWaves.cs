using System.Numerics;
using FiberSim.Core.Numerics;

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
            [.. Enumerable.Range(-(cells - 1) / 2, cells)
                .Where(order => Math.Abs(incident + 2 * Math.PI * order / cells) <= reach)];

        (_grid, _context, _ordersX, _ordersY) =
            (grid, context, Orders(grid.Columns, grid.Wave.X), Orders(grid.Rows, grid.Wave.Y));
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
        double number = _grid.Index * _grid.Frequency, x = WavesX[wave % WavesX.Length] / number;
        double y = WavesY[wave / WavesX.Length] / number;
        return new Vec3(x, y, Math.Sqrt(1 - x * x - y * y));
    }

    /// <summary>The waves of one component, with their phases at the centre of the first cell.</summary>
    public Complex[] Split(FieldMonitor monitor, int component)
    {
        (FastFourier alongX, FastFourier alongY) = (new(_grid.Columns, -1), new(_grid.Rows, -1));
        Complex[] unwinding = new Complex[_grid.Columns], byRow = new Complex[_grid.Rows * _ordersX.Length];
        Complex[] waves = new Complex[Count];
        for (int column = 0; column < unwinding.Length; column++)
            unwinding[column] = YeeGrid.Phasor(-_grid.Wave.X * column);
        ForLines(_grid.Rows, _grid.Columns, (row, line, scratch) =>
        {
            for (int column = 0; column < line.Length; column++)
                line[column] = monitor[component, row, column] * unwinding[column];
            alongX.Transform(line, scratch);
            Complex ofRow = YeeGrid.Phasor(-_grid.Wave.Y * row) / _grid.Rows / _grid.Columns;
            for (int x = 0; x < _ordersX.Length; x++)
                byRow[row * _ordersX.Length + x] = At(line, _ordersX[x]) * ofRow;
        });
        (double shiftX, double shiftY) = (YeeGrid.IsShifted(component, 0) ? 0.5 : 0, YeeGrid.IsShifted(component, 1) ? 0.5 : 0);
        ForLines(_ordersX.Length, _grid.Rows, (x, line, scratch) =>
        {
            for (int row = 0; row < line.Length; row++)
                line[row] = byRow[row * _ordersX.Length + x];
            alongY.Transform(line, scratch);
            for (int y = 0; y < _ordersY.Length; y++)
                waves[y * _ordersX.Length + x] = At(line, _ordersY[y]) * YeeGrid.Phasor(-shiftX * WavesX[x] - shiftY * WavesY[y]);
        });
        return waves;
    }

    /// <summary>
    /// The sum of some waves at the cells' centres, as [row, column], without the incident wave's lateral phase.
    /// </summary>
    public Complex[] Join(Complex[] waves)
    {
        (FastFourier alongX, FastFourier alongY) = (new(_grid.Columns, 1), new(_grid.Rows, 1));
        Complex[] byRow = new Complex[_grid.Rows * _ordersX.Length], plane = new Complex[_grid.Rows * _grid.Columns];
        ForLines(_ordersX.Length, _grid.Rows, (x, line, scratch) =>
        {
            Array.Clear(line);
            for (int y = 0; y < _ordersY.Length; y++)
                At(line, _ordersY[y]) = waves[y * _ordersX.Length + x];
            alongY.Transform(line, scratch);
            for (int row = 0; row < line.Length; row++)
                byRow[row * _ordersX.Length + x] = line[row];
        });
        ForLines(_grid.Rows, _grid.Columns, (row, line, scratch) =>
        {
            Array.Clear(line);
            for (int x = 0; x < _ordersX.Length; x++)
                At(line, _ordersX[x]) = byRow[row * _ordersX.Length + x];
            alongX.Transform(line, scratch);
            line.CopyTo(plane, row * line.Length);
        });
        return plane;
    }

    private static ref Complex At(Complex[] spectrum, int order) => ref spectrum[order < 0 ? order + spectrum.Length : order];

    /// <summary>Gives each call its index, a line and a scratch space.</summary>
    private void ForLines(int count, int length, Action<int, Complex[], Complex[]> body) =>
        _context.For<Complex[][]>(count, () => [new Complex[length], new Complex[length]],
            (index, lines) => body(index, lines[0], lines[1]));
}
