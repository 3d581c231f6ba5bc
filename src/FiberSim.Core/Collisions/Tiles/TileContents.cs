using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>One tile in memory: the pieces that it owns, those of its halo, and the obstacles. A thread reuses it.</summary>
internal sealed class TileContents(TilePlan plan)
{
    private PieceList _spare = new();
    private TileGrid _grid;
    private TileId _tile;
    private Box _seen;

    /// <summary>After <see cref="Arrange"/>, in the model's order.</summary>
    public PieceList List { get; private set; } = new();

    /// <summary>The cell bodies and the stretches of fixed fibers nearby.</summary>
    public List<FiberPoint[]> Obstacles { get; } = [];

    public Box Square { get; private set; }

    /// <summary>Of all pieces, as they were admitted.</summary>
    public Box Bounds { get; private set; }

    public void Begin(TileGrid grid, TileId tile)
    {
        (_grid, _tile, Square) = (grid, tile, grid.BoxOf(tile));
        _seen = Square.Grown(plan.Halo);
        List.Clear();
        Obstacles.Clear();
    }

    public bool Sees(Box box) => _seen.Overlaps(box);

    public bool Owns(Vec3 position) => _grid.TileOf(position) == _tile;

    /// <summary>Takes those points of a piece that lie in the tile or in its halo.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Admit(in Piece piece, ReadOnlySpan<FiberPoint> points, ReadOnlySpan<PointState> states)
    {
        if (piece.Fiber == Piece.Obstacle)
        {
            if (Sees(Extremes.BoundsOf(points)))
                Obstacles.Add(points.ToArray());
            return;
        }
        for (int first = 0, end; first < points.Length; first = end)
        {
            bool? isOwned = ClassOf(points[first].Position);
            for (end = first + 1; end < points.Length && ClassOf(points[end].Position) == isOwned;)
                end++;
            if (isOwned is null)
                continue;
            List.Begin(piece.Slice(first, end));
            List.Append(points[first..end], states[first..end]);
            foreach (ref PointState state in List.StatesOf(List.Pieces[^1]))
                state.Marks = isOwned.Value ? (state.Marks & PointMarks.Restless) | PointMarks.Owned : PointMarks.None;
        }
    }

    /// <summary>Sorts the pieces, and joins those that follow each other on the same side of the border.</summary>
    public void Arrange()
    {
        List.Pieces.Sort((a, b) => a.Fiber != b.Fiber ? a.Fiber.CompareTo(b.Fiber) : a.From.CompareTo(b.From));
        Rebuild((from, piece, to) =>
        {
            if (to.Count > 0 && piece.Follows(to.Pieces[^1]) && from.Owns(piece) == to.Owns(to.Pieces[^1]))
                to.Pieces[^1] = to.Pieces[^1] with { To = piece.To };
            else
                to.Begin(piece);
            to.Append(from.PointsOf(piece), from.StatesOf(piece));
        });
        Bounds = Extremes.BoundsOf(List.Points);
    }

    /// <summary>Adds the obstacles as pieces of one segment, cut short where they reach far away.</summary>
    public void ListObstacles()
    {
        foreach (FiberPoint[] obstacle in Obstacles)
        {
            for (int i = 0; i < Math.Max(1, obstacle.Length - 1); i++)
            {
                (Vec3 start, Vec3 end, double radius) = Capsule.Of(obstacle, i);
                if (!Clipping.TryToBox(start, end, Bounds.Grown(plan.Halo + radius), out double from, out double to))
                    continue;
                List.Begin(new Piece(Piece.Obstacle, 0, 1, radius, 0, 0));
                List.Append([new(Vec3.Lerp(start, end, from), radius), new(Vec3.Lerp(start, end, to), radius)],
                    [default, default]);
            }
        }
    }

    /// <summary>Replaces the list by what a function makes of each of its pieces.</summary>
    public void Rebuild(Action<PieceList, Piece, PieceList> transfer)
    {
        _spare.Clear();
        foreach (Piece piece in List.Pieces)
            transfer(List, piece, _spare);
        (List, _spare) = (_spare, List);
    }

    /// <summary>The longest runs of pieces that follow each other, each as one piece.</summary>
    public List<Piece> JoinChains()
    {
        List<Piece> chains = [];
        foreach (ref Piece piece in CollectionsMarshal.AsSpan(List.Pieces))
        {
            if (chains.Count > 0 && piece.Follows(chains[^1]))
                chains[^1] = chains[^1] with { To = piece.To, Count = chains[^1].Count + piece.Count };
            else
                chains.Add(piece);
        }
        return chains;
    }

    /// <summary>Whether the tile owns a point, or null if it does not even see it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool? ClassOf(Vec3 position) =>
        position.X < _seen.Low.X || position.X > _seen.High.X || position.Y < _seen.Low.Y || position.Y > _seen.High.Y
            ? null
            : Owns(position);
}
