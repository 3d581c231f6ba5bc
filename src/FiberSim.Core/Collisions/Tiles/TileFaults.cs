using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>Finds the faults of a tile in double precision, and marks the points that it owns of them as restless.</summary>
internal static class TileFaults
{
    /// <summary>
    /// The exact check. A pair counts in the tile that owns the start of its earlier segment, so the counts of all tiles add
    /// up to that of the whole model.
    /// </summary>
    public static TileTally Check<T>(TileContents tile, TilePlan plan, SolverSettings settings) where T : unmanaged, ILanes<T>
    {
        PieceList list = tile.List;
        foreach (ref PointState state in list.States)
            state = new PointState(default, state.Marks & PointMarks.Owned);
        List<Piece> chains = tile.JoinChains();
        var model = new FiberModel(
        [
            new Bundle([.. chains.Select(chain => list.PointsOf(chain).ToArray())]),
            new Bundle(tile.Obstacles) { IsFixed = true },
        ]);
        var scope = new OverlapScope
        {
            Region = settings.Region,
            SkipsFixedPairs = true,
            Tolerance = 0,
            Counts = (earlier, _) => tile.Owns(earlier.Start),
        };
        Overlaps overlaps = Overlaps.Find<T>(model, new RunContext { Threads = 1 }, scope);
        long misshapen = 0;
        foreach ((int index, Piece chain) in chains.Index())
        {
            Span<PointState> states = list.StatesOf(chain);
            for (int i = 0; i < Math.Max(1, states.Length - 1); i++)
            {
                if (overlaps.Collides(index, i))
                    MarkSegment(states, i);
            }

            // A neighbour that lies beyond the halo makes a segment far too long.
            misshapen += MarkMisshapen(chain, list, plan.LimitsOf(chain.Radius, settings))
                + (chain.From > 0 ? Mark(ref states[0]) : 0) + (chain.To < 1 ? Mark(ref states[^1]) : 0);
        }
        return new TileTally { Collisions = overlaps.Count, Misshapen = misshapen, Deepest = overlaps.Deepest };
    }

    /// <returns>The number of owned points at which a limit of length or bend is broken.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int MarkMisshapen(in Piece chain, PieceList list, ShapeLimits limits)
    {
        Span<FiberPoint> points = list.PointsOf(chain);
        Span<PointState> states = list.StatesOf(chain);
        double least = chain is { From: 0, To: 1, Count: 2 } ? 0 : limits.Shortest * limits.Shortest;
        double most = limits.Longest * limits.Longest, bendRadius = limits.BendRadius;
        int count = 0;
        for (int i = 1; i < points.Length; i++)
        {
            double squared = (points[i].Position - points[i - 1].Position).LengthSquared;
            bool isBent = i + 1 < points.Length
                && ShapeLimits.BendRadiusAt(points[i - 1].Position, points[i].Position, points[i + 1].Position) < bendRadius;
            if (squared < least || squared > most || isBent)
            {
                count += Mark(ref states[i]);
                Mark(ref states[i - 1]);
            }
        }
        return count;
    }

    public static void MarkSegment(Span<PointState> states, int segment)
    {
        Mark(ref states[segment]);
        Mark(ref states[Math.Min(segment + 1, states.Length - 1)]);
    }

    private static int Mark(ref PointState state)
    {
        if (!state.Is(PointMarks.Owned))
            return 0;
        state.Marks |= PointMarks.Restless;
        return 1;
    }
}
