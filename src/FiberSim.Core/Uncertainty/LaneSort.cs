using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>Sorts each lane by itself, with Batcher's bitonic network, whose comparisons do not depend on the values.</summary>
internal static class LaneSort
{
    /// <summary>So many registers fit in the first-level cache.</summary>
    private const int Block = 256;

    /// <param name="values">A power of two of them, and at least four.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort<T>(Span<T> values) where T : unmanaged, ILanes<T>
    {
        if (values.Length > Block)
        {
            Sort(values[..(values.Length / 2)]);
            Sort(values[(values.Length / 2)..]);
            Merge(values, values.Length);
            return;
        }
        Finish(values, 2);
        for (int run = 4; run <= values.Length; run *= 2)
            Merge(values, run);
    }

    /// <summary>Sorts each run whose halves are sorted. A pass over the memory takes two stages of the network.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Merge<T>(Span<T> values, int run) where T : unmanaged, ILanes<T>
    {
        int quarter = run / 4;
        for (int first = 0; first < values.Length; first += run)
        {
            for (int low = first, high = first + run - 1; low < first + quarter; low++, high--)
            {
                ref T a = ref values[low], b = ref values[low + quarter], c = ref values[high - quarter], d = ref values[high];
                Order(T.Min(a, d), T.Min(b, c), T.Max(b, c), T.Max(a, d), ref a, ref b, ref c, ref d);
            }
        }
        Finish(values, quarter);
    }

    /// <summary>Sorts each run that rises and then falls, or is such a run turned round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Finish<T>(Span<T> values, int run) where T : unmanaged, ILanes<T>
    {
        for (; run >= 4; run /= 4)
        {
            int quarter = run / 4;
            for (int first = 0; first < values.Length; first += run)
            {
                for (int i = first; i < first + quarter; i++)
                {
                    ref T a = ref values[i], b = ref values[i + quarter];
                    ref T c = ref values[i + 2 * quarter], d = ref values[i + 3 * quarter];
                    Order(T.Min(a, c), T.Min(b, d), T.Max(a, c), T.Max(b, d), ref a, ref b, ref c, ref d);
                }
            }
        }
        for (int i = 0; run == 2 && i < values.Length; i += 2)
            (values[i], values[i + 1]) = (T.Min(values[i], values[i + 1]), T.Max(values[i], values[i + 1]));
    }

    /// <summary>Stores two pairs, each in rising order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order<T>(T low, T otherLow, T high, T otherHigh, ref T a, ref T b, ref T c, ref T d)
        where T : unmanaged, ILanes<T> =>
        (a, b, c, d) = (T.Min(low, otherLow), T.Max(low, otherLow), T.Min(high, otherHigh), T.Max(high, otherHigh));
}
