using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>
/// The axis of each segment of a model, weighted by the volume that it has in a block. A segment is a truncated cone.
/// One that is thick for the blocks is split into strands of equal volume, and each strand is cut exactly.
/// </summary>
internal sealed class ModelAxes : IAxes
{
    private const double StrandsAcrossBlock = 16, MostStrands = 1 << 14;

    private readonly Vec3 _edges;
    private readonly Vec3[] _directions = new Vec3[(int)MostStrands / 2];
    private readonly Func<int, int, Box, IEnumerable<IEnumerable<Segment>>> _segmentsOf = null!;

    public ModelAxes(OdfGrid grid, FiberModel model) : this(grid)
    {
        Lazy<Dictionary<(int, int), List<Segment>>> lines = new(() => SortIntoLines(model));
        _segmentsOf = (slice, row, _) => [lines.Value.GetValueOrDefault((slice, row)) ?? []];
    }

    /// <param name="grid">The blocks.</param>
    /// <param name="segmentsIn">Reads the segments that may reach a box, in batches that are small enough to hold.</param>
    public ModelAxes(OdfGrid grid, Func<Box, IEnumerable<IEnumerable<(FiberPoint Start, FiberPoint End)>>> segmentsIn)
        : this(grid) =>
        _segmentsOf = (_, _, line) => segmentsIn(line).Select(batch =>
            batch.Select(ends => new Segment(ends.Start, ends.End)).Where(segment => segment.Length > 0));

    private ModelAxes(OdfGrid grid)
    {
        (Grid, _edges) = (grid, grid.Edges);
        for (int pair = 0; pair < _directions.Length; pair++)
            _directions[pair] = Sunflower.Direction(pair + 1);
    }

    public OdfGrid Grid { get; }
    public bool IsSigned => true;

    public void SumRow(int slice, int row, AxisSum sum, Span<double> coefficients, Span<double> counts)
    {
        Box line = Grid.BoxOf(slice, row, 0).Union(Grid.BoxOf(slice, row, Grid.Columns - 1));
        foreach (IEnumerable<Segment> batch in _segmentsOf(slice, row, line))
            Sum(batch, line, sum, coefficients, counts);
    }

    private void Sum(IEnumerable<Segment> segments, Box line, AxisSum sum, Span<double> coefficients, Span<double> counts)
    {
        var pieces = new List<Piece>?[Grid.Columns];
        foreach (Segment segment in segments)
            Cut(segment, line, pieces);

        int terms = coefficients.Length / counts.Length;
        for (int column = 0; column < pieces.Length; column++)
        {
            foreach (Piece piece in pieces[column] ?? [])
            {
                sum.Add((float)piece.Segment.Axis.Direction, (float)piece.Segment.Axis.Inclination, (float)piece.Volume);
                counts[column] += piece.Volume;
            }
            sum.MoveTo(coefficients.Slice(column * terms, terms));
        }
    }

    private static int IndexOf(double distance, double edge, int count) => (int)Math.Clamp(distance / edge, 0, count - 1);

    private static double VolumeOf(Segment segment, double from, double to)
    {
        double first = double.Lerp(segment.Start.Radius, segment.End.Radius, from);
        double last = double.Lerp(segment.Start.Radius, segment.End.Radius, to);
        return Math.PI / 3 * (to - from) * segment.Length * (first * first + first * last + last * last);
    }

    /// <summary>Lists the segments that may reach into each row of blocks.</summary>
    private Dictionary<(int, int), List<Segment>> SortIntoLines(FiberModel model)
    {
        (Box all, Vec3 edges) = (Grid.Stack.Bounds, Grid.Edges);
        Dictionary<(int, int), List<Segment>> lines = [];
        IEnumerable<Segment> segments =
            model.Fibers.SelectMany(fiber => fiber.Zip(fiber.Skip(1), (start, end) => new Segment(start, end)));
        foreach (Segment segment in segments)
        {
            Box bounds = segment.Start.Bounds.Union(segment.End.Bounds);
            if (segment.Length == 0 || !bounds.Overlaps(all))
                continue;
            int lastSlice = IndexOf(bounds.High.Z - all.Low.Z, edges.Z, Grid.Slices);
            int lastRow = IndexOf(all.High.Y - bounds.Low.Y, edges.Y, Grid.Rows);
            for (int slice = IndexOf(bounds.Low.Z - all.Low.Z, edges.Z, Grid.Slices); slice <= lastSlice; slice++)
            {
                for (int row = IndexOf(all.High.Y - bounds.High.Y, edges.Y, Grid.Rows); row <= lastRow; row++)
                    (lines.TryGetValue((slice, row), out List<Segment>? line) ? line : lines[(slice, row)] = []).Add(segment);
            }
        }
        return lines;
    }

    /// <summary>Strands lie in opposite pairs on a sunflower spiral, which covers the cross-section evenly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut(Segment segment, Box line, List<Piece>?[] pieces)
    {
        Vec3 across = segment.Along.Perpendicular(), up = segment.Along.Normalized().Cross(across);
        double radius = Math.Max(segment.Start.Radius, segment.End.Radius);
        double edge = Math.Min(_edges.X, Math.Min(_edges.Y, _edges.Z));
        int pairs = (int)Math.Clamp(Math.PI * Math.Pow(StrandsAcrossBlock * radius / edge, 2) / 2, 2, MostStrands / 2);
        for (int strand = 0; strand < 2 * pairs; strand++)
        {
            Vec3 turn = (strand % 2 == 0 ? 1 : -1) * _directions[strand / 2];
            Vec3 offset = Math.Sqrt((strand / 2 + 0.5) / pairs) * (turn.X * across + turn.Y * up);
            Vec3 start = segment.Start.Position + segment.Start.Radius * offset;
            Vec3 end = segment.End.Position + segment.End.Radius * offset;
            CutStrand(segment, start, end, 0.5 / pairs, line, pieces);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CutStrand(Segment segment, Vec3 start, Vec3 end, double share, Box line, List<Piece>?[] pieces)
    {
        if (Clipping.ToBox(start, end, line) is not (double from, double to))
            return;
        double edge = _edges.X, run = end.X - start.X;
        int column = IndexOf(start.X + from * run - line.Low.X, edge, pieces.Length);
        int lastColumn = IndexOf(start.X + to * run - line.Low.X, edge, pieces.Length);
        for (int step = column < lastColumn ? 1 : -1; from < to; column += step)
        {
            double wall = line.Low.X + (step > 0 ? column + 1 : column) * edge;
            double until = column == lastColumn ? to : Math.Clamp((wall - start.X) / run, from, to);
            List<Piece> inBlock = pieces[column] ??= [];
            if (inBlock.Count == 0 || inBlock[^1].Segment != segment)
                inBlock.Add(new Piece(segment));
            inBlock[^1].Volume += share * VolumeOf(segment, from, until);
            from = until;
        }
    }

    private sealed class Segment(FiberPoint start, FiberPoint end)
    {
        public FiberPoint Start { get; } = start;
        public FiberPoint End { get; } = end;
        public AxisAngles Axis { get; } = AxisAngles.Of(end.Position - start.Position);
        public double Length { get; } = (end.Position - start.Position).Length;
        public Vec3 Along => End.Position - Start.Position;
    }

    private sealed class Piece(Segment segment)
    {
        public Segment Segment => segment;
        public double Volume { get; set; }
    }
}
