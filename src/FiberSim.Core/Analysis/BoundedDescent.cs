using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// Newton's descent of the misfit, damped as Levenberg and Marquardt do, inside the ball |fiber|² ≤ max-trel. Weak signals
/// leave large residuals, so it needs the exact Hessian. A lane that has arrived stands still, so that no pixel depends on
/// its neighbours in the register.
/// </summary>
internal sealed class BoundedDescent(TiltModel model, float maxTrel)
{
    private const float FirstDamping = 1e-4f, LeastDamping = 1e-8f, Easing = 0.15f, Stiffening = 10;

    /// <summary>A lane has arrived when a step promises less than this share of the misfit, or is this short.</summary>
    private const float LeastPromise = 1e-6f, LeastSquaredStep = 1e-12f;

    /// <summary>From this share of max-trel on, a fiber slides along the bound.</summary>
    private const float NearBound = 0.99f;

    /// <summary>Moves the fiber downhill, and returns its misfit there.</summary>
    /// <param name="forms">One for each view.</param>
    /// <param name="fiber">The start, and then the end.</param>
    /// <param name="steps">The most steps that are tried.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Run<T>(ReadOnlySpan<ViewForm<T>> forms, ref LaneVector<T> fiber, int steps) where T : unmanaged, ILanes<T>
    {
        model.Expand(forms, fiber, isExact: true, out Expansion<T> here);
        T damping = FirstDamping, moving = here.Misfit > 0f;
        for (int step = 0; step < steps; step++)
        {
            moving &= ~Propose(here, fiber, damping, out LaneVector<T> trial);
            if (T.Bits(moving) == 0)
                break;
            model.Expand(forms, trial, isExact: true, out Expansion<T> there);
            T better = moving & (there.Misfit < here.Misfit);
            damping = T.Select(better, T.Max(damping * Easing, LeastDamping), T.Max(damping * Stiffening, FirstDamping));
            fiber = LaneVector<T>.Select(better, trial, fiber);
            here.Misfit = T.Select(better, there.Misfit, here.Misfit);
            here.Gradient = LaneVector<T>.Select(better, there.Gradient, here.Gradient);
            here.HessianX = LaneVector<T>.Select(better, there.HessianX, here.HessianX);
            here.HessianY = LaneVector<T>.Select(better, there.HessianY, here.HessianY);
            here.HessianZ = LaneVector<T>.Select(better, there.HessianZ, here.HessianZ);
        }
        return here.Misfit;
    }

    /// <summary>The next fiber to try; the mask tells which lanes have arrived.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Propose<T>(in Expansion<T> here, in LaneVector<T> fiber, T damping, out LaneVector<T> trial)
        where T : unmanaged, ILanes<T>
    {
        // On the bound, the Lagrange multiplier adds the sphere's own curvature.
        T trel = fiber.Dot(fiber), room = maxTrel - trel, isNear = trel > NearBound * maxTrel;
        T multiplier = isNear & T.Max(-here.Gradient.Dot(fiber) / trel, 0f);
        T scale = T.Abs(here.HessianX.X) + T.Abs(here.HessianY.Y) + T.Abs(here.HessianZ.Z);
        var factors = new Factors<T>(here, T.MultiplyAdd(damping, scale, multiplier));
        LaneVector<T> step = -1f * factors.Solve(here.Gradient), outward = factors.Solve(fiber);
        T excess = isNear & T.Max((step.Dot(fiber) - room * 0.5f) / outward.Dot(fiber), 0f);
        step = step.Plus(-excess, outward);

        // From farther inside, a step ends where it meets the bound.
        T squared = step.Dot(step), along = step.Dot(fiber);
        T reach = room / (along + T.Sqrt(T.MultiplyAdd(squared, room, along * along)));
        trial = fiber.Plus(T.Select(~isNear & (reach < 1f), reach, 1f), step);
        T trialTrel = trial.Dot(trial);
        trial = T.Select(trialTrel > maxTrel, T.Sqrt(maxTrel / trialTrel), 1f) * trial;
        return (T.Abs(step.Dot(here.Gradient)) < here.Misfit * LeastPromise) | (squared < trel * LeastSquaredStep);
    }

    /// <summary>
    /// L D Lᵀ of the Hessian with a shifted diagonal. A negative pivot counts as positive, so steps lead downhill.
    /// </summary>
    private readonly struct Factors<T> where T : unmanaged, ILanes<T>
    {
        private readonly T _perX, _perY, _perZ, _yx, _zx, _zy;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Factors(in Expansion<T> matrix, T shift)
        {
            T pivotX = matrix.HessianX.X + shift;
            _perX = 1f / T.Abs(pivotX);
            (_yx, _zx) = (matrix.HessianX.Y * _perX, matrix.HessianX.Z * _perX);
            T pivotY = matrix.HessianY.Y + shift - _yx * matrix.HessianX.Y;
            T coupling = matrix.HessianY.Z - _yx * matrix.HessianX.Z;
            _perY = 1f / T.Abs(pivotY);
            _zy = coupling * _perY;
            T pivotZ = matrix.HessianZ.Z + shift - _zx * matrix.HessianX.Z - _zy * coupling;
            _perZ = 1f / T.Abs(pivotZ);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public LaneVector<T> Solve(in LaneVector<T> right)
        {
            T forwardY = right.Y - _yx * right.X;
            T z = (right.Z - _zx * right.X - _zy * forwardY) * _perZ, y = forwardY * _perY - _zy * z;
            return new LaneVector<T>(right.X * _perX - _yx * y - _zx * z, y, z);
        }
    }
}
