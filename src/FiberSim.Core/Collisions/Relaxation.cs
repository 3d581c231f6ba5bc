using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// Moves a model's points in rounds. A round copies the state into single precision, lists the near pairs once, takes
/// steps with them, and adds the way that each point went to the state. What nothing pushed thus keeps all its digits.
/// </summary>
internal sealed unsafe class Relaxation<T> where T : unmanaged, ILanes<T>
{
    private const int RowsPerBlock = 2048, ChainsPerBlock = 64;

    private readonly SolverProblem _problem;
    private readonly RunContext _context;
    private readonly SegmentTable _table;
    private readonly PointPlanes _planes = new();
    private readonly Octree _tree = new();
    private readonly List<DistrictPairs> _pairs = [];
    private readonly ConcurrentStack<PairSearch<T>> _idleSearches = new();
    private readonly RandomStream _random;
    private ContactTally[] _tallies = [];

    public Relaxation(SolverProblem problem, RunContext context)
    {
        // A round that was cut short would leave the state in pieces.
        (_problem, _context) = (problem, context with { Cancellation = default });
        _table = new SegmentTable(problem.Bounds, problem.TypicalRadius);
        _random = new RandomStream(problem.Settings.Seed, "solver");
    }

    /// <summary>For strands that are pieces of the problem's chains: which chain each belongs to.</summary>
    public Func<int, int> SourceOf { get; init; } = strand => strand;

    public SegmentTable Table => _table;
    public PointPlanes Planes => _planes;

    /// <summary>The overlaps that <see cref="FindPushes"/> met.</summary>
    public ContactTally Contacts { get; private set; }

    /// <summary>The points at which <see cref="FindPushes"/> met a broken limit of shape.</summary>
    public int BrokenLimits { get; private set; }

    /// <summary>
    /// What is left to do, and 0 if nothing. A deep overlap counts for many, so that its shrinking shows as progress.
    /// </summary>
    public double Faults => Contacts.Count + 10 * Contacts.TotalDepth + BrokenLimits;

    private float Margin => _problem.Settings.PackTo is null ? Dynamics.Margin : Dynamics.PackingMargin;

    private int RowBlocks => (_table.RowCount + RowsPerBlock - 1) / RowsPerBlock;

    public void BeginRound(SolverState state)
    {
        _table.Arrange(state.Strands.Length, chain => state.Strands[chain].Count);
        _planes.Arrange(_table.RowCount);
        ForChains(state, Load);

        var reach = new Reach(1 + Margin + Dynamics.Stride, Dynamics.Stride + 2 * _table.Rounding);
        _tree.Build(_table, reach, _problem.Settings.Region, _context);
        while (_pairs.Count < _tree.Districts.Count)
            _pairs.Add(new DistrictPairs());
        _tallies = new ContactTally[_tree.Districts.Count];
        _context.For(_tree.Districts.Count, district =>
        {
            PairSearch<T> search = _idleSearches.TryPop(out PairSearch<T>? idle) ? idle : new PairSearch<T>(_table, _tree);
            search.Find(_tree.Districts[district], reach, _pairs[district]);
            _idleSearches.Push(search);
        });
    }

    public void FindPushes()
    {
        Reach aim = new(1 + Margin, 2 * _table.Rounding), clear = new(1 + 3 * Dynamics.Blur, _table.Rounding);
        int districts = _tallies.Length, broken = 0;
        _context.For(districts + RowBlocks, task =>
        {
            if (task < districts)
            {
                ContactForces<T>.Prefetch(_table, _tree.SegmentsOf(_tree.Districts[task]), _planes.Pushes);
                _tallies[task] = ContactForces<T>.Add(_table, _pairs[task].Inner, pushesBoth: true, aim, clear, _planes.Pushes)
                    + ContactForces<T>.Add(_table, _pairs[task].Border, pushesBoth: false, aim, clear, _planes.Pushes);
            }
            else
            {
                int block = task - districts;
                Interlocked.Add(ref broken, PointMotion<T>.ControlShape(_planes, block * RowsPerBlock, EndOf(block)));
            }
        });
        (Contacts, BrokenLimits) = (default, broken);
        foreach (ContactTally tally in _tallies)
            Contacts += tally;
    }

    /// <returns>Whether the listed pairs will do for another step.</returns>
    public bool Move(Friction friction)
    {
        int strays = 0;
        _context.For(RowBlocks, block =>
            Interlocked.Add(ref strays, PointMotion<T>.Move(_planes, _table, block * RowsPerBlock, EndOf(block), friction)));
        return strays <= Dynamics.MostStrays * _table.RowCount;
    }

    /// <summary>Takes the points' motion into the state, and splits and merges its segments.</summary>
    public void EndRound(SolverState state) => ForChains(state, Store);

