using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>
/// How far a resampled view's sinusoid can be trusted. Interpolation averages some noise away, but at a sharp border it mixes
/// both sides. A jump J between two samples gives their fifth difference 6 J, and the value at the fraction f between them the
/// variance J² f (1 − f). So five planes travel with the images: the mean, A and B, and the jumps of A and B along the row.
/// </summary>
/// <param name="basis">Of order 2.</param>
/// <param name="gain">The camera's variance for each unit of intensity.</param>
internal sealed unsafe class ResampledNoise(HarmonicBasis basis, double gain)
{
    public const int Planes = 5;

    /// <summary>Where the planes lie after the images. Going down the columns, A and B make way for their jumps.</summary>
    public const int Mean = 0, Sinusoid = 1, JumpsAlongRow = 3;

    /// <summary>Noise alone gives the squared jumps of A and B this many times the variance of one, 2 · 252 / 36.</summary>
    private const float NoiseJumps = 14;

    /// <summary>Jumps count from this many times the noise's on, which one pixel in fifty reaches by chance.</summary>
    private const float Significant = 3;

    private readonly float _variance = (float)(gain * 2 / basis.Rotations);

    /// <summary>Adds the mean, A and B after one row of all images.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPlanes<T>(float* images, int stride, int length) where T : unmanaged, ILanes<T>
    {
        (int count, float[] weights) = (basis.Rotations, basis.Weights);
        for (float* at = images; at < images + length; at += T.Count)
        {
            T a0 = 0f, a2 = 0f, b2 = 0f;
            for (int i = 0; i < count; i++)
            {
                T value = T.Load(at + i * stride);
                a0 = T.MultiplyAdd(value, weights[i], a0);
                (a2, b2) = (T.MultiplyAdd(value, weights[count + i], a2), T.MultiplyAdd(value, weights[2 * count + i], b2));
            }
            a0.Store(at + (count + Mean) * stride);
            (a2 / a0).Store(at + (count + Sinusoid) * stride);
            (b2 / a0).Store(at + (count + Sinusoid + 1) * stride);
        }
    }

    /// <summary>The camera's variance over that of the resampled sinusoid.</summary>
    /// <param name="planes">After both passes.</param>
    /// <param name="stride">From one plane to the next.</param>
    /// <param name="across">The fraction of the way between two columns.</param>
    /// <param name="down">The same for the rows.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Weight<T>(float* planes, int stride, T across, T down) where T : unmanaged, ILanes<T>
    {
        T squares = 0f;
        for (int plane = Sinusoid; plane < Planes; plane++)
            squares = T.MultiplyAdd(T.Load(planes + plane * stride), T.Load(planes + plane * stride), squares);
        T jumps = squares * T.Load(planes + Mean * stride) / _variance;
        T ofNoise = (across * (1f - across) + down * (1f - down)) * NoiseJumps;
        T mixed = (jumps > ofNoise * Significant) & T.Min(jumps - ofNoise, 1e6f);
        return 1f / (CubicTaps<T>.Of(across).Variance * CubicTaps<T>.Of(down).Variance + mixed);
    }
}
