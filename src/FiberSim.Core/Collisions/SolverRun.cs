using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>Takes rounds of steps until an exact check passes, the steps run out or the run stalls.</summary>
internal sealed class SolverRun<T>(SolverProblem problem, RunContext context, ICheckpoints? checkpoints) where T : unmanaged, ILanes<T>
{
    private readonly Relaxation<T> _relaxation = new(problem, context);
    private SolverState _state = SolverState.AtRest(problem.Model);

    public SolverResult Finish()
    {
        if (checkpoints?.TryResume(stream => _state = SolverState.Read(stream)) != true)
        {
            if (problem.CountMisshapen(_state.Points) == 0 && Check(SolverOutcome.Stalled) is { Outcome: SolverOutcome.Solved } untouched)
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

    /// <summary>The state changes only at the very end, so that a round which is cut short can be taken again.</summary>
    private SolverResult? TakeRound()
    {
        context.Cancellation.ThrowIfCancellationRequested();
        _relaxation.BeginRound(_state);
        _relaxation.FindPushes();
        if (_relaxation.Faults == 0 && Check(SolverOutcome.Stalled) is { Outcome: SolverOutcome.Solved } solved)
            return solved;

        SolverCourse course = _state.Course;
        course.Note(_relaxation.Faults);
        Report(course);
        if (course.HasStalled)
            return Check(SolverOutcome.Stalled);
        for (int steps = 1; ; steps++)
        {
            if (course.Step >= problem.Settings.MaxSteps)
                return GiveUp(course);
            context.Cancellation.ThrowIfCancellationRequested();
            course.Step++;
            if (!_relaxation.Move() || steps >= Tune.Round)
                break;
            _relaxation.FindPushes();
            if (_relaxation.Faults == 0)
                break;
        }
        _relaxation.EndRound(_state);
        _state.Course = course;
        return null;
    }

    private SolverResult GiveUp(SolverCourse course)
    {
        checkpoints?.Save(_state.Write);
        _relaxation.EndRound(_state);
        _state.Course = course;
        return Check(SolverOutcome.OutOfSteps);
    }

    /// <summary>Examines the very coordinates that the result holds, in double precision and with no tolerance.</summary>
    private SolverResult Check(SolverOutcome otherwise)
    {
        FiberModel model = Chains.Into(problem.Model, _state.Points);
        var scope = new OverlapScope { Region = problem.Settings.Region, SkipsFixedPairs = true, Tolerance = 0 };
        Overlaps overlaps = Overlaps.Find<T>(model, context with { Cancellation = default }, scope);
        int misshapen = problem.CountMisshapen(_state.Points);
        return new SolverResult(model, overlaps.Count == 0 && misshapen == 0 ? SolverOutcome.Solved : otherwise, _state.Course.Step)
        {
            Collisions = overlaps.Count,
            DeepestOverlap = overlaps.Deepest,
            MisshapenFibers = misshapen,
        };
    }

    /// <summary>Faults fall about exponentially, so their logarithm measures the way.</summary>
    private void Report(SolverCourse course)
    {
        ContactTally contacts = _relaxation.Contacts;
        context.Report("solving", 1 - Math.Log(1 + _relaxation.Faults) / Math.Log(2 + course.MostFaults),
            $"step {course.Step}, {(long)contacts.Count} collisions, overlap up to {contacts.Deepest * problem.TypicalRadius:G2} µm");
    }
}
