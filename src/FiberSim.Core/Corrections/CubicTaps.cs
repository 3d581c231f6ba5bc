using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>
/// The weights of the six samples from 2 before a position to 3 after it, in the cubic convolution that is exact for cubics
/// (Keys 1981, "Cubic convolution interpolation for digital image processing").
/// </summary>
internal readonly unsafe struct CubicTaps<T> where T : unmanaged, ILanes<T>
{
    private readonly T _w0, _w1, _w2, _w3, _w4, _w5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CubicTaps(T w0, T w1, T w2, T w3, T w4, T w5) => (_w0, _w1, _w2, _w3, _w4, _w5) = (w0, w1, w2, w3, w4, w5);

    /// <summary>What remains of the variance of independent noise.</summary>
    public T Variance
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _w0 * _w0 + _w1 * _w1 + _w2 * _w2 + _w3 * _w3 + _w4 * _w4 + _w5 * _w5;
    }

    /// <param name="fraction">How far the position lies beyond the third sample, from 0 to 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CubicTaps<T> Of(T fraction)
    {
        T rest = 1f - fraction, both = fraction * rest * (1f / 12);
        return new(both * rest, both * T.MultiplyAdd(fraction, 7f, -8f),
            T.MultiplyAdd(both, T.MultiplyAdd(fraction, -16f, 12f), rest),
            T.MultiplyAdd(both, T.MultiplyAdd(rest, -16f, 12f), fraction), both * T.MultiplyAdd(rest, 7f, -8f), both * fraction);
    }

    /// <summary>In their place, the weights that give J √(f (1 − f)) of <see cref="ResampledNoise"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CubicTaps<T> OfJump(T fraction)
    {
        T unit = T.Sqrt(fraction * (1f - fraction)) * (1f / 6);
        return new(-unit, unit * 5f, unit * -10f, unit * 10f, unit * -5f, unit);
    }

    /// <summary>Interpolates several images, and changes only the lanes of the mask.</summary>
    /// <param name="samples">Where each of the six lies in the first image.</param>
    /// <param name="offset">Is added to all six.</param>
    /// <param name="target">The first image's result.</param>
    /// <param name="stride">From one image to the next, in the samples and in the target.</param>
    /// <param name="images">Their number.</param>
    /// <param name="mask">The lanes that these samples are for.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Blend(float** samples, nint offset, float* target, nint stride, int images, T mask)
    {
        float* s0 = samples[0], s1 = samples[1], s2 = samples[2], s3 = samples[3], s4 = samples[4], s5 = samples[5];
        bool isWhole = T.Bits(~mask) == 0;
        for (nint at = offset, end = offset + images * stride; at < end; at += stride, target += stride)
        {
            T before = T.MultiplyAdd(T.Load(s2 + at), _w2, T.MultiplyAdd(T.Load(s1 + at), _w1, T.Load(s0 + at) * _w0));
            T after = T.MultiplyAdd(T.Load(s3 + at), _w3, T.MultiplyAdd(T.Load(s4 + at), _w4, T.Load(s5 + at) * _w5));
            if (isWhole)
                (before + after).Store(target);
            else
                (before + after).StoreWhere(mask, target);
        }
    }
}
