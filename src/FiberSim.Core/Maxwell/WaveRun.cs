using System.Runtime.InteropServices;

namespace FiberSim.Core.Maxwell;

/// <summary>How far a run has come.</summary>
/// <param name="Steps">The steps that are done.</param>
/// <param name="QuietSteps">The length of the last windows in which the field changed by less than the tolerance.</param>
/// <param name="Change">The RMS change in the last window; NaN before the first that counts.</param>
internal record struct RunState(int Steps, int QuietSteps, double Change);

/// <summary>Steps a scene until its monitors are steady. All ranks take each decision together.</summary>
internal sealed class WaveRun(Scene scene, IScheme scheme, StepPlan plan, IRanks ranks, RunContext context)
{
    private const int GoOn = 0, Save = 1, Stop = 2;

    private readonly Stepper _stepper = new(scene, scheme, ranks, context);
    private readonly ChangeMeter _meter = new(scene.Slab.Grid, scene.Monitors, context);
    private RunState _state = new(0, 0, double.NaN);

    public RunState State => _state;
    public int ResumedAt { get; private set; }
    public bool IsSteady => _state.QuietSteps >= plan.QuietSteps && _state.Steps >= plan.Earliest;

    /// <param name="checkpoints">Where rank 0 keeps the state, if anywhere.</param>
    /// <exception cref="OperationCanceledException">On all ranks, if one was cancelled; the state is saved by then.</exception>
    public void Run(ICheckpoints? checkpoints)
    {
        var keeper = new StateKeeper(scene, ranks, checkpoints);
        _state = keeper.TryResume(plan.Limit) ?? _state;
        ResumedAt = _state.Steps;
        if (!double.IsNaN(_state.Change))
            _meter.Measure();
        while (_state.Steps < plan.Limit && (plan.IsFixed || !IsSteady))
        {
            int request = ranks.Greatest(
                context.Cancellation.IsCancellationRequested ? Stop : checkpoints is { IsDue: true } ? Save : GoOn);
            if (request != GoOn)
                keeper.Save(_state);
            if (request == Stop)
                throw new OperationCanceledException(context.Cancellation);
            AdvanceBlock();
        }
        // A higher limit can go on from here.
        if (!plan.IsFixed && !IsSteady)
            keeper.Save(_state);
        if (double.IsNaN(_state.Change))
            CloseWindow();
    }

    private void AdvanceBlock()
    {
        int windowEnd = scene.Clock.WindowOf(_state.Steps).End;
        int steps = Math.Min(_stepper.BlockSteps, Math.Min(windowEnd, plan.Limit) - _state.Steps);
        _stepper.Advance(_state.Steps, steps);
        _state.Steps += steps;
        if (_state.Steps == windowEnd)
            CloseWindow();
        // A run that outlasts the estimate seems to have a tenth left.
        double expected = Math.Min(plan.Limit, Math.Max(plan.Expected, 1.1 * _state.Steps));
        if (context.Progress is not null)
        {
            context.Report("stepping", _state.Steps / expected,
                $"step {_state.Steps}" + (double.IsNaN(_state.Change) ? "" : $", change {_state.Change:G2}"));
        }
    }

    private void CloseWindow()
    {
        (double ofSum, System.Numerics.Complex ofConjugate) = scene.Clock.Normalization(_state.Steps);
        foreach (FieldMonitor monitor in scene.Monitors)
        {
            ranks.Broadcast(MemoryMarshal.AsBytes(monitor.Sums.AsSpan()), scene.Slab.Layout.OwnerOf(monitor.Plane));
            monitor.CloseWindow(ofSum, ofConjugate);
        }
        // A run of fixed length is judged by its end alone.
        if (plan.IsFixed && scene.Clock.WindowOf(_state.Steps).End <= plan.Limit - plan.QuietSteps)
            return;
        double change = _meter.Measure();
        if (!double.IsFinite(change))
            throw new ArithmeticException($"the field has grown without bound by step {_state.Steps}");
        bool isQuiet = ranks.Greatest(change <= plan.Tolerance ? 0 : 1) == 0;
        (_state.Change, _state.QuietSteps) =
            (change, isQuiet ? _state.QuietSteps + scene.Clock.WindowOf(_state.Steps - 1).Count : 0);
    }
}
