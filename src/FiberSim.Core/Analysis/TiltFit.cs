using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>
/// Finds the fiber of least χ² for each pixel. One view fixes φ and trel · cos²α, which leaves a valley from flat, thin
/// tissue to steep, thick tissue on either side, with several hollows. The fit descends briefly from starts along that
/// valley and round the pole, and then follows the best to its end.
/// </summary>
internal sealed class TiltFit
{
    private const int FinalSteps = 60, RingStarts = 4;

    /// <summary>A trel within this share of its bound is at the bound.</summary>
    private const float BoundTolerance = 1e-4f;

    private readonly BoundedDescent _descent;
    private readonly float _sinTilt;
    private readonly int _scoutingSteps;

    /// <summary>Where the descents along the valley start, as sin α.</summary>
    private readonly float[] _valleyStarts;

    public TiltFit(MeasurementLayout layout, double gain, double maxTrel)
    {
        Reduction = new SignalReduction(new HarmonicBasis(layout.Rotations, 2), gain);
        Model = new TiltModel(layout.Views);
        MaxTrel = (float)maxTrel;
        _descent = new BoundedDescent(Model, MaxTrel);
        _sinTilt = (float)layout.Views.Max(view => Math.Abs(double.SinPi(view.Tilt / 180)));
        // Beyond a quarter wave the valley folds, and its hollows lie closer together.
        (_scoutingSteps, _valleyStarts) = maxTrel <= 1 ? (4, (float[])[0.6f, -0.6f]) : (8, [0.35f, -0.35f, 0.9f, -0.9f]);
    }

    public SignalReduction Reduction { get; }
    public TiltModel Model { get; }
    public float MaxTrel { get; }

    /// <summary>Fills direction, inclination, trel, χ² and the flag of the bound from the band's images.</summary>
    public void Fill<T>(Band band) where T : unmanaged, ILanes<T>
    {
        float[] direction = band[MapName.Direction], inclination = band[MapName.Inclination], trel = band[MapName.Trel];
        float[] chiSquare = band[MapName.ChiSquare], atBound = band[MapName.TrelAtBound];
        Span<ViewForm<T>> forms = stackalloc ViewForm<T>[Model.Views];
        for (int pixel = 0; pixel < band.Pixels; pixel += T.Count)
        {
            Reduction.Reduce(band, 0, pixel, forms);
            T misfit = Fit<T>(forms, out LaneVector<T> fiber);
            (misfit + TiltModel.Floor<T>(forms)).Store(chiSquare, pixel);
            Describe(fiber, pixel, direction, inclination, trel, atBound);
        }
    }

    /// <summary>The best fiber and its misfit. Both are NaN where the forms are; without any signal, the fiber is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Fit<T>(ReadOnlySpan<ViewForm<T>> forms, out LaneVector<T> best) where T : unmanaged, ILanes<T>
    {
        T a = 0f, b = 0f, squares = 0f;
        foreach (ref readonly ViewForm<T> form in forms)
            (a, b, squares) = (a + form.A, b + form.B, squares + form.A * form.A + form.B * form.B);
        T signal = T.Sqrt(squares / forms.Length), hasSignal = signal >= FourierKernel.LeastRetardation;
        T none = T.Select(T.Equal(signal, signal), 0f, float.NaN);
        best = new LaneVector<T>(none, none, none);
        T least = Model.Misfit(forms, best);
        if (T.Bits(hasSignal) == 0)
            return least;

        T sine = T.Min(T.Sqrt(a * a + b * b) / forms.Length, 0.999f), direction = LaneMath.Atan2(-b, a) * 0.5f;
        T retardance = LaneMath.Atan2(sine, T.Sqrt(1f - sine * sine)) * (2 / MathF.PI);
        for (int branch = 0; branch < MaxTrel; branch++)
        {
            Candidate<T> found = new(best, float.PositiveInfinity);
            ScoutValley(forms, branch, direction, retardance, ref found);
            if (branch == 0)
                ScoutPole(forms, direction, signal, ref found);
            else
                ScoutWholeHalfWave(forms, (branch + 1) / 2 * 2, direction, ref found);
            LaneVector<T> fiber = found.Fiber;
            T misfit = _descent.Run(forms, ref fiber, FinalSteps), wins = hasSignal & (misfit < least);
            (best, least) = (LaneVector<T>.Select(wins, fiber, best), T.Select(wins, misfit, least));
        }
        return least;
    }

