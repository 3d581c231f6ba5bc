using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// The two passes over the points in each step. Each writes only to its own rows, so that threads can share it.
/// </summary>
internal static unsafe class PointMotion<T> where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;
    private const float Tiny = 1e-12f;

    /// <summary>The share of a limit from which single precision cannot tell whether it is kept.</summary>
    private const float NearLimit = 0.995f;

    /// <summary>Finds the pushes that keep lengths and bends a little inside their limits.</summary>
    /// <returns>The number of limits that are broken, or nearly so.</returns>
    [MethodImpl(Hot)]
    public static int ControlShape(PointPlanes planes, int start, int end)
    {
        // The last register reads one point further.
        Checked.Within(start, end - start + T.Count, planes.Pitch);
        int broken = 0;
        for (float* row = planes[Plane.Position] + start, last = row + (end - start); row < last; row += T.Count)
            broken += ControlLength(row, planes.Pitch) + ControlBend(row, planes.Pitch);
        return broken;
    }

    /// <summary>Turns the pushes into velocities, moves the points, and clears the pushes.</summary>
    /// <returns>The number of points that have gone further than one stride in this round.</returns>
    [MethodImpl(Hot)]
    public static int Move(PointPlanes planes, SegmentTable table, int start, int end, Friction friction)
    {
        Checked.Within(start, end - start + T.Count, planes.Pitch);
        Checked.That(end <= table.RowCount && (end == table.RowCount || (end - start) % T.Count == 0));
        nint pitch = planes.Pitch;
        int* everyOther = stackalloc int[T.Count];
        T.TruncateToInteger(2f * T.Indices).Store((float*)everyOther);
        LaneQuad<T>* contacts = stackalloc LaneQuad<T>[2];
        Unsafe.SkipInit(out LaneQuad<T> moved);
        int strays = 0;
        for (int i = start; i < end; i += T.Count)
        {
            // A point is the end of one segment and the start of the next, whose rows of pushes are neighbours.
            Vector4* pushes = planes.Pushes + 2 * (nint)i - 1;
            Checked.Unfenced(pushes, 8 * T.Count);
            LaneShuffles.GatherTwoRows(pushes, everyOther, T.Count, contacts);
            Unsafe.InitBlockUnaligned(pushes, 0, (uint)(2 * sizeof(LaneQuad<T>)));

            float* row = planes[Plane.Position] + i;
            Accelerate(row, pitch, contacts, friction);
            moved.Vector = LaneVector<T>.Load(row, pitch) + VectorAt(row, Plane.Velocity, pitch);
            moved.Vector.Store(row, pitch);
            moved.W = NumberAt(row, Plane.Radius, pitch);
            LaneShuffles.StoreRows(&moved, table.Rows + i);

            LaneVector<T> way = moved.Vector - VectorAt(row, Plane.Origin, pitch);
            T stride = NumberAt(row, Plane.Stride, pitch);
            strays += BitOperations.PopCount(T.Bits(way.Dot(way) > stride * stride));
        }
        return strays;
    }

    [MethodImpl(Hot)]
    private static int ControlLength(float* row, nint pitch)
    {
        LaneVector<T> along = LaneVector<T>.Load(row + 1, pitch) - LaneVector<T>.Load(row, pitch);
        LaneVector<T> shear = VectorAt(row + 1, Plane.Velocity, pitch) - VectorAt(row, Plane.Velocity, pitch);
        T length = T.Sqrt(along.Dot(along) + Tiny), surplus = length - NumberAt(row, Plane.Length, pitch);
        T leeway = NumberAt(row, Plane.Leeway, pitch), isSegment = leeway > default(T), free = Dynamics.FreeLengths * leeway;
        T pull = Dynamics.LengthStiffness * (surplus - T.Min(T.Max(surplus, -free), free)) / length;
        ((isSegment & pull) * along).Plus(isSegment & Dynamics.Viscosity, shear).Store(row + (int)Plane.Tension * pitch, pitch);
        return BitOperations.PopCount(T.Bits(isSegment & (T.Abs(surplus) > NearLimit * leeway)));
    }

    [MethodImpl(Hot)]
    private static int ControlBend(float* row, nint pitch)
    {
        LaneVector<T> here = LaneVector<T>.Load(row, pitch);
        LaneVector<T> u = here - LaneVector<T>.Load(row - 1, pitch), v = LaneVector<T>.Load(row + 1, pitch) - here;
        T one = 1f, overBefore = one / T.Sqrt(u.Dot(u) + Tiny), overAfter = one / T.Sqrt(v.Dot(v) + Tiny);

        // At a turn by θ the unit tangents differ by 2 sin(θ/2), and the curvature is 2 sin θ / chord: see ShapeLimits.
        LaneVector<T> turn = (overAfter * v).Plus(-overBefore, u), chord = u + v;
        T turnSquared = T.Min(turn.Dot(turn), 2f), limit = NumberAt(row, Plane.BendRadius, pitch);
        T tightness = limit * T.Sqrt(turnSquared * (4f - turnSquared) / (chord.Dot(chord) + Tiny));
        T margin = T.Min(T.Max(Dynamics.BendMargin * limit * overAfter, Dynamics.LeastBendMargin), Dynamics.MostBendMargin);
        T excess = one - one / T.Max(T.MultiplyAdd(margin, tightness, tightness), one);

        // turn / (1/|u| + 1/|v|) leads from the point to its chord.
        (Dynamics.BendStiffness * excess / (overBefore + overAfter) * turn).Store(row + (int)Plane.Straightening * pitch, pitch);
        return BitOperations.PopCount(T.Bits(tightness > NearLimit));
    }

    [MethodImpl(Hot)]
    private static void Accelerate(float* row, nint pitch, LaneQuad<T>* contacts, Friction friction)
    {
        // Many contacts together must not push further than one would, or the point would swing.
        T zero = default, weight = contacts[0].W + contacts[1].W;
        LaneVector<T> push = Dynamics.Stiffness / T.Max(weight, Dynamics.LeastWeight) * (contacts[0].Vector + contacts[1].Vector);
        LaneVector<T> axis = VectorAt(row, Plane.EndAxis, pitch), straightening = VectorAt(row, Plane.Straightening, pitch);
        push = push.Plus(-push.Dot(axis), axis);

        // The neighbours take the recoil, so that shape control moves no fiber as a whole.
        LaneVector<T> recoil = VectorAt(row - 1, Plane.Straightening, pitch) + VectorAt(row + 1, Plane.Straightening, pitch);
        push += straightening.Plus(-0.5f, recoil) + VectorAt(row, Plane.Tension, pitch) - VectorAt(row - 1, Plane.Tension, pitch);

        LaneVector<T> velocity = VectorAt(row, Plane.Velocity, pitch);
        T coasts = weight + straightening.Dot(straightening) <= zero, isOpposed = push.Dot(velocity) < zero;
        T momentum = 1 - friction.Always - (coasts & Dynamics.CoastingFriction) - (isOpposed & friction.AgainstPush);
        velocity = push.Plus(momentum, velocity);

        // Stopping a point that is all but at rest keeps denormal numbers away.
        T speed = T.Sqrt(velocity.Dot(velocity)), kept = (speed > 1e-8f) & T.Min(NumberAt(row, Plane.Stride, pitch) / speed, 1f);
        (kept * velocity).Store(row + (int)Plane.Velocity * pitch, pitch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static LaneVector<T> VectorAt(float* row, Plane plane, nint pitch) =>
        LaneVector<T>.Load(row + (int)plane * pitch, pitch);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T NumberAt(float* row, Plane plane, nint pitch) => T.Load(row + (int)plane * pitch);
}
