using System.IO.Hashing;
using FiberSim.Core.Collisions;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage.Tiles;

/// <summary>
/// Cuts a model into the tiles of the first work file. Its fibers pass twice: once to give each tile its room in the file,
/// and once to fill that.
/// </summary>
internal sealed class TileSplitter(TilePlan plan, SolverSettings settings, RunContext context)
{
    private const int PointsAtOnce = 1 << 18, BufferedBytes = 32 << 20, SegmentsOfObstacle = 16;

    private readonly TileGrid _grid = plan.GridOf(0);
    private bool _isResampled;

    public void Split(FiberStream model, TileFolder folder)
    {
        Write(folder.PathOf(0, (0, 1)), Movable(model));
        Write(folder.ObstaclesPath, Obstacles(model));
    }

    private void Write(string path, IEnumerable<(TileId Tile, Piece Piece, FiberPoint[] Points)> pieces)
    {
        Dictionary<TileId, Room> rooms = [];
        long all = 0, end = 0, done = 0;
        foreach ((TileId tile, Piece piece, _) in pieces)
        {
            Room room = rooms.TryGetValue(tile, out Room? known) ? known : rooms[tile] = new Room();
            (room.Bytes, room.Points) = (room.Bytes + PieceBytes.SizeOf(piece.Count), room.Points + piece.Count);
            all += piece.Count;
        }
        foreach (Room room in rooms.Values)
            (room.Offset, end) = (end, end + room.Bytes);

        using var file = new TileFileWriter(path);
        int flushedFrom = BufferedBytes / Math.Max(rooms.Count, 32);

        // A model that needs no other points may be solved already, and is checked before anything moves.
        var state = new PointState(default, _isResampled ? PointMarks.Restless : PointMarks.None);
        foreach ((TileId tile, Piece piece, FiberPoint[] fiber) in all > 0 ? pieces : [])
        {
            Room room = rooms[tile];
            ReadOnlySpan<FiberPoint> points = fiber.AsSpan(piece.Start, piece.Count);
            room.Pending.Add(piece, points).Fill(state);
            room.Bounds = room.Bounds.Union(Extremes.BoundsOf(points));
            done += piece.Count;
            if (room.Pending.Length >= flushedFrom)
            {
                room.Flush(file);
                context.Report("splitting", (double)done / all);
            }
        }
        foreach ((TileId tile, Room room) in rooms)
        {
            room.Flush(file);
            var tally = new TileTally { Points = room.Points, Restless = _isResampled ? room.Points : 0 };
            file.List(new TileRecord(tile, room.Bounds, tally, room.Offset, room.Bytes, room.Digest.GetCurrentHashAsUInt64()));
        }
        file.Finish(TilePass.First);
    }

    private IEnumerable<(TileId, Piece, FiberPoint[])> Movable(FiberStream model)
    {
        long number = 0;
        double shortest = plan.LimitsOf(0, settings).SegmentLength;
        foreach (List<StreamedFiber> batch in
            FiberStream.Batches(
                model.Fibers, PointsAtOnce, fiber => fiber.Points.Length + (long)(Chains.Length(fiber.Points) / shortest)))
        {
            var cuts = new List<(TileId, Piece, FiberPoint[])>[batch.Count];
            context.For(batch.Count, index =>
                cuts[index] = model.Outline.Bundles[batch[index].Bundle].IsFixed ? [] : Cut(number + index, batch[index].Points));
            number += batch.Count;
            foreach ((TileId, Piece, FiberPoint[]) piece in cuts.SelectMany(cut => cut))
                yield return piece;
        }
    }

    private List<(TileId, Piece, FiberPoint[])> Cut(long number, FiberPoint[] input)
    {
        double radius = Chains.MeanRadius(input);
        FiberPoint[] points = TilePlan.Resampled(input, plan.LimitsOf(radius, settings));
        if (points != input)
            _isResampled = true;
        var whole = new Piece(number, 0, 1, radius, 0, points.Length);
        List<(TileId, Piece, FiberPoint[])> pieces = [];
        for (int first = 0, end; first < points.Length; first = end)
        {
            TileId tile = _grid.TileOf(points[first].Position);
            for (end = first + 1; end < points.Length && _grid.TileOf(points[end].Position) == tile;)
                end++;
            pieces.Add((tile, whole.Slice(first, end), points));
        }
        return pieces;
    }

    /// <summary>Short stretches that share their ends, each filed under the tile in which it begins.</summary>
    private IEnumerable<(TileId, Piece, FiberPoint[])> Obstacles(FiberStream model)
    {
        IEnumerable<StreamedFiber> fibers = model.Outline.Bundles.Any(bundle => bundle.IsFixed) ? model.Fibers : [];
        foreach (FiberPoint[] points in fibers.Where(fiber => model.Outline.Bundles[fiber.Bundle].IsFixed)
            .Select(fiber => fiber.Points).Concat(model.Outline.Cells.Select(cell => new[] { cell })))
        {
            for (int first = 0; first < Math.Max(1, points.Length - 1); first += SegmentsOfObstacle)
            {
                int count = Math.Min(SegmentsOfObstacle + 1, points.Length - first);
                yield return (_grid.TileOf(points[first].Position), new Piece(Piece.Obstacle, 0, 1, 0, first, count), points);
            }
        }
    }

    /// <summary>A tile's place in the file, and the pieces that are on their way there.</summary>
    private sealed class Room
    {
        private long _written;

        public long Offset { get; set; }
        public long Bytes { get; set; }
        public long Points { get; set; }
        public Box Bounds { get; set; } = Box.Empty;
        public PieceBytes Pending { get; } = new();
        public XxHash3 Digest { get; } = new();

        public void Flush(TileFileWriter file)
        {
            file.Write(Offset + _written, Pending.Span);
            Digest.Append(Pending.Span);
            _written += Pending.Length;
            Pending.Resize(0);
        }
    }
}
