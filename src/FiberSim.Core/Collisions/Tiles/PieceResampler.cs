using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>
/// Splits and merges the segments of the pieces that a tile owns. One across its border waits for the next pass.
/// </summary>
internal sealed class PieceResampler(TilePlan plan, SolverSettings settings)
{
    /// <summary>The most points in a row that resampling is expected to drop.</summary>
    private const int MostDropped = 8;

    private readonly Strand _strand = new([]);
    private PointState[] _states = [];

    public void Resample(TileContents tile)
    {
        foreach (Piece piece in tile.List.Pieces)
        {
            if (RangeToResample(tile.List, piece) is not null)
            {
                tile.Rebuild(Transfer);
                return;
            }
        }
    }

    /// <summary>
    /// The ends of what is resampled stay. At a border they are drawn in past short segments, which the resampler would
    /// merge at the cost of a node of Ranvier next to them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Range? RangeToResample(PieceList list, in Piece piece)
    {
        bool isRestless = false;
        foreach (PointState state in list.StatesOf(piece))
            isRestless |= state.Is(PointMarks.Restless);
        if (!isRestless)
            return null;
        Span<FiberPoint> points = list.PointsOf(piece);
        ShapeLimits limits = plan.LimitsOf(piece.Radius, settings);
        int first = 0, last = points.Length - 1;
        while (piece.From > 0 && first < last && (points[first + 1].Position - points[first].Position).Length < limits.Shortest)
            first++;
        while (piece.To < 1 && first < last && (points[last].Position - points[last - 1].Position).Length < limits.Shortest)
            last--;
        return limits.AllowsLengths(points[first..(last + 1)]) ? null : first..(last + 1);
    }

    private void Transfer(PieceList from, Piece piece, PieceList to)
    {
        Span<FiberPoint> points = from.PointsOf(piece);
        Span<PointState> states = from.StatesOf(piece);
        to.Begin(piece);
        if (RangeToResample(from, piece) is not { } range)
        {
            to.Append(points, states);
            return;
        }
        to.Append(points[..range.Start], states[..range.Start]);
        Resample(points[range], states[range], plan.LimitsOf(piece.Radius, settings));
        to.Append(_strand.Points, _states.AsSpan(0, _strand.Count));
        to.Append(points[range.End..], states[range.End..]);
    }

    /// <summary>A point keeps its marks only if both it and the one before it are as they were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample(Span<FiberPoint> points, Span<PointState> states, ShapeLimits limits)
    {
        _strand.Resize(points.Length);
        points.CopyTo(_strand.Points);
        for (int i = 0; i < points.Length; i++)
            _strand.Velocities[i] = states[i].Velocity;
        Resampler.Resample(_strand, limits);
        if (_states.Length < _strand.Count)
            _states = new PointState[2 * _strand.Count];
        for (int i = 0, next = 0, expected = 0; i < _strand.Count; i++)
        {
            int old = next, end = Math.Min(next + MostDropped, points.Length);
            while (old < end && points[old].Position != _strand.Points[i].Position)
                old++;
            bool isKept = old < end;
            _states[i] = new PointState(_strand.Velocities[i],
                isKept && old == expected ? states[old].Marks : PointMarks.Owned | PointMarks.Moved | PointMarks.Restless);
            (next, expected) = isKept ? (old + 1, old + 1) : (next, -1);
        }
    }
}
