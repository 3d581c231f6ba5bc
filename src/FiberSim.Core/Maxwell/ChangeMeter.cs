using System.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Measures how much the light that leaves the sample has changed. Only travelling waves count, each by its power: a guided
/// mode may ring for thousands of periods, and hardly any of it reaches a detector.
/// </summary>
internal sealed class ChangeMeter(YeeGrid grid, IReadOnlyList<FieldMonitor> monitors, RunContext context)
{
    private readonly PlaneWaves _waves = new(grid, context with { Cancellation = default });
    private readonly Complex[]?[] _last = new Complex[2 * monitors.Count][];

    /// <summary>The greatest RMS change of (Ex, Ey) in any monitor since the last call, or since the dark start.</summary>
    public double Measure()
    {
        double greatest = 0, perBox = (double)grid.Columns * grid.Rows / grid.Box.Columns / grid.Box.Rows;
        for (int monitor = 0; monitor < monitors.Count; monitor++)
        {
            double squares = 0;
            for (int component = YeeGrid.Ex; component <= YeeGrid.Ey; component++)
            {
                Complex[] now = _waves.Split(monitors[monitor], component);
                Complex[] before = _last[2 * monitor + component] ?? new Complex[now.Length];
                for (int wave = 0; wave < now.Length; wave++)
                {
                    if (_waves.DirectionOf(wave).Z is > 0 and double cosine)
                        squares += Math.Pow((now[wave] - before[wave]).Magnitude, 2) * cosine / grid.Settings.Incidence.Ray.Z;
                }
                _last[2 * monitor + component] = now;
            }
            greatest = Math.Max(greatest, Math.Sqrt(squares * perBox));
        }
        return greatest;
    }
}
