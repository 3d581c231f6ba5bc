using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// Solves a cell that repeats. It cannot swell, so fibers that are wound around each other may jam, or part only by growing
/// wavy, which adds to their volume. Either starts a cycle of annealing, in which they are smoothed and slip into lanes.
/// </summary>
internal sealed class PeriodicRun<T>(SolverProblem problem, RunContext context, ICheckpoints? checkpoints)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The share by which the fibers' volume may exceed that of the input without a further cycle.</summary>
    private const double MostGrowth = 0.015;

    /// <summary>The steps after which a jam is left to the next cycle.</summary>
    private const int Patience = 600;

    private const double MostSmoothing = 0.7;

    /// <summary>The gentle ones come first, so that a cell that is easy to solve keeps the shapes of its fibers.</summary>
    private static readonly Effort[] Levels = [new(40, 2, 1), new(100, 16, 1.1), new(300, 64, 1.2)];

    private readonly PeriodicRelaxation<T> _relaxation = new(problem, context);
    private readonly Lattice _lattice = problem.Model.Lattice;
    private readonly double _volume = problem.Model.Fibers.Sum(CellFit.VolumeOf);
    private readonly FiberPoint[][] _input = Chains.Of(problem.Model);
    private readonly LoopShape?[] _shapes = new LoopShape?[problem.IsFixed.Length];
    private SolverState _state = new(SolverState.StrandsOf(problem.Model));

    public SolverResult Finish()
    {
        if (checkpoints?.TryResume(stream => _state = SolverState.Read(stream)) != true)
        {
            if (CountMisshapen() == 0 && Check(SolverOutcome.Stalled) is { Outcome: SolverOutcome.Solved } untouched)
                return untouched;
            Reshape(default);
        }
        try
        {
            SolverResult? result;
            while ((result = TakeRound()) is null)
            {
                if (checkpoints is { IsDue: true })
                    checkpoints.Save(_state.Write);
            }
            return result;
        }
        catch (OperationCanceledException) when (checkpoints is not null)
        {
            checkpoints.Save(_state.Write);
            throw;
        }
    }

    private static double ShareLeft(PackingCycle cycle) =>
        cycle.IsSqueezing ? (double)cycle.RoundsLeft / Levels[cycle.Level - 1].Rounds : 0;

    private SolverResult? TakeRound()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        (SolverHistory history, Relaxation<T> inner) = (_state.History, _relaxation.Inner);
        PackingCycle cycle = history.Packing;
        double swelling = cycle.IsSqueezing
            ? double.Lerp(1, Levels[cycle.Level - 1].Swelling, Math.Min(1, 2 * ShareLeft(cycle)))
            : 1;
        _relaxation.BeginRound(_state.Strands, swelling);
        inner.FindPushes();
        if (inner.Faults == 0 && !cycle.IsSqueezing && Check(SolverOutcome.Stalled) is { Outcome: SolverOutcome.Solved } solved)
        {
            double growth = solved.Model.Fibers.Sum(CellFit.VolumeOf) / _volume - 1;
            _state.Densest = SolverState.StrandsOf(solved.Model);

            // Along an open axis, annealing would only drive the fibers further apart.
            bool isConfined = _lattice.Period is { X: > 0, Y: > 0, Z: > 0 };
            return isConfined && growth > MostGrowth && BeginCycle() ? null : solved;
        }

        history.Note(inner.Faults);
        Report(history);
        if (history.FreeSteps > Patience && !cycle.IsSqueezing && BeginCycle())
            return null;
        if (history.HasStalled)
            return GiveUp(SolverOutcome.Stalled);
        for (int steps = 1; ; steps++)
        {
            if (history.Step >= problem.Settings.MaxSteps)
            {
                checkpoints?.Save(_state.Write);
                EndRound(history);
                return GiveUp(SolverOutcome.OutOfSteps);
            }
            context.Cancellation.ThrowIfCancellationRequested();
            bool arePairsValid = _relaxation.Move(Dynamics.FrictionAt(history));
            history.Step++;
            if (steps >= (arePairsValid && !cycle.IsSqueezing ? Dynamics.LongestRound : Dynamics.ShortestRound))
                break;
            inner.FindPushes();
            if (inner.Faults == 0)
                break;
        }
        EndRound(history);
        return null;
    }

    private bool BeginCycle()
    {
        int level = _state.History.Packing.Level + 1;
        if (level > Levels.Length)
            return false;
        _state.History = _state.History with { Packing = new PackingCycle(level, Levels[level - 1].Rounds, 0) };
        return true;
    }

    private void EndRound(SolverHistory history)
    {
        PackingCycle cycle = history.Packing;
        _relaxation.EndRound(_state.Strands);
        Reshape(cycle);
        _state.History = history with { Packing = cycle with { RoundsLeft = Math.Max(0, cycle.RoundsLeft - 1) } };
    }

    private void Reshape(PackingCycle cycle) => _relaxation.Inner.Reshape(_state, chain =>
    {
        (Strand strand, ShapeLimits limits) = (_state.Strands[chain], problem.Limits[chain]);
        bool isLoop = _lattice.WindingOf(strand.Points) != default;
        if (isLoop && cycle.IsSqueezing)
        {
            LoopShape shape = _shapes[chain] ??= new LoopShape(_input[chain]);
            shape.Smooth(strand.Points, MostSmoothing * Math.Sqrt(ShareLeft(cycle)), Levels[cycle.Level - 1].SmoothingPasses);
        }
        if (!limits.AllowsLengths(strand.Points))
            Resampler.Resample(strand, limits);
        if (isLoop)
            Loops.Divide(strand, limits);
    });

    /// <summary>If an earlier cycle ended without collisions, that state is the result.</summary>
    private SolverResult GiveUp(SolverOutcome outcome)
    {
        if (_state.Densest.Length > 0)
            _state = new SolverState(_state.Densest) { History = _state.History };
        return Check(outcome);
    }

    private int CountMisshapen() => Math.Max(problem.CountMisshapen(_state.Strands), _state.Strands.Where((strand, chain) =>
        !problem.IsFixed[chain] && _lattice.WindingOf(strand.Points) != default
        && !Loops.AllowsSeam(strand.Points, problem.Limits[chain])).Count());

    private SolverResult Check(SolverOutcome otherwise)
    {
        FiberModel model = Chains.Into(problem.Model, _state.Strands);
        var scope = new OverlapScope { SkipsFixedPairs = true, Tolerance = 0 };
        Overlaps overlaps = PeriodicSolver.OverlapsOf(model, context with { Cancellation = default }, scope);
        int misshapen = CountMisshapen();
        return new SolverResult(model, overlaps.Count + misshapen == 0 ? SolverOutcome.Solved : otherwise, _state.History.Step)
        {
            CentralBox = problem.Settings.CentralBox ?? _lattice.Cell(problem.CentralBox(model)),
            Collisions = overlaps.Count,
            DeepestOverlap = overlaps.Deepest,
            MisshapenFibers = misshapen,
        };
    }

    private void Report(SolverHistory history)
    {
        string detail = $"step {history.Step}, {(long)_relaxation.Inner.Contacts.Count} collisions";
        if (history.Packing.IsSqueezing)
            context.Report("annealing", 1 - ShareLeft(history.Packing), detail);
        else
            context.Report("solving", 1 - Math.Log(1 + _relaxation.Inner.Faults) / Math.Log(2 + history.MostFaults), detail);
    }

    /// <param name="Rounds">How long a cycle anneals.</param>
    /// <param name="SmoothingPasses">How often the fibers are smoothed after each round.</param>
    /// <param name="Swelling">How much thicker they count at first, so that they press through each other.</param>
    private sealed record Effort(int Rounds, int SmoothingPasses, double Swelling);
}
