using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>
/// Coordinates in which each lane's posterior is one round hill. In (φ, α, trel) it is a curved ridge, with a funnel for
/// weak signals and two ends for steep fibers. Write the fiber √trel · axis as √s (cos β cos φ, cos β sin φ, h sin β), with
/// h about 1 / sin τ. Then the strength s sets the size of the signal whatever the elevation β is, and since
/// dα dtrel = h dβ ds, the prior is still flat. β runs on through the pole. A point is an offset from the best fit.
/// </summary>
/// <remarks>
/// Beyond a quarter wave, |sin δ| repeats and the posterior has a hill in each branch. These are folded onto the first,
/// which keeps the prior flat, and a point also names its branch. Beyond half a wave, the sine's sign turns φ by 90°;
/// as many branches again stand for those turned fibers.
/// </remarks>
internal struct Posterior<T> where T : unmanaged, ILanes<T>
{
    private const float QuarterTurn = MathF.PI / 2, Degrees = 180 / MathF.PI;

    /// <summary>The best fit: β, s and the branch.</summary>
    public T Elevation, Strength, Branch;

    /// <summary>The standard deviation of a weak signal's strength.</summary>
    public T Noise;

    /// <summary>The |β| at which a fiber with the best fit's retardance meets the bound on trel.</summary>
    public T MostElevation;

    private T _direction, _sinDirection, _cosDirection, _height, _maxTrel;
    private int _quarterWaves;

    public readonly int Branches => _quarterWaves > 2 ? 2 * _quarterWaves : _quarterWaves;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Center(Likelihood likelihood, PixelLanes<T> pixels)
    {
        T weight = 0f;
        foreach (ref readonly ViewForm<T> form in pixels.Forms)
            weight += form.WeightAA + form.WeightBB;
        (_maxTrel, _quarterWaves) = (likelihood.MaxTrel, (int)MathF.Ceiling(likelihood.MaxTrel));
        Noise = 1f / (T.Sqrt(weight * 0.5f) * QuarterTurn);

        // Where the tilts say little, it is the bound on trel that limits a steep fiber.
        _height = 1f / T.Sqrt(T.Min(Noise / _maxTrel + likelihood.SinTilt * likelihood.SinTilt, 1f));
        _direction = pixels.Direction * (1 / Degrees);
        LaneMath.SinCos(_direction, out _sinDirection, out _cosDirection);
        Place(pixels.Inclination * (1 / Degrees), pixels.Trel);
    }

    /// <summary>The fiber at a point, and the mask of the lanes in which the prior allows it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly T FiberAt(in LaneVector<T> offset, in T branch, out LaneVector<T> fiber)
    {
        T strength = Strength + offset.Z, length = T.Sqrt(T.Max(strength, 0f));
        LaneMath.SinCos(_direction + offset.X, out T sinDirection, out T cosDirection);
        LaneMath.SinCos(Elevation + offset.Y, out T sinElevation, out T cosElevation);
        T flat = length * cosElevation;
        fiber = new LaneVector<T>(flat * cosDirection, flat * sinDirection, length * _height * sinElevation);
        T isInside = (T.Max(T.Abs(offset.X), T.Abs(offset.Y)) <= QuarterTurn) & (strength > 0f);
        if (_quarterWaves > 1)
            isInside &= Unfold(branch, ref fiber);
        return isInside & (fiber.Dot(fiber) <= _maxTrel);
    }

    /// <summary>
    /// A fiber's direction less the best fit's, within ±90°, its inclination there, both in degrees, and its trel.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly LaneVector<T> Describe(in LaneVector<T> fiber)
    {
        T along = T.MultiplyAdd(fiber.X, _cosDirection, fiber.Y * _sinDirection);
        T across = fiber.Y * _cosDirection - fiber.X * _sinDirection;
        T flip = LaneMath.SignBit(along), flatSquared = T.MultiplyAdd(along, along, across * across);
        return new LaneVector<T>(
            LaneMath.Atan2(across ^ flip, along ^ flip) * Degrees,
            LaneMath.Atan2(fiber.Z ^ flip, T.Sqrt(flatSquared)) * Degrees,
            T.MultiplyAdd(fiber.Z, fiber.Z, flatSquared));
    }

