using System.Runtime.CompilerServices;

namespace FiberSim.Core.Numerics;

/// <summary>Elementary functions on lanes, to a few units in the last place, from truncated series.</summary>
internal static class LaneMath
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // π and ln 2 as a short head and the rest, so that a multiple of the head is exact (Cody and Waite 1980).
    private const float PiHead = 3.140625f, PiTail = (float)(Math.PI - PiHead);
    private const float Ln2Head = 0.693359375f, Ln2Tail = (float)(0.6931471805599453 - Ln2Head);

    [MethodImpl(Inline)]
    public static T Clamp<T>(T x, T low, T high) where T : unmanaged, ILanes<T> => T.Min(T.Max(x, low), high);

    /// <summary>The sign bit alone; XOR with it negates the lanes where x is negative.</summary>
    [MethodImpl(Inline)]
    public static T SignBit<T>(T x) where T : unmanaged, ILanes<T> => x & -0.0f;

    /// <summary>Both functions, for angles up to some thousand radians.</summary>
    [MethodImpl(Inline)]
    public static void SinCos<T>(T x, out T sin, out T cos) where T : unmanaged, ILanes<T>
    {
        T halfTurns = T.Round(x * (1 / MathF.PI));
        T rest = T.MultiplyAdd(halfTurns, -PiTail, T.MultiplyAdd(halfTurns, -PiHead, x));
        T flip = T.TruncateToInteger(halfTurns) << 31;
        sin = SinNearZero(rest) ^ flip;
        cos = CosNearZero(rest) ^ flip;
    }

    /// <summary>The sine for |x| ≤ π/2.</summary>
    [MethodImpl(Inline)]
    public static T SinNearZero<T>(T x) where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T series = T.MultiplyAdd(square, -1f / 39916800, 1f / 362880);
        series = T.MultiplyAdd(series, square, -1f / 5040);
        series = T.MultiplyAdd(series, square, 1f / 120);
        series = T.MultiplyAdd(series, square, -1f / 6);
        return T.MultiplyAdd(series, square * x, x);
    }

    /// <summary>The cosine for |x| ≤ π/2.</summary>
    [MethodImpl(Inline)]
    public static T CosNearZero<T>(T x) where T : unmanaged, ILanes<T>
    {
        T square = x * x;
        T series = T.MultiplyAdd(square, 1f / 479001600, -1f / 3628800);
        series = T.MultiplyAdd(series, square, 1f / 40320);
        series = T.MultiplyAdd(series, square, -1f / 720);
        series = T.MultiplyAdd(series, square, 1f / 24);
        series = T.MultiplyAdd(series, square, -0.5f);
        return T.MultiplyAdd(series, square, 1f);
    }

    /// <summary>eˣ, with x held to the range whose result a float can hold.</summary>
    [MethodImpl(Inline)]
    public static T Exp<T>(T x) where T : unmanaged, ILanes<T>
    {
        x = Clamp<T>(x, -86f, 88f);
        T doublings = T.Round(x * 1.44269504f);
        T rest = T.MultiplyAdd(doublings, -Ln2Tail, T.MultiplyAdd(doublings, -Ln2Head, x));
        T series = T.MultiplyAdd(rest, 1f / 5040, 1f / 720);
        series = T.MultiplyAdd(series, rest, 1f / 120);
        series = T.MultiplyAdd(series, rest, 1f / 24);
        series = T.MultiplyAdd(series, rest, 1f / 6);
        series = T.MultiplyAdd(series, rest, 0.5f);
        series = T.MultiplyAdd(series, rest, 1f);
        series = T.MultiplyAdd(series, rest, 1f);
        return T.IntegerAdd(series, T.TruncateToInteger(doublings) << 23);
    }

    /// <summary>The natural logarithm of a positive, normal number.</summary>
    [MethodImpl(Inline)]
    public static T Log<T>(T x) where T : unmanaged, ILanes<T>
    {
        // Splits x into 2ⁿ · m with √½ ≤ m < √2; then ln m = 2 artanh((m − 1) / (m + 1)).
        const int OneBits = 0x3F800000, RootHalfBits = 0x3F3504F3;
        T shifted = T.IntegerAdd(x, T.Integer(OneBits - RootHalfBits));
        T exponent = T.IntegerToFloat(shifted >>> 23) - 127f;
        T mantissa = T.IntegerAdd(shifted & T.Integer(0x007FFFFF), T.Integer(RootHalfBits));
        T ratio = (mantissa - 1f) / (mantissa + 1f), square = ratio * ratio;
        T series = T.MultiplyAdd(square, 2f / 9, 2f / 7);
        series = T.MultiplyAdd(series, square, 2f / 5);
        series = T.MultiplyAdd(series, square, 2f / 3);
        series = T.MultiplyAdd(series, square, 2f);
        return T.MultiplyAdd(exponent, Ln2Head + Ln2Tail, series * ratio);
    }

    /// <summary>The angle of (x, y) in [−π, π], and 0 at the origin.</summary>
    [MethodImpl(Inline)]
    public static T Atan2<T>(T y, T x) where T : unmanaged, ILanes<T>
    {
        // Folds the angle into ±π/8, where eight terms of Gregory's series suffice.
        T absX = T.Abs(x), absY = T.Abs(y), small = T.Min(absX, absY), large = T.Max(T.Max(absX, absY), 1e-37f);
        T pastEighth = small > large * 0.41421356f;
        T ratio = T.Select(pastEighth, small - large, small) / T.Select(pastEighth, small + large, large);
        T square = ratio * ratio;
        T series = T.MultiplyAdd(square, -1f / 15, 1f / 13);
        series = T.MultiplyAdd(series, square, -1f / 11);
        series = T.MultiplyAdd(series, square, 1f / 9);
        series = T.MultiplyAdd(series, square, -1f / 7);
        series = T.MultiplyAdd(series, square, 1f / 5);
        series = T.MultiplyAdd(series, square, -1f / 3);
        T angle = T.MultiplyAdd(series, square * ratio, ratio) + (pastEighth & (MathF.PI / 4));
        angle = T.Select(absY > absX, MathF.PI / 2 - angle, angle);
        return T.Select(x < 0f, MathF.PI - angle, angle) ^ SignBit(y);
    }
}
