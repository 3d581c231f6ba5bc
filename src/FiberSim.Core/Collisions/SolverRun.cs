using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>Takes rounds of steps until an exact check passes, the steps run out or the run stalls.</summary>
internal sealed class SolverRun<T>(SolverProblem problem, RunContext context, ICheckpoints? checkpoints)
    where T : unmanaged, ILanes<T>
{
    private readonly Relaxation<T> _relaxation = new(problem, context);
    private readonly Packer? _packer = problem.Settings.PackTo is { } target ? new Packer(problem, target) : null;
    private SolverState _state = new(SolverState.StrandsOf(problem.Model));

    public SolverResult Finish()
    {
        SolverState? saved = null;
        checkpoints?.TryResume(stream => saved = SolverState.Read(stream));
        // A state of more steps than are allowed now would give another result than a fresh run.
        if (saved?.History.Step <= problem.Settings.MaxSteps)
        {
            _state = saved;
        }
        else
        {
            if (problem.CountMisshapen(_state.Strands) == 0 && TryConclude() is { } untouched)
                return untouched;
            _relaxation.Resample(_state);
        }
        try
        {
            while (true)
            {
                if (TakeRound() is { } result)
                    return result;
                if (checkpoints is { IsDue: true })
                    checkpoints.Save(_state.Write);
            }
        }
        catch (OperationCanceledException) when (checkpoints is not null)
        {
            checkpoints.Save(_state.Write);
            throw;
        }
    }

    /// <summary>A round that is cut short leaves the state as it was, and so can be taken again with the same result.</summary>
    private SolverResult? TakeRound()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        _relaxation.BeginRound(_state);
        _relaxation.FindPushes();
        if (_relaxation.Faults == 0 && !_state.History.Packing.IsSqueezing && TryConclude() is { } result)
            return result;

        SolverHistory history = _state.History;
        history.Note(_relaxation.Faults);
        Report(history);
        if (history.HasStalled)
            return Finished(SolverOutcome.Stalled);
        if (!TakeSteps(ref history))
            return GiveUp(history);

        _relaxation.EndRound(_state);
        if (history.Packing is { IsSqueezing: true } packing)
        {
            _relaxation.Reshape(_state, _packer!.PlanSqueeze(_state.Strands, packing, _relaxation.Contacts.MeanDepth));
            history.Packing = packing with { RoundsLeft = packing.RoundsLeft - 1 };
        }
        _state.History = history;
        return null;
    }

    /// <returns>Whether the round came to its end before the steps ran out.</returns>
    private bool TakeSteps(ref SolverHistory history)
    {
        int longest = history.Packing.IsSqueezing ? Dynamics.ShortestRound : Dynamics.LongestRound;
        for (int steps = 1; history.Step < problem.Settings.MaxSteps; steps++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            bool arePairsValid = _relaxation.Move(Dynamics.FrictionAt(history));
            history.Step++;
            if (steps >= (arePairsValid ? longest : Dynamics.ShortestRound))
                return true;
            _relaxation.FindPushes();
            if (_relaxation.Faults == 0)
                return true;
        }
        return false;
    }

    /// <summary>Gives the result if the exact check passes, unless another cycle of packing begins.</summary>
    private SolverResult? TryConclude()
    {
        SolverResult result = Check(SolverOutcome.Stalled);
        if (result.Outcome != SolverOutcome.Solved)
            return null;
        if (_packer is null)
            return result;

        double fraction = result.MeasureVolumeFraction();
        if (fraction >= _state.History.Packing.BestFraction)
            _state.Densest = SolverState.StrandsOf(result.Model);
        if (_packer.NextCycle(_state.History.Packing, fraction) is { } next)
        {
            _state.History = _state.History with { Packing = next };
            return null;
        }
        _state = new SolverState(_state.Densest) { History = _state.History };
        return Finished(SolverOutcome.TooLoose);
    }

    /// <summary>The state as the result, with this outcome unless it is both solved and dense enough.</summary>
    private SolverResult Finished(SolverOutcome otherwise)
    {
        SolverResult result = Check(otherwise);
        bool isTooLoose = problem.Settings.PackTo is { } target && result.MeasureVolumeFraction() < target;
        return isTooLoose ? result with { Outcome = otherwise } : result;
    }

    private SolverResult GiveUp(SolverHistory history)
    {
        checkpoints?.Save(_state.Write);
        _relaxation.EndRound(_state);
        _state.History = history;
        return Finished(SolverOutcome.OutOfSteps);
    }

    /// <summary>Examines the very coordinates that the result holds, in double precision and with no tolerance.</summary>
    private SolverResult Check(SolverOutcome otherwise)
    {
        FiberModel model = Chains.Into(problem.Model, _state.Strands);
        var scope = new OverlapScope { Region = problem.Settings.Region, SkipsFixedPairs = true, Tolerance = 0 };
        Overlaps overlaps = Overlaps.Find<T>(model, context with { Cancellation = default }, scope);
        int misshapen = problem.CountMisshapen(_state.Strands);
        SolverOutcome outcome = overlaps.Count == 0 && misshapen == 0 ? SolverOutcome.Solved : otherwise;
        return new SolverResult(model, outcome, _state.History.Step)
        {
            CentralBox = problem.CentralBox(model),
            Collisions = overlaps.Count,
            DeepestOverlap = overlaps.Deepest,
            MisshapenFibers = misshapen,
        };
    }

    /// <summary>Faults fall about exponentially, so their logarithm measures the way.</summary>
    private void Report(SolverHistory history)
    {
        ContactTally contacts = _relaxation.Contacts;
        string detail = $"step {history.Step}, {(long)contacts.Count} collisions, " +
            $"overlap up to {contacts.Deepest * problem.TypicalRadius:G2} µm";
        if (problem.Settings.PackTo is not null)
            context.Report("packing", Packer.ShareDone(history.Packing), $"fraction {history.Packing.BestFraction:F3}, {detail}");
        else
            context.Report("solving", 1 - Math.Log(1 + _relaxation.Faults) / Math.Log(2 + history.MostFaults), detail);
    }
}
