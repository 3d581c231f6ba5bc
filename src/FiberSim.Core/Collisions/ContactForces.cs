using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The overlapping pairs that a step met, with the sum and the largest of their overlaps in a table's units.</summary>
internal readonly record struct ContactTally(double Count, double TotalDepth, float Deepest)
{
    public double MeanDepth => Count > 0 ? TotalDepth / Count : 0;

    public static ContactTally operator +(ContactTally a, ContactTally b) =>
        new(a.Count + b.Count, a.TotalDepth + b.TotalDepth, Math.Max(a.Deepest, b.Deepest));
}

/// <summary>Pushes capsules apart along their shortest connection, in proportion to their overlap.</summary>
internal static unsafe class ContactForces<T> where T : unmanaged, ILanes<T>
{
    /// <summary>A district's rows lie in short runs all over a large table, which the processor cannot foresee.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Prefetch(SegmentTable table, ReadOnlySpan<int> segments, Vector4* pushes)
    {
        if (!Sse.IsSupported)
            return;
        Vector4* rows = table.Rows;
        foreach (nint segment in segments)
        {
            Sse.Prefetch1(rows + segment + 1);
            Sse.Prefetch1(pushes + 2 * segment);
        }
    }

    /// <summary>Adds the pushes of a list of pairs.</summary>
    /// <param name="table">The capsules.</param>
    /// <param name="pairs">The pairs that may touch.</param>
    /// <param name="pushesBoth">False for pairs across a border, where the other district pushes the second segment.</param>
    /// <param name="aim">The distance at which pushing ends, a little beyond contact so that contact ends in finite time.</param>
    /// <param name="clear">The distance from which a pair counts as apart.</param>
    /// <param name="pushes">Two rows for each segment, for its start and its end: the summed push, and the summed weight.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public static ContactTally Add(SegmentTable table, PairList pairs, bool pushesBoth, Reach aim, Reach clear, Vector4* pushes)
    {
        const int AtOnce = LaneApproach<T>.PairsAtOnce;
        byte* space = stackalloc byte[Alignment.CacheLine + sizeof(Contacts) + AtOnce / T.Count * sizeof(LaneApproach<T>)];
        var contacts = (Contacts*)Alignment.Align(space);
        var approaches = (LaneApproach<T>*)(contacts + 1);
        ContactTally tally = default;
        for (int start = 0; start < pairs.Count; start += AtOnce)
        {
            int count = Math.Min(pairs.Count - start, AtOnce);
            LaneApproach<T>.Measure(table, pairs.First + start, pairs.Second + start, count, approaches);
            int touching = FindContacts(approaches, count, aim, clear, contacts, ref tally);
            Scatter(contacts, touching, pairs.First + start, pushesBoth ? pairs.Second + start : null, pushes);
        }
        return pushesBoth ? tally : tally with { Count = tally.Count / 2, TotalDepth = tally.TotalDepth / 2 };
    }

    /// <returns>The number of pairs that push.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    private static int FindContacts(
        LaneApproach<T>* approach, int count, Reach aim, Reach clear, Contacts* contacts, ref ContactTally tally)
    {
        Unsafe.SkipInit(out LaneQuad<T> push);
        T zero = default, one = 1f, deepest = zero;
        LaneSum<T> depths = default;
        int touching = 0, overlapping = 0;
        for (int i = 0; i < count; i += T.Count, approach++)
        {
            T a = approach->FirstRadius, b = approach->SecondRadius, radii = T.Abs(a) + T.Abs(b), places = T.Indices + i;
            T distance = T.Sqrt(approach->GapSquared), shortfall = T.MultiplyAdd(aim.Factor, radii, 2 * aim.Extra) - distance;
            T touches = (places < count) & (shortfall > zero);
            T overlaps = touches & (distance < T.MultiplyAdd(clear.Factor, radii, 2 * clear.Extra));
            overlapping += BitOperations.PopCount(T.Bits(overlaps));
            T depth = touches & T.Max(radii - distance, zero);
            deepest = T.Max(deepest, depth);
            depths.Add(depth);
            Checked.That(touching <= i && i + T.Count <= Contacts.Pairs);
            LaneShuffles.StoreSelected(touches, T.TruncateToInteger(places), (float*)contacts->Touching + touching);
            touching += BitOperations.PopCount(T.Bits(touches));

            push.Vector = shortfall / T.Max(distance, 1e-12f) * approach->Gap;
            push.W = one;
            LaneShuffles.StoreRows(&push, (Vector4*)contacts->Pushes + i);

            // The thinner fiber gives way more, and each end by its nearness to the contact. With shares by cross-section,
            // thin fibers would pass on so little force that mixed radii took several times the steps.
            T firstShare = T.Select(b < zero, one, (a > zero) & (b / radii)), secondShare = one - firstShare;
            T firstEnd = firstShare * approach->AlongFirst, secondEnd = secondShare * approach->AlongSecond;
            (firstShare - firstEnd).Store(contacts->FirstStart + i);
            firstEnd.Store(contacts->FirstEnd + i);
            (secondShare - secondEnd).Store(contacts->SecondStart + i);
            secondEnd.Store(contacts->SecondEnd + i);
        }
        float most = tally.Deepest;
        for (uint deeper = T.Bits(deepest > most); deeper != 0; deeper &= deeper - 1)
            most = Math.Max(most, deepest[BitOperations.TrailingZeroCount(deeper)]);
        tally = new ContactTally(tally.Count + overlapping, tally.TotalDepth + depths.Total, most);
        return touching;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(Contacts* contacts, int count, int* first, int* second, Vector4* pushes)
    {
        for (int i = 0; i < count; i++)
        {
            nint pair = contacts->Touching[i];
            Checked.Index(pair, Contacts.Pairs);
            Vector4 push = ((Vector4*)contacts->Pushes)[pair];
            Vector4* ends = pushes + 2 * (nint)first[pair];
            Checked.Unfenced(ends, 8);
            ends[0] += contacts->FirstStart[pair] * push;
            ends[1] += contacts->FirstEnd[pair] * push;
            if (second is null)
                continue;
            push *= new Vector4(-1, -1, -1, 1);
            ends = pushes + 2 * (nint)second[pair];
            Checked.Unfenced(ends, 8);
            ends[0] += contacts->SecondStart[pair] * push;
            ends[1] += contacts->SecondEnd[pair] * push;
        }
    }
}

/// <summary>
/// For each pair of a run, its push and the share of it that each of the four ends takes; and the pairs that touch.
/// </summary>
internal unsafe struct Contacts
{
    public const int Pairs = LaneApproach<WideLanes>.PairsAtOnce;

    public fixed float Pushes[4 * Pairs], FirstStart[Pairs], FirstEnd[Pairs], SecondStart[Pairs], SecondEnd[Pairs];
    public fixed int Touching[Pairs];
}
