using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>What a point does in a round.</summary>
internal enum Role : byte
{
    /// <summary>Nothing, and it costs nothing.</summary>
    Asleep,

    /// <summary>It stays where it is, and free points meet it.</summary>
    Held,
    Free,
}

/// <summary>
/// Chooses the points of a tile that take part in a round: those near a restless one, and all that they can meet.
/// </summary>
internal sealed class AwakePart(TilePlan plan, SolverSettings settings)
{
    /// <summary>The edge of the masks' cells, in typical radii.</summary>
    private const double Cell = 2.5;

    /// <summary>Widens a capsule to the reach of the search for pairs: times its radius, and plus so many typical ones.</summary>
    private const double RadiusFactor = 1.1, Slack = 0.1;

    /// <summary>So many segments are passed over at once, where nothing near them is awake.</summary>
    private const int Block = 12;

    private readonly CellMask _woken = new(), _claimed = new();
    private Role[] _roles = [];

    /// <summary>The stretches of points that are not asleep, with <c>From</c> 0 and <c>To</c> 1 at a fiber's own ends.</summary>
    public List<Piece> Windows { get; } = [];

    /// <summary>One for each point of the tile.</summary>
    public ReadOnlySpan<Role> Roles => _roles;

    public int FreeCount { get; private set; }

    /// <param name="tile">The points.</param>
    /// <param name="waking">Where restless points wake others; null frees all that the tile owns.</param>
    /// <param name="reach">How far beyond their surface they do, in µm.</param>
    /// <returns>Whether any point is free.</returns>
    public bool Choose(TileContents tile, Box? waking, double reach)
    {
        if (_roles.Length < tile.List.Count)
            _roles = new Role[tile.List.Count + tile.List.Count / 4];
        Windows.Clear();
        if (waking is { } box && !Wake(tile, box, reach))
            return false;
        List<Piece> chains = tile.JoinChains();
        Free(tile.List, waking is null);
        _claimed.Reset(tile.Bounds, Cell * plan.TypicalRadius);
        foreach (Piece chain in chains)
            Claim(tile.List.PointsOf(chain), _roles.AsSpan(chain.Start, chain.Count));
        foreach (Piece chain in chains)
            Hold(chain, tile.List.PointsOf(chain), _roles.AsSpan(chain.Start, chain.Count));
        return FreeCount > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Wake(TileContents tile, Box waking, double reach)
    {
        _woken.Reset(tile.Bounds, Cell * plan.TypicalRadius);
        Span<FiberPoint> points = tile.List.Points;
        Span<PointState> states = tile.List.States;
        bool isAny = false;
        for (int i = 0; i < points.Length; i++)
        {
            if (states[i].Is(PointMarks.Restless) && waking.Contains(points[i].Position))
            {
                _woken.Add(points[i], points[i], points[i].Radius + reach);
                isAny = true;
            }
        }
        return isAny;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Free(PieceList list, bool freesAll)
    {
        Span<FiberPoint> points = list.Points;
        Span<PointState> states = list.States;
        int count = 0;
        for (int i = 0; i < points.Length; i++)
        {
            bool isFree = states[i].Is(PointMarks.Owned) && (freesAll || _woken.Contains(points[i]));
            _roles[i] = isFree ? Role.Free : Role.Asleep;
            if (isFree)
                count++;
            else
                states[i].Velocity = default;
        }
        FreeCount = count;
    }

    /// <summary>Marks the places that segments with a free end can reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Claim(Span<FiberPoint> points, Span<Role> roles)
    {
        if (!roles.Contains(Role.Free))
            return;
        for (int i = Math.Min(1, points.Length - 1), before = 0; i < points.Length; before = i++)
        {
            if (roles[before] == Role.Free || roles[i] == Role.Free)
                _claimed.Add(points[before], points[i], ReachOf(points[before], points[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Hold(in Piece chain, Span<FiberPoint> points, Span<Role> roles)
    {
        // Neighbours along a fiber may overlap, which the search knows only within one window. A gap shorter than a U-turn
        // therefore stays in it.
        int gap = 2 + (int)Math.Min(Math.PI * plan.LargestRadius / plan.LimitsOf(chain.Radius, settings).Shortest, points.Length);
        int first = -1, last = -1;
        for (int i = Math.Min(1, points.Length - 1), before = 0; i < points.Length; before = i++)
        {
            if (before % Block == 0 && before + Block < points.Length
                && IsQuiet(points.Slice(before, Block + 1), roles.Slice(before, Block + 1)))
            {
                i = before + Block;
                continue;
            }
            if (roles[before] != Role.Free && roles[i] != Role.Free
                && !_claimed.Touches(points[before], points[i], ReachOf(points[before], points[i])))
            {
                continue;
            }
            if (first >= 0 && before - last > gap)
            {
                AddWindow(chain, roles, first, last);
                first = -1;
            }
            (first, last) = (first < 0 ? before : first, i);
        }
        if (first >= 0)
            AddWindow(chain, roles, first, last);
    }

    private bool IsQuiet(Span<FiberPoint> points, Span<Role> roles) =>
        !roles.Contains(Role.Free) && Extremes.BoundsOf(points) is var (low, high) && !_claimed.Touches(
            new FiberPoint(low, 0), new FiberPoint(high, 0), RadiusFactor * plan.LargestRadius + Slack * plan.TypicalRadius);

    private void AddWindow(in Piece chain, Span<Role> roles, int first, int last)
    {
        roles[first..(last + 1)].Replace(Role.Asleep, Role.Held);
        Windows.Add(chain.Slice(first, last + 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ReachOf(in FiberPoint a, in FiberPoint b) =>
        RadiusFactor * double.MaxNative(a.Radius, b.Radius) + Slack * plan.TypicalRadius;
}
