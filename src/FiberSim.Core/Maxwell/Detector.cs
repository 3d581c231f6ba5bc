using System.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Reads the field, the powers and the scattering pattern from the two monitors, relative to the incident wave.
/// </summary>
internal sealed class Detector
{
    private readonly YeeGrid _grid;
    private readonly IncidentWave _incident;
    private readonly FieldMonitor _front, _back;
    private readonly Complex _amplitude, _halfStep;
    private readonly double _incidentFlux;

    public Detector(YeeGrid grid, IncidentWave incident, FieldMonitor front, FieldMonitor back, RunContext context)
    {
        (_grid, _incident, _front, _back, Waves) = (grid, incident, front, back, new PlaneWaves(grid, context));
        _halfStep = grid.Settings.Scheme == TimeScheme.Yee ? YeeGrid.Phasor(grid.PhasePerStep / 2) : 1;
        (_amplitude, _incidentFlux) = (incident.Amplitude, Flux(component => incident[component, grid.BackPlane]));
        // Far beyond the Courant limit the product formula is stable, but carries no light to refer to.
        if (!(_amplitude.Magnitude > 0.01 && _incidentFlux > 1e-4))
            (_amplitude, _incidentFlux) = (1, grid.Index);
        (Ex, Ey) = (SplitBehind(YeeGrid.Ex), SplitBehind(YeeGrid.Ey));
    }

    public PlaneWaves Waves { get; }

    /// <summary>The plane waves behind the sample.</summary>
    public Complex[] Ex { get; }

    public Complex[] Ey { get; }

    /// <summary>The share of the power that leaves through the box's back face.</summary>
    public double Transmitted => MeanOverBox((row, column) => Flux(component => _back[component, row, column]));

    /// <summary>The share that leaves through its front face.</summary>
    public double Reflected => -MeanOverBox((row, column) =>
    {
        Complex phase = LateralPhaseAt(row, column);
        return Flux(component => _front[component, row, column] - phase * _incident[component, _front.Plane]);
    }) + 0.0;

    /// <summary>The travelling waves' Ex and Ey at the cells' centres, as [2, row, column] in the order of a picture.</summary>
    public Complex[] Field()
    {
        var field = new Complex[2 * _grid.Box.Rows * _grid.Box.Columns];
        int next = 0;
        foreach (Complex[] waves in (Complex[][])[Ex, Ey])
        {
            Complex[] plane = Waves.Join([.. waves.Select((amplitude, wave) => Waves.DirectionOf(wave).Z > 0 ? amplitude : 0)]);
            for (int row = _grid.Box.Rows - 1; row >= 0; row--)
            {
                for (int column = 0; column < _grid.Box.Columns; column++)
                    field[next++] = plane[row * _grid.Columns + column] * LateralPhaseAt(row, column);
            }
        }
        return field;
    }

    public ScatteringPattern Pattern()
    {
        (Complex[] hx, Complex[] hy) = (SplitBehind(YeeGrid.Hx), SplitBehind(YeeGrid.Hy));
        (int rows, int columns) = (Waves.WavesY.Length, Waves.WavesX.Length);
        double number = _grid.Index * _grid.Frequency, scale = Math.Pow(_amplitude.Magnitude, 2) / _incidentFlux;
        float[] power = new float[Waves.Count];
        for (int wave = 0; wave < power.Length; wave++)
        {
            power[(rows - 1 - wave / columns) * columns + wave % columns] =
                (float)Math.Max(0, scale * Flux(Ex[wave], Ey[wave], hx[wave], hy[wave]));
        }
        return new ScatteringPattern(
            [.. Waves.WavesX.Select(wave => wave / number)], [.. Waves.WavesY.Select(wave => wave / number).Reverse()], power);
    }

    private Complex[] SplitBehind(int component) => Array.ConvertAll(Waves.Split(_back, component), wave => wave / _amplitude);

    private double Flux(Func<int, Complex> field) =>
        Flux(field(YeeGrid.Ex), field(YeeGrid.Ey), field(YeeGrid.Hx), field(YeeGrid.Hy));

    /// <summary>The z of Poynting's vector, in the form that Yee's grid conserves exactly.</summary>
    private double Flux(Complex ex, Complex ey, Complex hx, Complex hy) =>
        ((ex * Complex.Conjugate(hy) - ey * Complex.Conjugate(hx)) * _halfStep).Real;

    private Complex LateralPhaseAt(int row, int column) => YeeGrid.Phasor(_grid.Wave.X * column + _grid.Wave.Y * row);

    private double MeanOverBox(Func<int, int, double> flux)
    {
        double sum = 0;
        for (int row = 0; row < _grid.Box.Rows; row++)
        {
            for (int column = 0; column < _grid.Box.Columns; column++)
                sum += flux(row, column);
        }
        return sum / _grid.Box.Rows / _grid.Box.Columns / _incidentFlux;
    }
}
