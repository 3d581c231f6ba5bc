using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The narrow phase: where two segments come closest, for one pair in each lane.</summary>
internal unsafe struct LaneApproach<T> where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// So many pairs at a time keep their results in the first cache, and let the processor overlap their latencies.
    /// </summary>
    public const int PairsAtOnce = 256;

    /// <summary>From the second segment's closest point to the first's.</summary>
    public LaneVector<T> Gap;

    public T GapSquared;

    /// <summary>The closest points, from 0 at a segment's start to 1 at its end.</summary>
    public T AlongFirst, AlongSecond;

    /// <summary>The capsules' radii, negative for those that are fixed.</summary>
    public T FirstRadius, SecondRadius;

    /// <summary>The sum of the segments' squared lengths.</summary>
    public T LengthsSquared;

    /// <summary>Measures pairs of segments of a <see cref="SegmentTable"/>, up to a whole register beyond their count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public static void Measure(SegmentTable table, int* first, int* second, int count, LaneApproach<T>* results)
    {
        AssertSegments(table, first, count);
        AssertSegments(table, second, count);
        byte* space = stackalloc byte[Alignment.CacheLine + PairsAtOnce * 4 * sizeof(Vector4)];
        LaneQuad<T>* firstEnds = (LaneQuad<T>*)Alignment.Align(space), secondEnds = firstEnds + 2 * PairsAtOnce / T.Count;
        LaneShuffles.GatherTwoRows(table.Rows, first, count, firstEnds);
        LaneShuffles.GatherTwoRows(table.Rows, second, count, secondEnds);
        for (int i = 0; i < count; i += T.Count, firstEnds += 2, secondEnds += 2)
            results++->Measure(firstEnds, secondEnds);
    }

    /// <summary>Each index, up to the end of the last register, is that of a row which another follows.</summary>
    [Conditional("CHECKED")]
    private static void AssertSegments(SegmentTable table, int* indices, int count)
    {
        Checked.Within(0, count, PairsAtOnce);
        for (int i = 0; i < count || i % T.Count != 0; i++)
            Checked.Within(indices[i], 2, table.RowCount);
    }

    /// <summary>
    /// Takes the lines' closest point on the first segment, projects it on the second and that back on the first, clamping
    /// each (Ericson 2005, Real-Time Collision Detection, 5.1.9). A small term in each quotient picks the middle where the
    /// answer is open: for parallel segments, and for those of no length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(LaneQuad<T>* first, LaneQuad<T>* second)
    {
        LaneVector<T> u = first[1].Vector - first->Vector, v = second[1].Vector - second->Vector;
        LaneVector<T> w = first->Vector - second->Vector;
        T zero = default, half = 0.5f, one = 1f, tiny = 1e-12f;
        T uu = u.Dot(u) + tiny, vv = v.Dot(v) + tiny, uv = u.Dot(v), uw = u.Dot(w), vw = v.Dot(w);
        T overUu = one / uu, overVv = one / vv, open = uu * vv * 2e-7f;

        T s = T.MultiplyAdd(half, open, uv * vw - vv * uw) / (T.Max(uu * vv - uv * uv, zero) + open);
        s = T.Min(T.Max(s, zero), one);
        T t = T.Min(T.Max(T.MultiplyAdd(s, uv, vw + half * tiny) * overVv, zero), one);
        s = T.Min(T.Max(T.MultiplyAdd(t, uv, half * tiny - uw) * overUu, zero), one);

        LaneVector<T> gap = w.Plus(s, u).Plus(-t, v);
        Gap = gap;
        GapSquared = gap.Dot(gap);
        AlongFirst = s;
        AlongSecond = t;
        FirstRadius = first->W;
        SecondRadius = second->W;
        LengthsSquared = uu + vv;
    }
}