    /// <summary>
    /// |sin δ| repeats: in branch n, δ lies between n and n + 1 quarter waves, and a negative sine turns φ by 90°.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoutValley<T>(ReadOnlySpan<ViewForm<T>> forms, int branch, T direction, T retardance, ref Candidate<T> best)
        where T : unmanaged, ILanes<T>
    {
        LaneMath.SinCos(direction + branch / 2 * (MathF.PI / 2), out T sin, out T cos);
        T projected = LaneMath.Clamp<T>(branch % 2 == 0 ? retardance + branch : branch + 1 - retardance, 1e-7f, MaxTrel);
        T flat = T.Sqrt(projected), highest = T.Sqrt(MaxTrel - projected);
        foreach (float rise in _valleyStarts)
        {
            T height = T.Min(flat * (MathF.Abs(rise) / MathF.Sqrt(1 - rise * rise)), highest * MathF.Abs(rise));
            Scout(forms, new LaneVector<T>(flat * cos, flat * sin, rise < 0 ? -height : height), ref best);
        }
    }

    /// <summary>Within a few tilts of the pole, each view sees another direction, and their mean says little.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoutPole<T>(ReadOnlySpan<ViewForm<T>> forms, T direction, T signal, ref Candidate<T> best)
        where T : unmanaged, ILanes<T>
    {
        T trel = T.Min(signal / (MathF.PI * _sinTilt * _sinTilt), MaxTrel);
        T projected = T.Min(signal * (1 / MathF.PI), trel * 0.5f);
        ScoutRing(forms, direction, T.Sqrt(projected), T.Sqrt(trel - projected), ref best);
    }

    /// <summary>
    /// Nor does it where δ is a whole number of half waves, since the signal changes its sign from view to view.
    /// </summary>
    private void ScoutWholeHalfWave<T>(ReadOnlySpan<ViewForm<T>> forms, int quarterWaves, T direction, ref Candidate<T> best)
        where T : unmanaged, ILanes<T>
    {
        float projected = Math.Min(quarterWaves, 0.99f * MaxTrel), highest = MathF.Sqrt(MaxTrel - projected);
        ScoutRing<T>(forms, direction, MathF.Sqrt(projected), 0.25f * highest, ref best);
        ScoutRing<T>(forms, direction, MathF.Sqrt(projected), 0.75f * highest, ref best);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoutRing<T>(ReadOnlySpan<ViewForm<T>> forms, T direction, T radius, T height, ref Candidate<T> best)
        where T : unmanaged, ILanes<T>
    {
        for (int start = 0; start < RingStarts; start++)
        {
            LaneMath.SinCos(direction + start * (2 * MathF.PI / RingStarts), out T sin, out T cos);
            Scout(forms, new LaneVector<T>(radius * cos, radius * sin, height), ref best);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scout<T>(ReadOnlySpan<ViewForm<T>> forms, LaneVector<T> fiber, ref Candidate<T> best)
        where T : unmanaged, ILanes<T>
    {
        T misfit = _descent.Run(forms, ref fiber, _scoutingSteps), wins = misfit < best.Misfit;
        best = new Candidate<T>(LaneVector<T>.Select(wins, fiber, best.Fiber), T.Select(wins, misfit, best.Misfit));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Describe<T>(
        in LaneVector<T> fiber, int pixel, float[] direction, float[] inclination, float[] trel, float[] atBound)
        where T : unmanaged, ILanes<T>
    {
        const float Degrees = 180 / MathF.PI;
        T flip = LaneMath.SignBit(fiber.Y), squared = fiber.Dot(fiber), hasAxis = squared > 0f;
        T angle = LaneMath.Atan2(fiber.Y ^ flip, fiber.X ^ flip) * Degrees, wraps = angle >= 180f;
        T rise = LaneMath.Atan2(fiber.Z ^ flip ^ (wraps & -0.0f), T.Sqrt(fiber.X * fiber.X + fiber.Y * fiber.Y)) * Degrees;
        T isAtBound = squared >= MaxTrel * (1 - BoundTolerance);
        T.Select(hasAxis, angle & ~wraps, float.NaN).Store(direction, pixel);
        T.Select(hasAxis, LaneMath.Clamp<T>(rise, -90f, 90f), float.NaN).Store(inclination, pixel);
        T.Select(isAtBound, MaxTrel, squared).Store(trel, pixel);
        T.Select(squared >= 0f, isAtBound & 1f, float.NaN).Store(atBound, pixel);
    }

    private readonly record struct Candidate<T>(LaneVector<T> Fiber, T Misfit) where T : unmanaged, ILanes<T>;
}
