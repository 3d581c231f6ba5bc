using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Waves.LineTransform;

namespace FiberSim.Core.Waves;

/// <summary>When a butterfly's legs are turned by their twiddle factors.</summary>
internal enum Twiddling
{
    Never,
    Before,
    After,
}

/// <summary>A <see cref="Twiddling"/> that is known to the compiler.</summary>
internal interface ITwiddling
{
    static abstract Twiddling Value { get; }

    internal readonly struct Never : ITwiddling
    {
        public static Twiddling Value => Twiddling.Never;
    }

    internal readonly struct Before : ITwiddling
    {
        public static Twiddling Value => Twiddling.Before;
    }

    internal readonly struct After : ITwiddling
    {
        public static Twiddling Value => Twiddling.After;
    }
}

/// <summary>
/// One stage of a <see cref="LineTransform"/>. Each method takes the first real part, the end of the elements, the floats from a
/// real part to its imaginary part and from one leg to the next, and the twiddles.
/// </summary>
internal static unsafe class Butterflies<T> where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    [MethodImpl(Hot)]
    public static void OfTwo(float* block, float* end, nint im, nint step, float* twiddles, Twiddling when)
    {
        for (; block < end; block += 2 * step)
        {
            for (float* element = block, w = twiddles; element < block + step; element += Element, w += 2)
            {
                for (float* a = element; a < element + Lines; a += T.Count)
                {
                    float* b = a + step;
                    T ar = T.Load(a), ai = T.Load(a + im), br = T.Load(b), bi = T.Load(b + im);
                    if (when == Twiddling.Before)
                        Turn(ref br, ref bi, w);
                    (ar + br).Store(a);
                    (ai + bi).Store(a + im);
                    Put(ar - br, ai - bi, b, im, w, when);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    public static void OfThree(float* block, float* end, nint im, nint step, float* twiddles, Twiddling when)
    {
        T cos = -0.5f, sin = 0.8660254037844386f, minusSin = -0.8660254037844386f;
        for (; block < end; block += 3 * step)
        {
            for (float* element = block, w = twiddles; element < block + step; element += Element, w += 4)
            {
                for (float* a = element; a < element + Lines; a += T.Count)
                {
                    float* b = a + step, c = b + step;
                    T ar = T.Load(a), ai = T.Load(a + im), br = T.Load(b), bi = T.Load(b + im);
                    T cr = T.Load(c), ci = T.Load(c + im);
                    if (when == Twiddling.Before)
                    {
                        Turn(ref br, ref bi, w);
                        Turn(ref cr, ref ci, w + 2);
                    }
                    T sumR = br + cr, sumI = bi + ci, gapR = br - cr, gapI = bi - ci;
                    (ar + sumR).Store(a);
                    (ai + sumI).Store(a + im);
                    T evenR = T.MultiplyAdd(sumR, cos, ar), evenI = T.MultiplyAdd(sumI, cos, ai);
                    Put(T.MultiplyAdd(gapI, sin, evenR), T.MultiplyAdd(gapR, minusSin, evenI), b, im, w, when);
                    Put(T.MultiplyAdd(gapI, minusSin, evenR), T.MultiplyAdd(gapR, sin, evenI), c, im, w + 2, when);
                }
            }
        }
    }

    /// <summary>Most of a transform's time is spent here, so it is compiled for each way of twiddling.</summary>
    [MethodImpl(Hot)]
    public static void OfFour<TWhen>(float* block, float* end, nint im, nint step, float* twiddles, ref Lookahead next)
        where TWhen : struct, ITwiddling
    {
        // In locals, which stay in registers.
        float* ahead = next.Line;
        int linesLeft = next.LinesLeft;
        for (float* a = block, w = twiddles, blockEnd = block + step; a < end;)
        {
            float* b = a + step, c = b + step, d = c + step;
            T br = T.Load(b), bi = T.Load(b + im), cr = T.Load(c), ci = T.Load(c + im), dr = T.Load(d), di = T.Load(d + im);
            if (TWhen.Value == Twiddling.Before)
            {
                Turn(ref br, ref bi, w);
                Turn(ref cr, ref ci, w + 2);
                Turn(ref dr, ref di, w + 4);
            }
            T ar = T.Load(a), ai = T.Load(a + im);
            T evenSumR = ar + cr, evenSumI = ai + ci, evenGapR = ar - cr, evenGapI = ai - ci;
            T oddSumR = br + dr, oddSumI = bi + di, oddGapR = br - dr, oddGapI = bi - di;
            (evenSumR + oddSumR).Store(a);
            (evenSumI + oddSumI).Store(a + im);
            Put(evenGapR + oddGapI, evenGapI - oddGapR, b, im, w, TWhen.Value);
            Put(evenSumR - oddSumR, evenSumI - oddSumI, c, im, w + 2, TWhen.Value);
            Put(evenGapR - oddGapI, evenGapI + oddGapR, d, im, w + 4, TWhen.Value);

            // On to the next lanes, element and block.
            a += T.Count;
            if (T.Count < Lines && (nint)a % (Lines * sizeof(float)) != 0)
                continue;
            if (Sse.IsSupported && linesLeft > 0)
            {
                Sse.Prefetch1(ahead);
                ahead += (uint)--linesLeft % Lookahead.LinesInBlock == 0 ? next.Jump : Lines;
            }
            a += Lines;
            w += 6;
            if (a < blockEnd)
                continue;
            a += 3 * step;
            blockEnd = a + step;
            w = twiddles;
        }
        next.Line = ahead;
        next.LinesLeft = linesLeft;
    }

    [MethodImpl(Hot)]
    public static void OfFive(float* block, float* end, nint im, nint step, float* twiddles, Twiddling when)
    {
        T cos1 = 0.30901699437494745f, cos2 = -0.8090169943749475f, sin1 = 0.9510565162951535f, sin2 = 0.5877852522924731f;
        for (; block < end; block += 5 * step)
        {
            for (float* element = block, w = twiddles; element < block + step; element += Element, w += 8)
            {
                for (float* a = element; a < element + Lines; a += T.Count)
                {
                    float* b = a + step, c = b + step, d = c + step, e = d + step;
                    T ar = T.Load(a), ai = T.Load(a + im), br = T.Load(b), bi = T.Load(b + im);
                    T cr = T.Load(c), ci = T.Load(c + im);
                    T dr = T.Load(d), di = T.Load(d + im), er = T.Load(e), ei = T.Load(e + im);
                    if (when == Twiddling.Before)
                    {
                        Turn(ref br, ref bi, w);
                        Turn(ref cr, ref ci, w + 2);
                        Turn(ref dr, ref di, w + 4);
                        Turn(ref er, ref ei, w + 6);
                    }
                    T sum1R = br + er, sum1I = bi + ei, gap1R = br - er, gap1I = bi - ei;
                    T sum2R = cr + dr, sum2I = ci + di, gap2R = cr - dr, gap2I = ci - di;
                    (ar + sum1R + sum2R).Store(a);
                    (ai + sum1I + sum2I).Store(a + im);
                    T evenR = T.MultiplyAdd(sum1R, cos1, T.MultiplyAdd(sum2R, cos2, ar));
                    T oddR = T.MultiplyAdd(gap1R, sin1, gap2R * sin2);
                    T evenI = T.MultiplyAdd(sum1I, cos1, T.MultiplyAdd(sum2I, cos2, ai));
                    T oddI = T.MultiplyAdd(gap1I, sin1, gap2I * sin2);
                    Put(evenR + oddI, evenI - oddR, b, im, w, when);
                    Put(evenR - oddI, evenI + oddR, e, im, w + 6, when);
                    evenR = T.MultiplyAdd(sum1R, cos2, T.MultiplyAdd(sum2R, cos1, ar));
                    evenI = T.MultiplyAdd(sum1I, cos2, T.MultiplyAdd(sum2I, cos1, ai));
                    oddR = T.MultiplyAdd(gap1R, sin2, -gap2R * sin1);
                    oddI = T.MultiplyAdd(gap1I, sin2, -gap2I * sin1);
                    Put(evenR + oddI, evenI - oddR, c, im, w + 2, when);
                    Put(evenR - oddI, evenI + oddR, d, im, w + 4, when);
                }
            }
        }
    }

    /// <summary>Any odd radix, by the plain sums. Opposite legs share their products.</summary>
    [MethodImpl(Hot)]
    public static void OfPrime(int radix, float* block, float* end, nint im, nint step, float* twiddles, Twiddling when, T* legs)
    {
        float* roots = twiddles + step / Element * (radix - 1) * 2;
        for (; block < end; block += radix * step)
        {
            for (float* element = block, w = twiddles; element < block + step; element += Element, w += 2 * (radix - 1))
            {
                for (float* a = element; a < element + Lines; a += T.Count)
                {
                    T ar = T.Load(a), ai = T.Load(a + im), totalR = ar, totalI = ai;
                    T* next = legs;
                    for (int leg = 1, opposite = radix - 1; leg < opposite; leg++, opposite--, next += 4)
                    {
                        T br = T.Load(a + leg * step), bi = T.Load(a + leg * step + im);
                        T cr = T.Load(a + opposite * step), ci = T.Load(a + opposite * step + im);
                        if (when == Twiddling.Before)
                        {
                            Turn(ref br, ref bi, w + 2 * (leg - 1));
                            Turn(ref cr, ref ci, w + 2 * (opposite - 1));
                        }
                        (next[0], next[1], next[2], next[3]) = (br + cr, bi + ci, br - cr, bi - ci);
                        (totalR, totalI) = (totalR + next[0], totalI + next[1]);
                    }
                    totalR.Store(a);
                    totalI.Store(a + im);
                    for (int leg = 1, opposite = radix - 1; leg < opposite; leg++, opposite--)
                    {
                        T evenR = ar, evenI = ai, oddR = default, oddI = default;
                        int power = leg;
                        for (T* pair = legs; pair < next; pair += 4, power += power + leg < radix ? leg : leg - radix)
                        {
                            T cos = roots[2 * power], minusSin = roots[2 * power + 1];
                            evenR = T.MultiplyAdd(pair[0], cos, evenR);
                            evenI = T.MultiplyAdd(pair[1], cos, evenI);
                            oddR = T.MultiplyAdd(pair[2], minusSin, oddR);
                            oddI = T.MultiplyAdd(pair[3], minusSin, oddI);
                        }
                        Put(evenR - oddI, evenI + oddR, a + leg * step, im, w + 2 * (leg - 1), when);
                        Put(evenR + oddI, evenI - oddR, a + opposite * step, im, w + 2 * (opposite - 1), when);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(ref T real, ref T imaginary, float* twiddle) =>
        LaneComplex.Multiply(ref real, ref imaginary, twiddle[0], twiddle[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(T real, T imaginary, float* target, nint im, float* twiddle, Twiddling when)
    {
        if (when == Twiddling.After)
            Turn(ref real, ref imaginary, twiddle);
        real.Store(target);
        imaginary.Store(target + im);
    }
}
