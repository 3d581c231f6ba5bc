using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions.Tiles;

/// <summary>
/// A round of <see cref="Relaxation{T}"/> for the awake part of a tile, on one thread. A held point has no stride. A
/// segment between two of them is fixed only for the search, which then drops the pairs of such. In a push it takes its share,
/// as it does in the tile that owns it; a wall that took none would drive fibers away from the seam.
/// </summary>
internal sealed unsafe class TileRound<T>(TilePlan plan, SolverSettings settings) where T : unmanaged, ILanes<T>
{
    private readonly RunContext _alone = new() { Threads = 1 };
    private readonly SegmentTable _table = new(plan.Bounds, plan.TypicalRadius);
    private readonly PointPlanes _planes = new();
    private readonly Octree _tree = new();
    private readonly List<DistrictPairs> _pairs = [];
    private readonly RandomStream _random = new(settings.Seed, "solver");
    private readonly AlignedBuffer<LaneApproach<T>> _approaches = new(LaneApproach<T>.PairsAtOnce / T.Count);
    private PairSearch<T>? _search;
    private bool[] _overlaps = [];
    private float _margin;

    /// <inheritdoc cref="Relaxation{T}.Contacts"/>
    public ContactTally Contacts { get; private set; }

    /// <inheritdoc cref="Relaxation{T}.BrokenLimits"/>
    public int BrokenLimits { get; private set; }

    public bool HasFaults => Contacts.Count > 0 || BrokenLimits > 0;

    private Reach Clear => new(1 + 3 * Dynamics.Blur, _table.Rounding);

    public void Begin(TileContents tile, AwakePart part, float margin)
    {
        _margin = margin;
        _table.MoveTo(tile.Bounds);
        _table.Arrange(part.Windows.Count, window => part.Windows[window].Count);
        _planes.Arrange(_table.RowCount);
        for (int window = 0; window < part.Windows.Count; window++)
            Load(window, part.Windows[window], tile.List, part.Roles);

        var reach = new Reach(1 + _margin + TileDynamics.Stride, TileDynamics.Stride + 2 * _table.Rounding);
        _tree.Build(_table, reach, settings.Region, _alone);
        _search ??= new PairSearch<T>(_table, _tree);
        for (int district = 0; district < _tree.Districts.Count; district++)
        {
            if (_pairs.Count == district)
                _pairs.Add(new DistrictPairs());
            _search.FindOnce(_tree.Districts[district], reach, _pairs[district].Inner);
        }
        float* radii = _planes[Plane.Radius];
        for (int row = 0; row < _table.RowCount; row++)
            _table.RowsAt(row, 1)->W = radii[row];
    }

    public void FindPushes()
    {
        var aim = new Reach(1 + _margin, 2 * _table.Rounding);
        Contacts = default;
        for (int district = 0; district < _tree.Districts.Count; district++)
        {
            ContactForces<T>.Prefetch(_table, _tree.SegmentsOf(_tree.Districts[district]), _planes.Pushes);
            Contacts += ContactForces<T>.Add(_table, _pairs[district].Inner, pushesBoth: true, aim, Clear, _planes.Pushes);
        }
        BrokenLimits = PointMotion<T>.ControlShape(_planes, 0, _table.RowCount);
    }

    /// <returns>The number of points that have gone further than one stride in this round.</returns>
    public int Move(Friction friction) => PointMotion<T>.Move(_planes, _table, 0, _table.RowCount, friction);

