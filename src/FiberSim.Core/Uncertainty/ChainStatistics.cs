using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>What the samples of one quantity say, for each lane by itself.</summary>
internal static class ChainStatistics
{
    /// <summary>Two autocorrelations that sum to less than this are lost in their own noise.</summary>
    private const float LeastPair = 0.03f;

    /// <summary>
    /// The number of samples over their autocorrelation time, summed in pairs of lags while these are positive (Geyer 1992).
    /// Deviations are taken from the mean of all walkers, so a walker that stays apart counts as correlation.
    /// </summary>
    /// <param name="samples">[step, walker].</param>
    /// <param name="walkers">An even number.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T EffectiveSize<T>(ReadOnlySpan<T> samples, int walkers) where T : unmanaged, ILanes<T>
    {
        T sum = 0f, otherSum = 0f, first = samples[0];
        for (int i = 0; i < samples.Length; i += 2)
            (sum, otherSum) = (sum + (samples[i] - first), otherSum + (samples[i + 1] - first));
        T mean = first + (sum + otherSum) / samples.Length, variance = Autocovariance(samples, mean, 0);
        T varies = variance > 0f, goesOn = varies, time = -1f;
        for (int lag = 0; lag < samples.Length / 2 && T.Bits(goesOn) != 0; lag += 2 * walkers)
        {
            T even = lag == 0 ? variance : Autocovariance(samples, mean, lag);
            T pair = (even + Autocovariance(samples, mean, lag + walkers)) / variance;
            goesOn &= pair > LeastPair;
            time += goesOn & (pair + pair);
        }
        return T.Select(varies, samples.Length / T.Max(time, 1f), 1f);
    }

    /// <summary>The shortest interval that holds this share of the samples, which are sorted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (T Low, T High) ShortestInterval<T>(ReadOnlySpan<T> samples, double level) where T : unmanaged, ILanes<T>
    {
        int gaps = Math.Clamp((int)Math.Ceiling(level * (samples.Length + 1)), 1, samples.Length - 1);
        T low = samples[0], high = samples[gaps];
        for (int i = 1; i + gaps < samples.Length; i++)
        {
            T isShorter = samples[i + gaps] - samples[i] < high - low;
            (low, high) = (T.Select(isShorter, samples[i], low), T.Select(isShorter, samples[i + gaps], high));
        }
        return (low, high);
    }

    /// <summary>
    /// How fast that interval's width grows with its level, as d log(width) / d level. Chance decides how many samples an
    /// interval holds, so this sets the error of the width. It is large where an end lies on a long, low tail.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Sensitivity<T>(ReadOnlySpan<T> samples, double level) where T : unmanaged, ILanes<T>
    {
        double step = Math.Min(level, 1 - level) / 3;
        (T innerLow, T innerHigh) = ShortestInterval(samples, level - step);
        (T outerLow, T outerHigh) = ShortestInterval(samples, level + step);
        T inner = innerHigh - innerLow, outer = outerHigh - outerLow;
        return (outer - inner) / (T.Max(outer + inner, 1e-30f) * (float)step);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Autocovariance<T>(ReadOnlySpan<T> samples, T mean, int distance) where T : unmanaged, ILanes<T>
    {
        ReadOnlySpan<T> later = samples[distance..];
        T sum = 0f, otherSum = 0f;
        for (int i = 0; i < later.Length; i += 2)
        {
            sum = T.MultiplyAdd(samples[i] - mean, later[i] - mean, sum);
            otherSum = T.MultiplyAdd(samples[i + 1] - mean, later[i + 1] - mean, otherSum);
        }
        return (sum + otherSum) / later.Length;
    }
}
