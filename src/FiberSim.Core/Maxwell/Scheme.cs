using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>The fields of a slab, and all that acts on them or watches them.</summary>
/// <param name="Slab">The fields and materials.</param>
/// <param name="Clock">The time.</param>
/// <param name="Monitors">The planes that are watched.</param>
/// <param name="Incident">The wave in the empty box, which absorbers at the sides need.</param>
internal sealed record Scene(FieldSlab Slab, Clock Clock, IReadOnlyList<FieldMonitor> Monitors, IncidentWave? Incident = null)
{
    public IScheme CreateScheme() => WideLanes.IsAccelerated ? CreateScheme<WideLanes>() : CreateScheme<PortableLanes>();

    public IScheme CreateScheme<T>() where T : unmanaged, ILanes<T> =>
        Slab.Grid.Settings.Scheme == TimeScheme.Yee ? new Leapfrog<T>(this) : new ProductFormula<T>(this);
}

internal interface IScheme
{
    /// <summary>Advances a trapezoid by some steps. Several threads may each advance their own.</summary>
    /// <param name="region">The planes.</param>
    /// <param name="firstStep">The number of the step at level 0.</param>
    /// <param name="levels">The number of steps.</param>
    /// <param name="poll">Called now and then.</param>
    void Sweep(Trapezoid region, int firstStep, int levels, Action poll);
}

/// <summary>What both schemes do to a row besides the curl: absorb, drive and record.</summary>
internal abstract unsafe class Scheme<T> : IScheme where T : unmanaged, ILanes<T>
{
    private readonly Clock _clock;
    private readonly CurrentSheet _source;
    private readonly FieldMonitor?[] _monitors;

    protected Scheme(Scene scene)
    {
        (Slab, Grid, _clock) = (scene.Slab, scene.Slab.Grid, scene.Clock);
        Absorber = Grid.HasSideAbsorbers ? new SideAbsorber<T>(Slab, _clock, scene.Incident!) : new EndAbsorber<T>(Slab);
        (_source, _monitors) = (new CurrentSheet(Grid), new FieldMonitor[Grid.Planes]);
        foreach (FieldMonitor monitor in scene.Monitors)
            _monitors[monitor.Plane] = monitor;
    }

    protected FieldSlab Slab { get; }
    protected YeeGrid Grid { get; }
    protected Absorber Absorber { get; }

    public abstract void Sweep(Trapezoid region, int firstStep, int levels, Action poll);

    /// <summary>Whether a plane has neither an end's absorber, nor the source, nor a monitor.</summary>
    protected bool IsPlain(int plane) =>
        !new AbsorberLayout(Grid, plane).IsInEnd && plane != Grid.SourcePlane && _monitors[plane] is null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Drive(int plane, int row, int step)
    {
        if (plane == Grid.SourcePlane)
            _source.Drive<T>(row, Slab.Row(plane, row), _clock.Phase(step), _clock.Ramp(step));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Record(int plane, int row, int step) =>
        _monitors[plane]?.Record<T>(row, Slab.Row(plane, row), _clock.Weight(step));

    /// <summary>One part of a value times a Bloch factor. <paramref name="value"/> points to its real part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected float PhaseShifted(float* value, int part, Complex factor)
    {
        (double real, double imaginary) = (*value, Grid.Parts == 1 ? 0 : value[Grid.PartStride]);
        return (float)(part == 0
            ? factor.Real * real - factor.Imaginary * imaginary
            : factor.Real * imaginary + factor.Imaginary * real);
    }

    /// <summary>Multiplies one component of a row by a Bloch factor, into another row or in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void ShiftPhase(float* source, float* target, Complex factor)
    {
        Checked.That(Grid.Width % T.Count == 0);
        (T cos, T sin, int stride) = ((float)factor.Real, (float)factor.Imaginary, (Grid.Parts - 1) * Grid.PartStride);
        for (int i = 0; i < Grid.Width; i += T.Count)
        {
            T real = T.Load(source + i), imaginary = stride == 0 ? 0f : T.Load(source + stride + i);
            (sin * real + cos * imaginary).Store(target + stride + i);
            (cos * real - sin * imaginary).Store(target + i);
        }
    }
}
