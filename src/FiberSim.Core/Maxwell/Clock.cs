using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// All that changes with time: the light's phase, its switching on, and the windows in which the monitors average.
/// </summary>
internal sealed class Clock
{
    /// <summary>
    /// A window is a fifth of the time up to its end, and at least eight periods. Longer ones reject nearer resonances.
    /// </summary>
    private const int WindowsOfRun = 5, PeriodsOfWindow = 8;

    /// <summary>The ramp is a Gaussian's integral, which starts and ends this many σ from its middle.</summary>
    private const double RampReach = 4;

    private readonly YeeGrid _grid;
    private readonly List<int> _windowEdges;
    private readonly float[] _ramp;
    private readonly List<(Complex Phase, Complex Weight)> _block = [];
    private int _blockStart;

    /// <param name="grid">The grid.</param>
    /// <param name="lastStep">Where a window must end, if that is known.</param>
    public Clock(YeeGrid grid, int? lastStep)
    {
        (_grid, _windowEdges) = (grid, WindowEdges(ShortestWindow(grid), lastStep));
        _ramp = new float[RampStepsOf(grid)];
        double sum = 0;
        for (int step = 0; step < _ramp.Length; step++)
            _ramp[step] = (float)(sum += Math.Exp(-0.5 * Math.Pow(RampReach * (2 * (step + 0.5) / _ramp.Length - 1), 2)));
        for (int step = 0; step < _ramp.Length; step++)
            _ramp[step] /= (float)sum;
    }

    public static int ShortestWindow(YeeGrid grid) => (int)Math.Ceiling(PeriodsOfWindow * grid.StepsPerPeriod);

    /// <summary>
    /// An oblique wave rises more slowly, so that its spectrum stays clear of the frequency at which it would graze.
    /// </summary>
    public static int RampStepsOf(YeeGrid grid)
    {
        double toGrazing = 1 - Math.Abs(double.SinPi(grid.Settings.Incidence.Tilt / 180));
        return (int)Math.Ceiling(2 * RampReach * Math.Max(1.25, RampReach / (2 * Math.PI * toGrazing)) * grid.StepsPerPeriod);
    }

    /// <summary>The window in which a step lies. Step n leads from time n to time n + 1.</summary>
    public IndexRange WindowOf(int step)
    {
        int end = 1;
        while (end < _windowEdges.Count - 1 && _windowEdges[end] <= step)
            end++;
        return new IndexRange(_windowEdges[end - 1], _windowEdges[end]);
    }

    /// <summary>Tabulates <see cref="Phase"/> and <see cref="Weight"/> for the next steps.</summary>
    public void BeginBlock(int firstStep, int steps)
    {
        _blockStart = firstStep;
        _block.Clear();
        for (int step = firstStep; step <= firstStep + steps; step++)
            _block.Add((YeeGrid.Phasor(-_grid.PhasePerStep * step), Hann(step) * YeeGrid.Phasor(_grid.PhasePerStep * (step + 1))));
    }

    /// <summary>exp(−iωt).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Complex Phase(int time) => _block[time - _blockStart].Phase;

    /// <summary>What a monitor multiplies the fields with after a step.</summary>
    public Complex Weight(int step) => _block[step - _blockStart].Weight;

    /// <summary>The source's amplitude, from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Ramp(int time) => time < 0 ? 0 : time < _ramp.Length ? _ramp[time] : 1;

    /// <summary>
    /// The factors with which a monitor's sum S and its conjugate give the amplitude A of Re(A exp(−iωt)). They solve
    /// 2S = A Σw + A* Σw exp(2iωt), so a window need not hold whole periods, nor be complete.
    /// </summary>
    public (double OfSum, Complex OfConjugate) Normalization(int endStep)
    {
        (double weights, Complex leak) = (0, 0);
        for (int step = Math.Max(0, WindowOf(endStep - 1).First); step < endStep; step++)
            (weights, leak) = (weights + Hann(step), leak + Hann(step) * YeeGrid.Phasor(2 * _grid.PhasePerStep * (step + 1)));
        if (leak.Magnitude > 0.99 * weights)
            leak = 0;
        double scale = 2 / (weights * weights - leak.Magnitude * leak.Magnitude);
        return (scale * weights, -scale * leak);
    }

    private static List<int> WindowEdges(int shortest, int? lastStep)
    {
        List<int> edges = [lastStep ?? 0];
        while (edges[0] > 0)
            edges.Insert(0, edges[0] - Math.Max(shortest, edges[0] / WindowsOfRun));
        while (lastStep is null && edges[^1] < StepPlan.MostSteps)
            edges.Add(edges[^1] + Math.Max(shortest, edges[^1] / (WindowsOfRun - 1)));
        return edges;
    }

    /// <summary>The smooth window keeps out what rings at other frequencies.</summary>
    private double Hann(int step)
    {
        IndexRange window = WindowOf(step);
        return Math.Pow(double.SinPi((step - window.First + 0.5) / window.Count), 2);
    }
}