    public void Resample(SolverState state) => ForChains(state, Resample);

    /// <summary>Changes each strand that may move, between two rounds.</summary>
    public void Reshape(SolverState state, Action<int> change) => ForChains(state, (_, chain) =>
    {
        if (!_problem.IsFixed[chain])
            change(chain);
    });

    private int EndOf(int block) => Math.Min((block + 1) * RowsPerBlock, _table.RowCount);

    private void ForChains(SolverState state, Action<SolverState, int> action) =>
        _context.For((state.Strands.Length + ChainsPerBlock - 1) / ChainsPerBlock, block =>
        {
            int end = Math.Min((block + 1) * ChainsPerBlock, state.Strands.Length);
            for (int chain = block * ChainsPerBlock; chain < end; chain++)
                action(state, chain);
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(SolverState state, int chain)
    {
        Span<FiberPoint> points = state.Strands[chain].Points;
        Span<Vector3> velocities = state.Strands[chain].Velocities;
        _table.Fill(chain, points, _problem.IsFixed[SourceOf(chain)]);
        int start = _table.StartOf(chain), end = _table.StartOf(chain + 1);

        // The offset drifts along the chain, so that a flat loop does not coincide with itself either.
        RandomStream random = _random.For(chain);
        Vector3 offset = Dynamics.RandomOffset(ref random), drift = (Dynamics.RandomOffset(ref random) - offset) / (end - start);
        for (int row = start; row < end; row++, offset += drift)
        {
            int index = Math.Min(row - start, points.Length - 1);
            Vector4 point = *_table.RowsAt(row, 1) +=
                new Vector4(Dynamics.Blur * (float)(points[index].Radius / _table.Unit) * offset, 0);
            _planes.Set(Plane.Position, row, point.AsVector3());
            _planes.Set(Plane.Origin, row, point.AsVector3());
            _planes.Set(Plane.Velocity, row, velocities[index]);
            _planes.Set(Plane.EndAxis, row, Vector3.Zero);
            _planes[Plane.Radius][row] = point.W;
            _planes.Pushes[2L * row] = _planes.Pushes[2L * row + 1] = default;
        }
        LoadLimits(SourceOf(chain), start, end - 1);
    }

    private void LoadLimits(int chain, int first, int last)
    {
        void Fill(Plane plane, double value) => new Span<float>(_planes[plane] + first, last - first + 1).Fill((float)value);

        Checked.That(first >= 0 && first < last && last < _planes.Pitch);
        ShapeLimits limits = _problem.Limits[chain];
        double scale = _problem.IsFixed[chain] ? 0 : 1 / _table.Unit;
        Vector3 head = _planes.Get(Plane.Position, first + 1) - _planes.Get(Plane.Position, first);
        Vector3 tail = _planes.Get(Plane.Position, last) - _planes.Get(Plane.Position, last - 1);
        bool isStub = last == first + 1 && head.Length() < scale * limits.Shortest;
        Fill(Plane.Stride, scale * Dynamics.Stride * (_problem.Radii[chain] + _table.Unit));
        Fill(Plane.Length, isStub ? head.Length() : scale * limits.SegmentLength);
        Fill(Plane.Leeway, scale * limits.SegmentLength / 3);
        Fill(Plane.BendRadius, scale * limits.BendRadius);
        _planes[Plane.Leeway][last] = _planes[Plane.BendRadius][first] = _planes[Plane.BendRadius][last] = 0;
        if (scale > 0 && !isStub)
        {
            _planes.Set(Plane.EndAxis, first, head / Math.Max(head.Length(), 1e-9f));
            _planes.Set(Plane.EndAxis, last, tail / Math.Max(tail.Length(), 1e-9f));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(SolverState state, int chain)
    {
        if (_problem.IsFixed[chain])
            return;
        Span<FiberPoint> points = state.Strands[chain].Points;
        Span<Vector3> velocities = state.Strands[chain].Velocities;
        for (int i = 0, row = _table.StartOf(chain); i < points.Length; i++, row++)
        {
            Vector3 way = _planes.Get(Plane.Position, row) - _planes.Get(Plane.Origin, row);
            points[i] = new FiberPoint(points[i].Position + _table.Unit * new Vec3(way.X, way.Y, way.Z), points[i].Radius);
            velocities[i] = _planes.Get(Plane.Velocity, row);
        }
        Resample(state, chain);
    }

    private void Resample(SolverState state, int chain)
    {
        if (!_problem.IsFixed[chain] && !_problem.Limits[chain].AllowsLengths(state.Strands[chain].Points))
            Resampler.Resample(state.Strands[chain], _problem.Limits[chain]);
    }
}
