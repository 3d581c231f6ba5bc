using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>Which overlaps count.</summary>
internal sealed record OverlapScope
{
    /// <summary>Only those between capsules whose boxes both reach into this one.</summary>
    public Box? Region { get; init; }

    /// <summary>Whether to pass over pairs of which neither can move: fixed bundles and cell bodies.</summary>
    public bool SkipsFixedPairs { get; init; }

    /// <summary>Only those deeper than this share of the smaller radius. Fibers that just touch differ by rounding.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>Which overlapping pairs to count, given the earlier capsule and the later. All are marked as colliding.</summary>
    public Func<Capsule, Capsule, bool>? Counts { get; init; }
}

/// <summary>
/// The capsules of a model that overlap, in double precision: those of two fibers, of a fiber that meets itself, and of
/// a fiber and a cell body. The octree only rules out pairs that are clearly apart.
/// </summary>
internal sealed class Overlaps
{
    private readonly FiberPoint[][] _chains;
    private readonly int _fiberCount;
    private readonly SegmentTable _table;
    private readonly OverlapScope _scope;
    private readonly bool[] _collides;
    private readonly Lock _gate = new();

    private Overlaps(FiberModel model, OverlapScope scope)
    {
        (_chains, _fiberCount, _scope) = (Chains.Of(model), model.FiberCount, scope);
        _table = new SegmentTable(model.Bounds(), Chains.TypicalRadius(model));
        _table.Arrange(_chains.Length, chain => _chains[chain].Length);
        bool[] isFixed = Chains.FixedIn(model);
        for (int chain = 0; chain < _chains.Length; chain++)
            _table.Fill(chain, _chains[chain], scope.SkipsFixedPairs ? isFixed[chain] : chain >= _fiberCount);
        _collides = new bool[_table.RowCount];
    }

    /// <summary>The number of overlapping pairs.</summary>
    public long Count { get; private set; }

    /// <summary>The deepest overlap in µm, or 0.</summary>
    public double Deepest { get; private set; }

    /// <summary>The number of fibers' segments that take part in any.</summary>
    public int CollidingSegments => _collides.AsSpan(0, _table.StartOf(_fiberCount)).Count(true);

    public static Overlaps Find(FiberModel model, RunContext context, OverlapScope? scope = null) =>
        WideLanes.IsAccelerated ? Find<WideLanes>(model, context, scope) : Find<PortableLanes>(model, context, scope);

    public static Overlaps Find<T>(FiberModel model, RunContext context, OverlapScope? scope = null)
        where T : unmanaged, ILanes<T>
    {
        var overlaps = new Overlaps(model, scope ?? new OverlapScope());
        var reach = new Reach(1.0001f, overlaps._table.Rounding);
        var tree = new Octree();
        tree.Build(overlaps._table, reach, scope?.Region, context);

        Tuple<PairSearch<T>, DistrictPairs> CreateScratch() => new(new(overlaps._table, tree), new());

        context.For(tree.Districts.Count, CreateScratch, (district, scratch) =>
        {
            (PairSearch<T> search, DistrictPairs pairs) = scratch;
            search.Find(tree.Districts[district], reach, pairs);
            overlaps.Examine(pairs.Inner, isListedTwice: false);
            overlaps.Examine(pairs.Border, isListedTwice: true);
        });
        return overlaps;
    }

    /// <summary>Whether a segment overlaps anything.</summary>
    /// <param name="fiber">The fiber's place in <see cref="FiberModel.Fibers"/>.</param>
    /// <param name="segment">The index of the segment's first point.</param>
    public bool Collides(int fiber, int segment) => _collides[_table.StartOf(fiber) + segment];

    private void Examine(PairList pairs, bool isListedTwice)
    {
        long count = 0;
        double deepest = 0;
        for (int i = 0; i < pairs.Count; i++)
        {
            (int first, int second) = pairs[i];
            if (isListedTwice && first > second)
                continue;
            Capsule one = CapsuleAt(Math.Min(first, second)), other = CapsuleAt(Math.Max(first, second));
            double depth = one.Overlap(other);
            bool isInScope = _scope.Region is not { } region || (region.Overlaps(one.Bounds) && region.Overlaps(other.Bounds));
            if (isInScope && depth > _scope.Tolerance * Math.Min(one.Radius, other.Radius))
            {
                if (_scope.Counts?.Invoke(one, other) != false)
                    (count, deepest) = (count + 1, Math.Max(deepest, depth));
                _collides[first] = _collides[second] = true;
            }
        }
        lock (_gate)
            (Count, Deepest) = (Count + count, Math.Max(Deepest, deepest));
    }

    private Capsule CapsuleAt(int row)
    {
        int chain = _table.ChainOf(row);
        return Capsule.Of(_chains[chain], row - _table.StartOf(chain));
    }
}
