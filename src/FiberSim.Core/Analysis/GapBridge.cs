using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// Replaces a view's saturated, dead and NaN values by the least-squares sinusoid through its others. A fit to all values
/// then equals the fit to those others.
/// </summary>
internal sealed class GapBridge
{
    /// <summary>
    /// A zero is true extinction, and no fault, where the pixel's own sinusoid falls below this share of its mean.
    /// </summary>
    private const float Extinction = 0.02f;

    /// <summary>
    /// What must remain of the determinant of the normal equations. Half of the rotations in one run leave 0.024.
    /// </summary>
    private const float LeastDeterminant = 0.02f;

    private readonly float _leastDeterminant;

    /// <param name="basis">Of order 2.</param>
    /// <param name="saturation">The intensity from which on the camera clips.</param>
    public GapBridge(HarmonicBasis basis, float saturation)
    {
        (Basis, Saturation) = (basis, saturation);
        (double n, double c, double s, double cc, double cs, double ss) = (basis.Rotations, 0, 0, 0, 0, 0);
        for (int i = 0; i < basis.Rotations; i++)
        {
            (double cos, double sin) = (basis.Values[basis.Rotations + i], basis.Values[2 * basis.Rotations + i]);
            (c, s, cc, cs, ss) = (c + cos, s + sin, cc + cos * cos, cs + cos * sin, ss + sin * sin);
        }
        (cc, cs, ss) = (cc - c * c / n, cs - c * s / n, ss - s * s / n);
        _leastDeterminant = (float)(LeastDeterminant * n * (cc * ss - cs * cs));
    }

    public HarmonicBasis Basis { get; }
    public float Saturation { get; }

    /// <summary>Returns the lanes in which too few rotations remain. Their values mean nothing afterwards.</summary>
    /// <param name="values">One for each rotation.</param>
    /// <param name="isGap">Receives a mask for each rotation.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Apply<T>(Span<T> values, Span<T> isGap) where T : unmanaged, ILanes<T>
    {
        T hasGap = Find<T>(values, isGap);
        if (T.Bits(hasGap) == 0)
            return hasGap;
        int count = values.Length;
        ReadOnlySpan<float> cosines = Basis.Values.AsSpan(count, count), sines = Basis.Values.AsSpan(2 * count, count);
        T n = 0f, c = 0f, s = 0f, cc = 0f, cs = 0f, ss = 0f, sum = 0f, towardC = 0f, towardS = 0f;
        for (int i = 0; i < count; i++)
        {
            T kept = ~isGap[i], cos = kept & cosines[i], sin = kept & sines[i], value = kept & values[i];
            (n, c, s, sum) = (n + (kept & 1f), c + cos, s + sin, sum + value);
            (cc, cs, ss) = (cc + cos * cos, cs + cos * sin, ss + sin * sin);
            (towardC, towardS) = (towardC + value * cos, towardS + value * sin);
        }
        T meanC = c / n, meanS = s / n;
        (cc, cs, ss) = (cc - c * meanC, cs - c * meanS, ss - s * meanS);
        (towardC, towardS) = (towardC - sum * meanC, towardS - sum * meanS);
        T determinant = cc * ss - cs * cs;
        T a2 = (towardC * ss - towardS * cs) / determinant, b2 = (towardS * cc - towardC * cs) / determinant;
        T a0 = sum / n - a2 * meanC - b2 * meanS;
        for (int i = 0; i < count; i++)
            values[i] = T.Select(isGap[i], a0 + a2 * cosines[i] + b2 * sines[i], values[i]);
        return hasGap & ~((n >= Math.Max(3, count / 2f)) & (n * determinant >= _leastDeterminant) & (a0 > 0f));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Find<T>(ReadOnlySpan<T> values, Span<T> isGap) where T : unmanaged, ILanes<T>
    {
        int count = values.Length;
        T a0 = 0f, a2 = 0f, b2 = 0f, hasGap = 0f;
        for (int i = 0; i < count; i++)
        {
            a0 += values[i] * Basis.Weights[i];
            a2 += values[i] * Basis.Weights[count + i];
            b2 += values[i] * Basis.Weights[2 * count + i];
        }
        for (int i = 0; i < count; i++)
        {
            T value = values[i], expected = a0 + a2 * Basis.Values[count + i] + b2 * Basis.Values[2 * count + i];
            T isExtinct = (T.Abs(expected) < a0 * Extinction) & (-value < a0 * Extinction);
            isGap[i] = ~((value < Saturation) & ((value > 0f) | isExtinct));
            hasGap |= isGap[i];
        }
        return hasGap;
    }
}
