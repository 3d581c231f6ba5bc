using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>
/// A guess at each lane's posterior that is cheap to draw from: three logistic variables, sheared to a mean and a
/// covariance. Their tails are longer than the posterior's, so that no walker is stranded where the guess is thin.
/// </summary>
internal struct Proposal<T> where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// The scale of the logistic variables. √3 / π = 0.55 would match the variance; wider costs less than narrower.
    /// </summary>
    private const float Scale = 0.65f;

    /// <summary>
    /// The old covariance counts as so many points in the new one, which thus stays positive if no walker moved.
    /// </summary>
    private const float Memory = 16;

    private LaneVector<T> _mean, _sum;
    private SymmetricMatrix<T> _covariance, _products;
    private CholeskyFactor<T> _shear;
    private int _seen;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(in LaneVector<T> mean, in SymmetricMatrix<T> covariance)
    {
        (_mean, _covariance, _shear) = (mean, covariance, new CholeskyFactor<T>(covariance.Times(Scale * Scale)));
        (_sum, _products, _seen) = (default, _covariance.Times(Memory), 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Observe(in LaneVector<T> point)
    {
        LaneVector<T> fromMean = point.Plus(-1f, _mean);
        _sum = _sum.Plus(1f, fromMean);
        _products.AddOuter(1f, fromMean);
        _seen++;
    }

    /// <summary>Takes on the mean and covariance of the points that it has observed since it was set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Adapt()
    {
        float perPoint = 1 / (_seen + Memory);
        _products.AddOuter(-perPoint, _sum);
        Set(_mean.Plus(perPoint, _sum), _products.Times(perPoint));
    }

    /// <summary>Turns three uniform numbers into a point, and returns the density there, up to a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly T Draw(in T u, in T v, in T w, out LaneVector<T> point)
    {
        T notU = 1f - u, notV = 1f - v, notW = 1f - w;
        point = _mean.Plus(1f, _shear.Times(new(LaneMath.Log(u / notU), LaneMath.Log(v / notV), LaneMath.Log(w / notW))));
        return u * notU * (v * notV) * (w * notW);
    }

    /// <summary>The logarithm of a density over the density at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly T LogRatio(in T density, in LaneVector<T> point)
    {
        LaneVector<T> logistic = _shear.Solve(point.Plus(-1f, _mean));
        T x = T.Abs(logistic.X), y = T.Abs(logistic.Y), z = T.Abs(logistic.Z);
        T product = (LaneMath.Exp(-x) + 1f) * (LaneMath.Exp(-y) + 1f) * (LaneMath.Exp(-z) + 1f);
        return LaneMath.Log(density * product * product) + x + y + z;
    }
}
