using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>One thread's work on tiles. What it makes of one does not depend on those that it had before.</summary>
internal abstract class TileSolver(TilePlan plan)
{
    /// <summary>Filled by the caller, and changed by <see cref="Take"/>.</summary>
    public TileContents Tile { get; } = new(plan);

    public static TileSolver Create(TilePlan plan, SolverSettings settings) => WideLanes.IsAccelerated
        ? new TileSolver<WideLanes>(plan, settings)
        : new TileSolver<PortableLanes>(plan, settings);

    public abstract TileTally Take(TilePass pass, CancellationToken cancellation);
}

/// <summary>
/// Moves the points that a tile owns, against its halo as the last pass left it. The neighbours do the same from their
/// side, so that a seam neither lags behind nor gains or loses fibers, and the next pass finds it inside a tile.
/// </summary>
internal sealed class TileSolver<T>(TilePlan plan, SolverSettings settings) : TileSolver(plan) where T : unmanaged, ILanes<T>
{
    private readonly TilePlan _plan = plan;
    private readonly AwakePart _part = new(plan, settings);
    private readonly TileRound<T> _round = new(plan, settings);
    private readonly PieceResampler _resampler = new(plan, settings);

    public override TileTally Take(TilePass pass, CancellationToken cancellation)
    {
        Tile.Arrange();
        if (Count(PointMarks.Owned) == 0)
            return default;
        TileTally tally = pass.Kind == PassKind.Check ? TileFaults.Check<T>(Tile, _plan, settings) : Relax(pass, cancellation);
        return tally with { Points = Count(PointMarks.Owned), Restless = Count(PointMarks.Owned | PointMarks.Restless) };
    }

    private TileTally Relax(TilePass pass, CancellationToken cancellation)
    {
        // A fault at the border may need the neighbour to give way, and is left to a later pass.
        Box inside = Tile.Square.Grown(-Math.Min(_plan.LongestSegment + 2 * _plan.TypicalRadius, _plan.Edge / 7));
        double crowd = TileDynamics.CrowdedShare * Count(PointMarks.Owned);
        Tile.ListObstacles();
        _resampler.Resample(Tile);
        if (Count(PointMarks.Restless) < Count(PointMarks.Owned) / 2 && _part.Choose(Tile, Tile.Square.Grown(_plan.Halo), 0))
        {
            // Most of those along the old seams are only suspected, and need not wake anything.
            _round.Begin(Tile, _part, Dynamics.Margin);
            _round.End(Tile, _part, areAllRestless: false);
        }
        TileTally tally = default;
        int steps = 0;
        while (steps < pass.Steps)
        {
            double reach = TileDynamics.WakingReachAt(pass.FirstStep + steps) * _plan.TypicalRadius;
            if (!_part.Choose(Tile, Count(PointMarks.Restless) > crowd ? null : inside, reach))
                break;
            cancellation.ThrowIfCancellationRequested();
            _round.Begin(Tile, _part, TileDynamics.MarginAt(pass.FirstStep + steps));
            int taken = TakeSteps(pass.FirstStep + steps, pass.Steps - steps);
            _round.End(Tile, _part, areAllRestless: _round.Contacts.Count > crowd / 2);
            _resampler.Resample(Tile);
            steps += Math.Max(taken, 1);
            tally = new TileTally { Collisions = (long)_round.Contacts.Count, Misshapen = _round.BrokenLimits, Steps = steps };
        }
        WakeBorder();
        return tally;
    }

    private int TakeSteps(int firstStep, int most)
    {
        int steps = 0;
        for (_round.FindPushes(); _round.HasFaults; _round.FindPushes())
        {
            int strays = _round.Move(Dynamics.FrictionAt(new SolverHistory { Step = firstStep + steps }));
            bool arePairsValid = strays <= Dynamics.MostStrays * _part.FreeCount;

            // One or two steps more cost less than another search for pairs.
            if (++steps == most
                || (steps >= (arePairsValid ? TileDynamics.LongestRound : Dynamics.ShortestRound) && most - steps > 2))
            {
                break;
            }
        }
        return steps;
    }

    /// <summary>What moved near the border may have met something that moved beyond it.</summary>
    private void WakeBorder()
    {
        Box safe = Tile.Square.Grown(-(_plan.LongestSegment + 2 * _plan.LargestRadius));
        Span<FiberPoint> points = Tile.List.Points;
        Span<PointState> states = Tile.List.States;
        for (int i = 0; i < points.Length; i++)
        {
            if (states[i].Is(PointMarks.Moved) && (safe.Low.X > safe.High.X || !safe.Contains(points[i].Position)))
                states[i].Marks |= PointMarks.Restless;
        }
    }

    private int Count(PointMarks marks)
    {
        int count = 0;
        foreach (PointState state in Tile.List.States)
            count += state.Is(marks) ? 1 : 0;
        return count;
    }
}
