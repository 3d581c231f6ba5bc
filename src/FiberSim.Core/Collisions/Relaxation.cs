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

    /// <summary>How far chains are seen from where they are, as a share of their radius, so that no two coincide.</summary>
    private const float Blur = 5e-4f;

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
        _table = new SegmentTable(problem.Model.Bounds(), problem.TypicalRadius);
        _random = new RandomStream(problem.Settings.Seed, "solver");
    }

    /// <summary>The overlaps that <see cref="FindPushes"/> met.</summary>
    public ContactTally Contacts { get; private set; }

    /// <summary>The points at which <see cref="FindPushes"/> met a broken limit of shape.</summary>
    public int BrokenLimits { get; private set; }

    public double Faults => Contacts.Count + BrokenLimits;

    private int RowBlocks => (_table.RowCount + RowsPerBlock - 1) / RowsPerBlock;

    public void BeginRound(SolverState state)
    {
        _table.Arrange(state.Points);
        _planes.Arrange(_table.RowCount);
        ForChains(state, Load);

        var reach = new Reach(1 + Tune.Margin + Tune.Skin, Tune.Skin + 2 * _table.Rounding);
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
        Reach aim = new(1 + Tune.Margin, 2 * _table.Rounding), clear = new(1 + 3 * Blur, _table.Rounding);
        int districts = _tallies.Length, broken = 0;
        _context.For(districts + RowBlocks, task =>
        {
            if (task < districts)
            {
                _tallies[task] = ContactForces<T>.Add(_table, _pairs[task].Inner, pushesBoth: true, aim, clear, _planes.Pushes)
                    + ContactForces<T>.Add(_table, _pairs[task].Border, pushesBoth: false, aim, clear, _planes.Pushes);
            }
            else
            {
                Interlocked.Add(ref broken, PointMotion<T>.Shape(_planes, (task - districts) * RowsPerBlock, EndOf(task - districts)));
            }
        });
        (Contacts, BrokenLimits) = (default, broken);
        foreach (ContactTally tally in _tallies)
            Contacts += tally;
    }

    /// <returns>Whether the listed pairs will do for another step.</returns>
    public bool Move()
    {
        int strays = 0;
        _context.For(RowBlocks, block =>
            Interlocked.Add(ref strays, PointMotion<T>.Move(_planes, _table, block * RowsPerBlock, EndOf(block), Tune.Momentum)));
        return strays <= Tune.Strays * _table.RowCount;
    }

    /// <summary>Takes the points' motion into the state, and splits and merges its segments.</summary>
    public void EndRound(SolverState state)
    {
        new Span<Vector4>(_planes.Pushes, 2 * _table.RowCount).Clear();
        ForChains(state, Store);
    }

    public void Resample(SolverState state) => ForChains(state, Resample);

    private int EndOf(int block) => Math.Min((block + 1) * RowsPerBlock, _table.RowCount);

    private void ForChains(SolverState state, Action<SolverState, int> action) =>
        _context.For((state.Points.Length + ChainsPerBlock - 1) / ChainsPerBlock, block =>
        {
            for (int chain = block * ChainsPerBlock; chain < Math.Min((block + 1) * ChainsPerBlock, state.Points.Length); chain++)
                action(state, chain);
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(SolverState state, int chain)
    {
        FiberPoint[] points = state.Points[chain];
        Vector3[] velocities = state.Velocities[chain];
        _table.Fill(chain, points, _problem.IsFixed[chain]);
        int start = _table.StartOf(chain), end = _table.StartOf(chain + 1);

        // The offset drifts along the chain, so that a flat loop does not coincide with itself either.
        RandomStream random = _random.For(chain);
        Vector3 offset = RandomOffset(ref random), drift = (RandomOffset(ref random) - offset) / (end - start);
        float blur = Blur * Math.Abs(_table.Rows[start].W);
        for (int row = start; row < end; row++, offset += drift)
        {
            Vector4 point = _table.Rows[row] += new Vector4(blur * offset, 0);
            _planes.Set(Plane.Position, row, point.AsVector3());
            _planes.Set(Plane.Origin, row, point.AsVector3());
            _planes.Set(Plane.Velocity, row, velocities[Math.Min(row - start, velocities.Length - 1)]);
            _planes.Set(Plane.EndAxis, row, Vector3.Zero);
            _planes[Plane.Radius][row] = point.W;
        }
        LoadLimits(chain, start, end - 1);
    }

    private static Vector3 RandomOffset(ref RandomStream random) =>
        new((float)random.NextUniform(-1, 1), (float)random.NextUniform(-1, 1), (float)random.NextUniform(-1, 1));

    private void LoadLimits(int chain, int first, int last)
    {
        void Fill(Plane plane, double value) => new Span<float>(_planes[plane] + first, last - first + 1).Fill((float)value);

        ShapeLimits limits = _problem.Limits[chain];
        double scale = _problem.IsFixed[chain] ? 0 : 1 / _table.Unit;
        Vector3 head = _planes.Get(Plane.Position, first + 1) - _planes.Get(Plane.Position, first);
        Vector3 tail = _planes.Get(Plane.Position, last) - _planes.Get(Plane.Position, last - 1);
        bool isStub = last == first + 1 && head.Length() < scale * limits.Shortest;
        Fill(Plane.Stride, scale * Tune.Stride * (_problem.Radii[chain] + _table.Unit));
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
        FiberPoint[] points = state.Points[chain];
        Vector3[] velocities = state.Velocities[chain];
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
        if (!_problem.IsFixed[chain] && !_problem.Limits[chain].AllowsLengths(state.Points[chain]))
            Resampler.Resample(ref state.Points[chain], ref state.Velocities[chain], _problem.Limits[chain]);
    }
}
