using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>Pieces of fibers, with their points in one array.</summary>
internal sealed class PieceList
{
    private FiberPoint[] _points = [];
    private PointState[] _states = [];

    public List<Piece> Pieces { get; } = [];
    public int Count { get; private set; }
    public Span<FiberPoint> Points => new(_points, 0, Count);
    public Span<PointState> States => new(_states, 0, Count);

    public Span<FiberPoint> PointsOf(in Piece piece) => new(_points, piece.Start, piece.Count);

    public Span<PointState> StatesOf(in Piece piece) => new(_states, piece.Start, piece.Count);

    public bool Owns(in Piece piece) => _states[piece.Start].Is(PointMarks.Owned);

    public void Clear()
    {
        Pieces.Clear();
        Count = 0;
    }

    /// <summary>Begins a piece like this one, without points so far.</summary>
    public void Begin(in Piece piece) => Pieces.Add(piece with { Start = Count, Count = 0 });

    /// <summary>Adds points to the last piece.</summary>
    public void Append(ReadOnlySpan<FiberPoint> points, ReadOnlySpan<PointState> states)
    {
        int count = checked(Count + points.Length);
        if (count > _points.Length)
        {
            Array.Resize(ref _points, count + count / 2);
            Array.Resize(ref _states, count + count / 2);
        }
        points.CopyTo(_points.AsSpan(Count));
        states.CopyTo(_states.AsSpan(Count));
        (Pieces[^1], Count) = (Pieces[^1] with { Count = count - Pieces[^1].Start }, count);
    }
}
