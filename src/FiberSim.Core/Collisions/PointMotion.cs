using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The two passes over the points in each step. A pass writes only to its own rows, so that threads can share it.</summary>
internal static unsafe class PointMotion<T> where T : unmanaged, ILanes<T>
{
    /// <summary>Finds the pushes that keep lengths and bends a little inside their limits.</summary>
    /// <returns>The number of points where a limit is broken, or nearly so.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Shape(PointPlanes planes, int start, int end)
    {
        nint pitch = planes.Pitch;
        T zero = default, one = 1f, tiny = 1e-12f;
        int broken = 0;
        for (float* row = planes[0] + start, last = planes[0] + end; row < last; row += T.Count)
        {
            WideVec3<T> here = WideVec3<T>.Load(row, pitch);
            WideVec3<T> u = here - WideVec3<T>.Load(row - 1, pitch), v = WideVec3<T>.Load(row + 1, pitch) - here;
            T before = T.Sqrt(u.Dot(u) + tiny), after = T.Sqrt(v.Dot(v) + tiny), overAfter = one / after;

            T leeway = T.Load(row + (int)Plane.Leeway * pitch), surplus = after - T.Load(row + (int)Plane.Length * pitch);
            T tolerated = Tune.LengthAim * leeway, excess = surplus - T.Min(T.Max(surplus, -tolerated), tolerated);
            (((leeway > zero) & (Tune.Tension * excess * overAfter)) * v).Store(row + (int)Plane.Tension * pitch, pitch);

            // The unit tangents differ by 2 sin(θ/2) at a turn by θ, and the curvature is 2 sin θ / chord: see ShapeLimits.
            WideVec3<T> turn = (overAfter * v).Plus(-one / before, u), chord = u + v;
            T turnSquared = T.Min(turn.Dot(turn), 2f), sineSquared = turnSquared * (one - 0.25f * turnSquared);
            T tightness = T.Load(row + (int)Plane.BendRadius * pitch) * T.Sqrt(4f * sineSquared / (chord.Dot(chord) + tiny));
            T sag = before * after / (before + after), tooTight = one - one / T.Max(Tune.BendAim * tightness, one);
            (Tune.Bend * tooTight * sag * turn).Store(row + (int)Plane.Straightening * pitch, pitch);

            broken += BitOperations.PopCount(T.Bits((tightness > 0.995f) | ((leeway > zero) & (T.Abs(surplus) > 0.995f * leeway))));
        }
        return broken;
    }

    /// <summary>Turns the pushes into velocities, moves the points, and clears the pushes.</summary>
    /// <returns>The number of points that have left their skin since the pairs were searched.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Move(PointPlanes planes, SegmentTable table, int start, int end, float momentum)
    {
        nint pitch = planes.Pitch;
        int* everyOther = stackalloc int[T.Count];
        for (int lane = 0; lane < T.Count; lane++)
            everyOther[lane] = 2 * lane;
        WideQuad<T>* contacts = stackalloc WideQuad<T>[2];
        Unsafe.SkipInit(out WideQuad<T> moved);
        int strays = 0;
        for (int i = start; i < end; i += T.Count)
        {
            // A point is the end of one segment and the start of the next, whose rows of pushes are neighbours.
            float* row = planes[0] + i;
            Vector4* pushes = planes.Pushes + 2 * (nint)i - 1;
            LaneShuffles.GatherTwoRows(pushes, everyOther, contacts);
            Unsafe.InitBlockUnaligned(pushes, 0, (uint)(2 * sizeof(WideQuad<T>)));

            // Many contacts together must not push further than one would, or the point would swing.
            WideVec3<T> push = Tune.Stiff / T.Max(contacts[0].W + contacts[1].W, Tune.Floor) * (contacts[0].Vector + contacts[1].Vector);
            WideVec3<T> axis = WideVec3<T>.Load(row + (int)Plane.EndAxis * pitch, pitch);
            push = push.Plus(-push.Dot(axis), axis) + ShapePush(row, pitch);

            WideVec3<T> velocity = push.Plus(momentum, WideVec3<T>.Load(row + (int)Plane.Velocity * pitch, pitch));
            T stride = T.Load(row + (int)Plane.Stride * pitch), speedSquared = velocity.Dot(velocity);
            velocity = ((speedSquared > 1e-16f) & T.Min(stride / T.Sqrt(speedSquared), 1f)) * velocity;
            velocity.Store(row + (int)Plane.Velocity * pitch, pitch);

            WideVec3<T> position = WideVec3<T>.Load(row, pitch) + velocity;
            position.Store(row, pitch);
            moved.Vector = position;
            moved.W = T.Load(row + (int)Plane.Radius * pitch);
            LaneShuffles.StoreRows(&moved, table.Rows + i);

            WideVec3<T> way = position - WideVec3<T>.Load(row + (int)Plane.Origin * pitch, pitch);
            T skin = Tune.Skin / Tune.Stride * stride;
            strays += BitOperations.PopCount(T.Bits(way.Dot(way) > skin * skin));
        }
        return strays;
    }

    /// <summary>The neighbours take the recoil, so that shape control moves no fiber as a whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static WideVec3<T> ShapePush(float* row, nint pitch)
    {
        float* straightening = row + (int)Plane.Straightening * pitch, tension = row + (int)Plane.Tension * pitch;
        WideVec3<T> recoil = WideVec3<T>.Load(straightening - 1, pitch) + WideVec3<T>.Load(straightening + 1, pitch);
        return WideVec3<T>.Load(straightening, pitch).Plus(-0.5f, recoil) + WideVec3<T>.Load(tension, pitch) - WideVec3<T>.Load(tension - 1, pitch);
    }
}
