using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The overlapping pairs that a step met, and the deepest overlap in a table's units.</summary>
internal readonly record struct ContactTally(double Count, float Deepest)
{
    public static ContactTally operator +(ContactTally a, ContactTally b) => new(a.Count + b.Count, Math.Max(a.Deepest, b.Deepest));
}

/// <summary>Pushes capsules apart along their shortest connection, in proportion to their overlap.</summary>
internal static unsafe class ContactForces<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Adds the pushes of a list of pairs.</summary>
    /// <param name="table">The capsules.</param>
    /// <param name="pairs">The pairs that may touch.</param>
    /// <param name="pushesBoth">False for pairs across a border, where the other district pushes the second segment.</param>
    /// <param name="aim">The distance at which pushing ends, a little beyond contact so that contact ends in finite time.</param>
    /// <param name="clear">The distance from which a pair counts as apart.</param>
    /// <param name="pushes">Two rows for each segment, for its start and its end: the summed push, and the summed weight.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ContactTally Add(SegmentTable table, PairList pairs, bool pushesBoth, Reach aim, Reach clear, Vector4* pushes)
    {
        Unsafe.SkipInit(out WideApproach<T> approach);
        Unsafe.SkipInit(out WideQuad<T> push);
        Unsafe.SkipInit(out WideQuad<T> shares);
        Vector4* rows = stackalloc Vector4[T.Count];
        T zero = default, one = 1f, deepest = zero;
        int overlapping = 0;
        for (int i = 0; i < pairs.Count; i += T.Count)
        {
            int* first = pairs.First + i, second = pairs.Second + i;
            approach.Measure(table.Rows, first, second);
            T a = approach.FirstRadius, b = approach.SecondRadius, radii = T.Abs(a) + T.Abs(b);
            T wanted = T.MultiplyAdd(aim.Factor, radii, 2 * aim.Extra);
            T touches = (T.Indices < pairs.Count - i) & (approach.GapSquared < wanted * wanted);
            uint lanes = T.Bits(touches);
            if (lanes == 0)
                continue;

            T distance = T.Sqrt(approach.GapSquared);
            overlapping += BitOperations.PopCount(lanes & T.Bits(distance < T.MultiplyAdd(clear.Factor, radii, 2 * clear.Extra)));
            deepest = T.Max(deepest, touches & (radii - distance));
            push.Vector = (wanted - distance) / T.Max(distance, 1e-12f) * approach.Gap;
            push.W = one;
            LaneShuffles.StoreRows(&push, rows);

            // The thinner fiber gives way, as if mass went with the cross-section, and each end by its nearness to the contact.
            T firstShare = T.Select(b < zero, one, (a > zero) & (b * b / (a * a + b * b))), secondShare = one - firstShare;
            shares.Vector.Y = firstShare * approach.AlongFirst;
            shares.Vector.X = firstShare - shares.Vector.Y;
            shares.W = secondShare * approach.AlongSecond;
            shares.Vector.Z = secondShare - shares.W;
            Scatter(lanes, rows, (float*)&shares, first, pushesBoth ? second : null, pushes);
        }
        float most = 0;
        for (int lane = 0; lane < T.Count; lane++)
            most = Math.Max(most, deepest[lane]);
        return new ContactTally(pushesBoth ? overlapping : 0.5 * overlapping, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(uint lanes, Vector4* rows, float* shares, int* first, int* second, Vector4* pushes)
    {
        for (; lanes != 0; lanes &= lanes - 1)
        {
            nint lane = BitOperations.TrailingZeroCount(lanes);
            Vector4 push = rows[lane];
            Vector4* ends = pushes + 2 * (nint)first[lane];
            ends[0] += shares[lane] * push;
            ends[1] += shares[T.Count + lane] * push;
            if (second is null)
                continue;
            push *= new Vector4(-1, -1, -1, 1);
            ends = pushes + 2 * (nint)second[lane];
            ends[0] += shares[2 * T.Count + lane] * push;
            ends[1] += shares[3 * T.Count + lane] * push;
        }
    }
}
