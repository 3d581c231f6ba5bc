using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// A <see cref="Relaxation{T}"/> of a cell that repeats. A round takes every passage of a copy through the cell and its
/// margin as a chain of its own. Each point has one row that lies in the cell, and leads; its other rows follow that one.
/// </summary>
internal sealed unsafe class PeriodicRelaxation<T> where T : unmanaged, ILanes<T>
{
    /// <summary>In typical radii: more than the reach within which pairs are listed.</summary>
    private const double Skin = 0.5;

    private readonly SolverProblem _problem;
    private readonly RunContext _context;
    private readonly Lattice _lattice;
    private readonly List<(int Chain, Passage Passage)> _passages = [];
    private readonly List<(int Row, int Leader, Vector3 Shift)> _followers = [];
    private int[][] _leaders = [];

    public PeriodicRelaxation(SolverProblem problem, RunContext context)
    {
        (_problem, _context, _lattice) = (problem, context with { Cancellation = default }, problem.Model.Lattice);
        Inner = new Relaxation<T>(problem, context) { SourceOf = passage => _passages[passage].Chain };
    }

    public Relaxation<T> Inner { get; }

    /// <param name="strands">The cell's chains.</param>
    /// <param name="swelling">The factor by which the fibers that move count as thicker in this round.</param>
    public void BeginRound(Strand[] strands, double swelling)
    {
        Box region = ReachOfLeaders(strands, swelling);
        var found = new (Passage Passage, Strand Copy)[strands.Length][];
        _context.For(strands.Length, chain =>
        {
            double scale = _problem.IsFixed[chain] ? 1 : swelling;
            Strand strand = strands[chain];
            Box wider = region.Grown((scale - 1) * 2 * _problem.Radii[chain]);
            found[chain] =
                [.. Repetition.Passages(strand.Points, _lattice, wider)
                    .Select(passage => (passage, Copy(strand, passage, scale)))];
        });
        _passages.Clear();
        _passages.AddRange(found.SelectMany((some, chain) => some.Select(one => (chain, one.Passage))));
        Inner.BeginRound(new SolverState([.. found.SelectMany(some => some).Select(one => one.Copy)]));
        Bind(strands);
        Follow();
    }

    /// <inheritdoc cref="Relaxation{T}.Move"/>
    public bool Move(Friction friction)
    {
        bool arePairsValid = Inner.Move(friction);
        Follow();
        return arePairsValid;
    }

    /// <summary>Takes the leaders' motion into the strands.</summary>
    public void EndRound(Strand[] strands)
    {
        PointPlanes planes = Inner.Planes;
        for (int chain = 0; chain < strands.Length; chain++)
        {
            if (_problem.IsFixed[chain])
                continue;
            Span<FiberPoint> points = strands[chain].Points;
            Span<Vector3> velocities = strands[chain].Velocities;
            Vec3 loop = _lattice.ShiftOf(_lattice.WindingOf(points));
            for (int i = 0; i < _leaders[chain].Length; i++)
            {
                int row = _leaders[chain][i];
                Vector3 way = planes.Get(Plane.Position, row) - planes.Get(Plane.Origin, row);
                points[i] = points[i].Shifted(Inner.Table.Unit * new Vec3(way.X, way.Y, way.Z));
                velocities[i] = planes.Get(Plane.Velocity, row);
            }
            if (loop != default)
                (points[^1], velocities[^1]) = (points[0].Shifted(loop), velocities[0]);
        }
    }

    private Strand Copy(Strand strand, Passage passage, double scale)
    {
        var copy = new Strand(passage.PointsOf(strand.Points, _lattice));
        Span<FiberPoint> points = copy.Points;
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = points[i] with { Radius = scale * points[i].Radius };
            copy.Velocities[i] = strand.Velocities[passage.SourceOf(i, strand.Count).Point];
        }
        return copy;
    }

    /// <summary>All that can touch a segment with an end in the cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Box ReachOfLeaders(Strand[] strands, double swelling)
    {
        Box reach = Box.Empty;
        foreach (Strand strand in strands)
        {
            ReadOnlySpan<FiberPoint> points = strand.Points;
            for (int i = 0; i < Math.Max(1, points.Length - 1); i++)
            {
                FiberPoint a = points[i], b = points[Math.Min(i + 1, points.Length - 1)];
                Box capsule = new Box(Vec3.Min(a.Position, b.Position), Vec3.Max(a.Position, b.Position))
                    .Grown(swelling * Math.Max(a.Radius, b.Radius));
                foreach (Vec3 end in (ReadOnlySpan<Vec3>)[a.Position, b.Position])
                {
                    Vec3 shift = _lattice.ShiftOf(_lattice.StepsTo(end));
                    reach = reach.Union(new Box(capsule.Low - shift, capsule.High - shift));
                }
            }
        }
        return reach.Grown(Skin * _problem.TypicalRadius);
    }

    private void Bind(Strand[] strands)
    {
        _leaders = [.. strands.Select(strand => new int[strand.Count - (_lattice.WindingOf(strand.Points) == default ? 0 : 1)])];
        List<(int Row, int Chain, int Point, Vec3 Steps)> others = [];
        foreach ((int index, (int chain, Passage passage)) in _passages.Index())
        {
            for (int i = 0, row = Inner.Table.StartOf(index); i < passage.Count; i++, row++)
            {
                (int point, Vec3 steps) = passage.SourceOf(i, strands[chain].Count);
                steps += _lattice.StepsTo(strands[chain].Points[point].Position);
                if (steps == default)
                    _leaders[chain][point] = row;
                else if (!_problem.IsFixed[chain])
                    others.Add((row, chain, point, steps));
            }
        }
        _followers.Clear();
        foreach ((int row, int chain, int point, Vec3 steps) in others)
        {
            Vec3 shift = _lattice.ShiftOf(steps) / Inner.Table.Unit;
            _followers.Add((row, _leaders[chain][point], new Vector3((float)shift.X, (float)shift.Y, (float)shift.Z)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow()
    {
        (PointPlanes planes, SegmentTable table) = (Inner.Planes, Inner.Table);
        foreach ((int row, int leader, Vector3 shift) in _followers)
        {
            Vector3 position = planes.Get(Plane.Position, leader) + shift;
            planes.Set(Plane.Position, row, position);
            planes.Set(Plane.Velocity, row, planes.Get(Plane.Velocity, leader));
            Vector4* place = table.RowsAt(row, 1);
            *place = new Vector4(position, place->W);
        }
    }
}
