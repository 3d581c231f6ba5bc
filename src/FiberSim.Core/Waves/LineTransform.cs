using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Waves;

/// <summary>
/// The unscaled Fourier transform of sixteen lines at once, in place (Cooley and Tukey 1965). An element holds the lines' real
/// parts and then their imaginary parts, so lanes never mix, and any width of register gives the same bits. The forward
/// transform decimates in frequency and the inverse in time; the spectrum between them stays in digit-reversed order.
/// </summary>
internal sealed unsafe class LineTransform
{
    /// <summary>The lines, and the floats of an element.</summary>
    public const int Lines = 16, Element = 2 * Lines;

    /// <summary>So many elements fit the first cache, where they pass through all remaining stages.</summary>
    private const int CachedElements = 192;

    private readonly Stage[] _stages;
    private readonly AlignedBuffer<float> _roots;

    /// <param name="length">Any. Prime factors above 5 cost time in proportion to their size.</param>
    public LineTransform(int length)
    {
        (Length, Frequencies) = (length, new int[length]);
        List<float> roots = [];
        void AddRoot(long power, int of)
        {
            (double sin, double cos) = double.SinCosPi(-2.0 * power / of);
            roots.AddRange((float)cos, (float)sin);
        }

        List<Stage> stages = [];
        int block = length;
        foreach (int radix in RadicesOf(length))
        {
            int span = block / radix;
            stages.Add(new Stage(radix, span, roots.Count));
            for (int i = 0; i < span * (radix - 1); i++)
                AddRoot((long)(i / (radix - 1)) * (i % (radix - 1) + 1), block);
            for (int power = 0; power < radix; power++)
                AddRoot(power, radix);
            for (int place = 0; place < length; place++)
                Frequencies[place] += place % block / span * (length / block);
            block = span;
        }
        (_stages, _roots) = ([.. stages], new AlignedBuffer<float>(roots.Count + 1));
        roots.CopyTo(_roots.Span);
        Places = new int[length];
        for (int place = 0; place < length; place++)
            Places[Frequencies[place]] = place;
    }

    public int Length { get; }

    /// <summary>The frequency at each place of a spectrum.</summary>
    public int[] Frequencies { get; }

    /// <summary>The place of each frequency.</summary>
    public int[] Places { get; }

    /// <summary>The floats of scratch space that a transform needs.</summary>
    public int ScratchSize => Element * LargestPrimeOf(Length);

    public static int LargestPrimeOf(int length) => RadicesOf(length) is [var first, ..] ? first == 4 ? 2 : first : 1;

    /// <summary>The least multiple of a step, from a length on, that has no prime factor above 5.</summary>
    public static int FastLength(int least, int step = 1)
    {
        int length = (least + step - 1) / step * step;
        while (LargestPrimeOf(length) > 5)
            length += step;
        return length;
    }

    public void Forward<T>(float* line, Workspace space) where T : unmanaged, ILanes<T> =>
        Transform<T>(line, Length, 0, isInverse: false, space);

    public void Inverse<T>(float* line, Workspace space) where T : unmanaged, ILanes<T> =>
        Transform<T>(line, Length, 0, isInverse: true, space);

    /// <summary>
    /// The odd primes from the largest down, and then fours. A two comes second among these: it does too little for a pass
    /// through the second cache, and the last stage, which needs no twiddles, saves more with a four.
    /// </summary>
    private static List<int> RadicesOf(int length)
    {
        int twos = int.TrailingZeroCount(length);
        List<int> radices = [];
        for (int rest = length >> twos, prime = 3; rest > 1; prime += 2)
        {
            for (; rest % prime == 0; rest /= prime)
                radices.Insert(0, prime);
        }
        radices.AddRange(Enumerable.Repeat(4, twos / 2));
        if (twos % 2 == 1)
            radices.Insert(radices.Count - Math.Max(0, twos / 2 - 1), 2);
        return radices;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform<T>(float* block, int count, int first, bool isInverse, Workspace space) where T : unmanaged, ILanes<T>
    {
        if (count <= CachedElements)
        {
            for (int i = first; i < _stages.Length; i++)
                Apply<T>(_stages[isInverse ? _stages.Length - 1 - (i - first) : i], block, count, isInverse, space);
            return;
        }
        Stage stage = _stages[first];
        if (!isInverse)
            Apply<T>(stage, block, count, isInverse, space);
        for (int part = 0; part < stage.Radix; part++)
            Transform<T>(block + part * stage.Span * Element, stage.Span, first + 1, isInverse, space);
        if (isInverse)
            Apply<T>(stage, block, count, isInverse, space);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Apply<T>(Stage stage, float* block, int count, bool isInverse, Workspace space) where T : unmanaged, ILanes<T>
    {
        // Exchanging the real and the imaginary parts conjugates every factor, so both ways share their butterflies.
        float* real = block + (isInverse ? Lines : 0), twiddles = _roots.At(stage.FirstRoot);
        nint toImaginary = isInverse ? -Lines : Lines, step = stage.Span * Element;
        float* end = block + count * Element;
        Twiddling when = stage.Span == 1 ? Twiddling.Never : isInverse ? Twiddling.Before : Twiddling.After;
        if (stage.Radix == 4 && when == Twiddling.Never)
            Butterflies<T>.OfFour<ITwiddling.Never>(real, end, toImaginary, step, twiddles, ref space.Ahead);
        else if (stage.Radix == 4 && when == Twiddling.Before)
            Butterflies<T>.OfFour<ITwiddling.Before>(real, end, toImaginary, step, twiddles, ref space.Ahead);
        else if (stage.Radix == 4)
            Butterflies<T>.OfFour<ITwiddling.After>(real, end, toImaginary, step, twiddles, ref space.Ahead);
        else if (stage.Radix == 2)
            Butterflies<T>.OfTwo(real, end, toImaginary, step, twiddles, when);
        else if (stage.Radix == 3)
            Butterflies<T>.OfThree(real, end, toImaginary, step, twiddles, when);
        else if (stage.Radix == 5)
            Butterflies<T>.OfFive(real, end, toImaginary, step, twiddles, when);
        else
            Butterflies<T>.OfPrime(stage.Radix, real, end, toImaginary, step, twiddles, when, (T*)space.Scratch.Start);
    }

    /// <param name="Radix">The elements in a butterfly.</param>
    /// <param name="Span">How many elements they lie apart.</param>
    /// <param name="FirstRoot">Where its twiddles [offset, leg − 1] begin. The radix's own roots follow them.</param>
    private readonly record struct Stage(int Radix, int Span, int FirstRoot);
}