    /// <summary>
    /// Laplace's approximation: the inverse of the fit's curvature, to which the prior adds that of its own extent.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly SymmetricMatrix<T> Covariance(TiltModel model, ReadOnlySpan<ViewForm<T>> forms)
    {
        const float Step = 1f / 256, PerUniformVariance = 3;
        FiberAt(default, Branch, out LaneVector<T> best);
        model.Expand(forms, best, isExact: false, out Expansion<T> expansion);
        LaneVector<T> x = Derivative(best, new(Step, 0f, 0f), Step), y = Derivative(best, new(0f, Step, 0f), Step);
        LaneVector<T> z = Derivative(best, new(0f, 0f, Strength * -Step), Strength * -Step);
        T mostStrength = T.Min(_maxTrel, 1f);
        return new SymmetricMatrix<T>
        {
            XX = Hessian(expansion, x, x) + PerUniformVariance / (QuarterTurn * QuarterTurn),
            XY = Hessian(expansion, x, y),
            XZ = Hessian(expansion, x, z),
            YY = Hessian(expansion, y, y) + PerUniformVariance / (MostElevation * MostElevation),
            YZ = Hessian(expansion, y, z),
            ZZ = Hessian(expansion, z, z) + 4 * PerUniformVariance / (mostStrength * mostStrength),
        }.Inverse();
    }

    /// <summary>aᵀ H b, with H half the Hessian of χ².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Hessian(in Expansion<T> expansion, in LaneVector<T> a, in LaneVector<T> b) =>
        a.Dot(new LaneVector<T>(expansion.HessianX.Dot(b), expansion.HessianY.Dot(b), expansion.HessianZ.Dot(b)));

    /// <summary>
    /// Reflects between a retardance in quarter waves above its branch's start and its image in the first branch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Mirror(T branch, T retardance) =>
        T.Select(T.Floor(branch * 0.5f) * 2f < branch, 1f - retardance, retardance);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly LaneVector<T> Derivative(in LaneVector<T> best, in LaneVector<T> offset, T step)
    {
        FiberAt(offset, Branch, out LaneVector<T> moved);
        return 1f / step * moved.Plus(-1f, best);
    }

    /// <summary>Finds the best fit's coordinates, a little inside the prior.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(T inclination, T trel)
    {
        const float Inside = 1 - 4e-6f, Tiny = 1e-20f;
        LaneMath.SinCos(inclination, out T sin, out T cos);
        cos = T.Abs(cos);
        Elevation = LaneMath.Atan2(sin, cos * _height);
        T flatShare = cos * cos, strengthShare = flatShare + sin * sin / (_height * _height);
        trel = T.Min(T.Max(trel, T.Min(Noise * 0.5f / strengthShare, 0.5f)), _maxTrel * Inside);
        T retardance = T.Max(trel * flatShare, Tiny);
        Branch = T.Floor(retardance);
        Strength = trel * strengthShare * (T.Max(Mirror(Branch, retardance - Branch), Tiny) / retardance);
        MostElevation = LaneMath.Atan2(T.Sqrt(_maxTrel - retardance + Noise), T.Sqrt(retardance) * _height);
    }

    /// <summary>Stretches a fiber from the first branch into another; the mask tells where it was in the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly T Unfold(in T branchOrTurned, ref LaneVector<T> fiber)
    {
        T isTurned = branchOrTurned >= _quarterWaves, branch = branchOrTurned - (isTurned & _quarterWaves);
        T folded = T.Max(T.MultiplyAdd(fiber.X, fiber.X, fiber.Y * fiber.Y), 1e-20f);
        T stretch = T.Sqrt((branch + Mirror(branch, folded)) / folded);
        fiber = stretch * LaneVector<T>.Select(isTurned, new LaneVector<T>(-fiber.Y, fiber.X, fiber.Z), fiber);
        return folded <= 1f;
    }
}
