using System.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>All that changes with time: the light's phase, its switching on, and the windows in which the monitors average.</summary>
internal sealed class Clock
{
    private const int PeriodsOfWindow = 8;

    /// <summary>The ramp is a Gaussian's integral, which starts and ends this many σ from its middle.</summary>
    private const double RampReach = 4;

    private readonly YeeGrid _grid;
    private readonly int _windowOrigin;
    private readonly float[] _ramp;
    private readonly List<(Complex Phase, Complex Weight)> _block = [];
    private int _blockStart;

    /// <param name="grid">The grid.</param>
    /// <param name="lastStep">Where a window must end, if that is known.</param>
    public Clock(YeeGrid grid, int? lastStep)
    {
        (_grid, WindowSteps) = (grid, WindowStepsOf(grid));
        _windowOrigin = (lastStep ?? 0) % WindowSteps - WindowSteps;
        _ramp = new float[RampStepsOf(grid)];
        double sum = 0;
        for (int step = 0; step < _ramp.Length; step++)
            _ramp[step] = (float)(sum += Math.Exp(-0.5 * Math.Pow(RampReach * (2 * (step + 0.5) / _ramp.Length - 1), 2)));
        for (int step = 0; step < _ramp.Length; step++)
            _ramp[step] /= (float)sum;
    }

    public int WindowSteps { get; }

    public static int WindowStepsOf(YeeGrid grid) => (int)Math.Ceiling(PeriodsOfWindow * grid.StepsPerPeriod);

    /// <summary>An oblique wave rises more slowly, so that its spectrum stays clear of the frequency at which it would graze.</summary>
    public static int RampStepsOf(YeeGrid grid)
    {
        double toGrazing = 1 - Math.Abs(double.SinPi(grid.Settings.Incidence.Tilt / 180));
        return (int)Math.Ceiling(2 * RampReach * Math.Max(1.25, RampReach / (2 * Math.PI * toGrazing)) * grid.StepsPerPeriod);
    }

    /// <summary>The first step of the window in which a step lies. Step n leads from time n to time n + 1.</summary>
    public int WindowStart(int step) => step - (step - _windowOrigin) % WindowSteps;

    /// <summary>Tabulates <see cref="Phase"/> and <see cref="Weight"/> for the next steps.</summary>
    public void BeginBlock(int firstStep, int steps)
    {
        _blockStart = firstStep;
        _block.Clear();
        for (int step = firstStep; step <= firstStep + steps; step++)
            _block.Add((YeeGrid.Turn(-_grid.PhasePerStep * step), Hann(step) * YeeGrid.Turn(_grid.PhasePerStep * (step + 1))));
    }

    /// <summary>exp(−iωt).</summary>
    public Complex Phase(int time) => _block[time - _blockStart].Phase;

    /// <summary>What a monitor multiplies the fields with after a step.</summary>
    public Complex Weight(int step) => _block[step - _blockStart].Weight;

    /// <summary>The source's amplitude, from 0 to 1.</summary>
    public double Ramp(int time) => time < 0 ? 0 : time < _ramp.Length ? _ramp[time] : 1;

    /// <summary>
    /// The factors with which a monitor's sum S and its conjugate give the amplitude A of Re(A exp(−iωt)). They solve
    /// 2S = A Σw + A* Σw exp(2iωt), so a window need not hold whole periods, nor be complete.
    /// </summary>
    public (double OfSum, Complex OfConjugate) Normalization(int endStep)
    {
        (double weights, Complex leak) = (0, 0);
        for (int step = Math.Max(0, WindowStart(endStep - 1)); step < endStep; step++)
            (weights, leak) = (weights + Hann(step), leak + Hann(step) * YeeGrid.Turn(2 * _grid.PhasePerStep * (step + 1)));
        if (leak.Magnitude > 0.99 * weights)
            leak = 0;
        double scale = 2 / (weights * weights - leak.Magnitude * leak.Magnitude);
        return (scale * weights, -scale * leak);
    }

    /// <summary>The smooth window keeps out what rings at other frequencies.</summary>
    private double Hann(int step) => Math.Pow(double.SinPi((step - WindowStart(step) + 0.5) / WindowSteps), 2);
}