    /// <summary>Takes the motion into the tile, and marks the points that may still be at fault.</summary>
    /// <param name="tile">The points.</param>
    /// <param name="part">Those of this round.</param>
    /// <param name="areAllRestless">Spares examining each of them, where most are at fault anyway.</param>
    public void End(TileContents tile, AwakePart part, bool areAllRestless)
    {
        bool examines = !areAllRestless;
        PointMarks marks = examines ? PointMarks.None : PointMarks.Restless;
        if (examines)
            FindOverlaps();
        for (int window = 0; window < part.Windows.Count; window++)
        {
            Piece piece = part.Windows[window];
            ReadOnlySpan<Role> roles = part.Roles.Slice(piece.Start, piece.Count);
            Span<PointState> states = tile.List.StatesOf(piece);
            if (roles.Contains(Role.Free))
            {
                Store(_table.StartOf(window), tile.List.PointsOf(piece), states, roles, marks);
                if (examines)
                    TileFaults.MarkMisshapen(piece, tile.List, plan.LimitsOf(piece.Radius, settings));
            }
            for (int i = 0, row = _table.StartOf(window); examines && i < states.Length; i++, row++)
            {
                if (_overlaps[row])
                    TileFaults.MarkSegment(states, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(int window, in Piece piece, PieceList list, ReadOnlySpan<Role> allRoles)
    {
        Span<FiberPoint> points = list.PointsOf(piece);
        Span<PointState> states = list.StatesOf(piece);
        ReadOnlySpan<Role> roles = allRoles.Slice(piece.Start, piece.Count);
        _table.Fill(window, points, isFixed: true);
        int start = _table.StartOf(window), last = _table.StartOf(window + 1) - 1;
        ShapeLimits limits = plan.LimitsOf(piece.Radius, settings);
        double scale = 1 / plan.TypicalRadius;
        float stride = (float)(TileDynamics.Stride * (scale * piece.Radius + 1)), length = (float)(scale * limits.SegmentLength);
        float bendRadius = (float)(scale * limits.BendRadius);

        RandomStream random = _random.For(piece.Fiber);
        Vector3 offset = Dynamics.RandomOffset(ref random),
            drift = (Dynamics.RandomOffset(ref random) - offset) / (last + 1 - start);
        nint pitch = _planes.Pitch;
        bool wasFree = false;
        for (int row = start; row <= last; row++, offset += drift)
        {
            int index = Math.Min(row - start, points.Length - 1);
            bool isFree = roles[index] == Role.Free, moves = isFree || roles[Math.Min(index + 1, points.Length - 1)] == Role.Free;
            Vector4 point =
                *_table.RowsAt(row, 1) + new Vector4(Dynamics.Blur * (float)(scale * points[index].Radius) * offset, 0);
            point.W = moves ? Math.Abs(point.W) : point.W;
            *_table.RowsAt(row, 1) = point;
            _planes.Set(Plane.Position, row, point.AsVector3());
            _planes.Set(Plane.Origin, row, point.AsVector3());
            _planes.Set(Plane.Velocity, row, states[index].Velocity);
            _planes.Set(Plane.EndAxis, row, Vector3.Zero);
            float* numbers = _planes[Plane.Position] + row;
            numbers[(int)Plane.Radius * pitch] = piece.Fiber == Piece.Obstacle ? point.W : Math.Abs(point.W);
            numbers[(int)Plane.Stride * pitch] = isFree ? stride : 0;
            numbers[(int)Plane.Length * pitch] = length;
            numbers[(int)Plane.Leeway * pitch] = moves && row < last ? length / 3 : 0;
            numbers[(int)Plane.BendRadius * pitch] = (moves || wasFree) && row > start && row < last ? bendRadius : 0;
            _planes.Pushes[2L * row] = _planes.Pushes[2L * row + 1] = default;
            wasFree = isFree;
        }
        LoadEnds(piece, start, last, (float)(scale * limits.Shortest));
    }

    /// <summary>A fiber's own ends are pushed only across it, and one shorter than a segment keeps its length.</summary>
    private void LoadEnds(in Piece piece, int first, int last, float shortest)
    {
        Vector3 head = _planes.Get(Plane.Position, first + 1) - _planes.Get(Plane.Position, first);
        Vector3 tail = _planes.Get(Plane.Position, last) - _planes.Get(Plane.Position, last - 1);
        if (last == first + 1 && (piece.Count == 1 || (piece is { From: 0, To: 1 } && head.Length() < shortest)))
        {
            _planes[Plane.Length][first] = head.Length();
            return;
        }
        if (piece.From == 0)
            _planes.Set(Plane.EndAxis, first, head / Math.Max(head.Length(), 1e-9f));
        if (piece.To == 1)
            _planes.Set(Plane.EndAxis, last, tail / Math.Max(tail.Length(), 1e-9f));
    }

    /// <summary>A point that has gone further than its stride may have met one that is in no listed pair with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int row, Span<FiberPoint> points, Span<PointState> states, ReadOnlySpan<Role> roles, PointMarks marks)
    {
        float* strides = _planes[Plane.Stride];
        for (int i = 0; i < points.Length; i++, row++)
        {
            if (roles[i] != Role.Free)
                continue;
            Vector3 way = _planes.Get(Plane.Position, row) - _planes.Get(Plane.Origin, row);
            points[i] = new FiberPoint(points[i].Position + plan.TypicalRadius * new Vec3(way.X, way.Y, way.Z), points[i].Radius);
            PointMarks strayed = (way.LengthSquared() > strides[row] * strides[row] ? PointMarks.Restless : PointMarks.None)
                | (way.LengthSquared() > Dynamics.Blur * Dynamics.Blur ? PointMarks.Moved : PointMarks.None);
            states[i] =
                new PointState(_planes.Get(Plane.Velocity, row), (states[i].Marks & ~PointMarks.Restless) | marks | strayed);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindOverlaps()
    {
        const int AtOnce = LaneApproach<T>.PairsAtOnce;
        if (_overlaps.Length < _table.RowCount)
            _overlaps = new bool[_table.RowCount + _table.RowCount / 4];
        Array.Clear(_overlaps, 0, _table.RowCount);
        Reach clear = Clear;
        LaneApproach<T>* approaches = _approaches.At(0, AtOnce / T.Count);
        for (int district = 0; district < _tree.Districts.Count; district++)
        {
            PairList pairs = _pairs[district].Inner;
            for (int i = 0; i < pairs.Count; i += T.Count)
            {
                if (i % AtOnce == 0)
                {
                    LaneApproach<T>.Measure(_table, pairs.First + i, pairs.Second + i, Math.Min(pairs.Count - i, AtOnce),
                        approaches);
                }
                ref LaneApproach<T> approach = ref approaches[i % AtOnce / T.Count];
                T apart =
                    T.MultiplyAdd(clear.Factor, T.Abs(approach.FirstRadius) + T.Abs(approach.SecondRadius), 2 * clear.Extra);
                T overlaps = (T.Indices < pairs.Count - i) & (T.Sqrt(approach.GapSquared) < apart);
                for (uint lanes = T.Bits(overlaps); lanes != 0; lanes &= lanes - 1)
                {
                    (int first, int second) = pairs[i + BitOperations.TrailingZeroCount(lanes)];
                    _overlaps[first] = _overlaps[second] = true;
                }
            }
        }
    }
}
