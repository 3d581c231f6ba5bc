using System.Numerics;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// The steady wave in the empty box, as the grid carries it, from a run on a column of single cells. All results are
/// relative to it, and the absorbers at the sides let it pass.
/// </summary>
internal sealed class IncidentWave
{
    private const double Tolerance = 3e-5;

    private readonly YeeGrid _column;
    private readonly FieldMonitor?[] _monitors;
    private readonly double _stepsPerPlane;

    /// <param name="grid">The grid.</param>
    /// <param name="isNeededEverywhere">Whether all planes are recorded, and not only those of the two monitors.</param>
    /// <param name="cancellation">Ends the run.</param>
    public IncidentWave(YeeGrid grid, bool isNeededEverywhere, CancellationToken cancellation = default)
    {
        (_column, _monitors, _stepsPerPlane) = (grid.Column(), new FieldMonitor[grid.Planes], grid.StepsPerPlane(grid.Index));
        foreach (int plane in isNeededEverywhere ? Enumerable.Range(0, grid.Planes) : [grid.FrontPlane, grid.BackPlane])
            _monitors[plane] = new FieldMonitor(_column, plane);

        var context = new RunContext { Threads = 1, Cancellation = cancellation };
        using var slab = new FieldSlab(new SlabLayout(_column, 0, 1), context);
        var scene = new Scene(slab, new Clock(_column, null), [.. _monitors.OfType<FieldMonitor>()]);
        int earliest = StepPlan.For(_column).Earliest;
        var plan =
            new StepPlan((int)Math.Min(StepPlan.MostSteps, 6L * earliest), Tolerance, QuietSteps: 1, earliest, IsFixed: false);
        new WaveRun(scene, scene.CreateScheme(), plan, SingleRank.Instance, context).Run(null);
    }

    /// <summary>The amplitude in the first cell of a plane.</summary>
    public Complex this[int component, int plane] => _monitors[plane]![component, 0, 0];

    /// <summary>The wave behind the box, as a multiple of the one that was asked for.</summary>
    public Complex Amplitude
    {
        get
        {
            (Complex x, Complex y) = TangentialField(_column.Settings);
            Complex Share(Complex wanted, int component) =>
                Complex.Conjugate(wanted) * this[component, _column.BackPlane] * YeeGrid.Phasor(-_column.Wave[component] / 2);
            return (Share(x, YeeGrid.Ex) + Share(y, YeeGrid.Ey)) / (x * Complex.Conjugate(x) + y * Complex.Conjugate(y));
        }
    }

    /// <summary>The incident Ex and Ey in the frame of the sample, which the stage has turned.</summary>
    public static (Complex X, Complex Y) TangentialField(MaxwellSettings settings)
    {
        Complex Along(Vec3 axis) =>
            settings.Incidence.Rotate(axis) is var turned ? turned.X * settings.Jones.X + turned.Y * settings.Jones.Y : 0;
        return (Along(Vec3.UnitX), Along(Vec3.UnitY));
    }

    /// <summary>The steps that the wave's front takes from the source to a plane.</summary>
    public int DelayOf(int plane) => (int)(Math.Abs(plane - _column.SourcePlane) * _stepsPerPlane);
}
