using System.Collections.Concurrent;
using System.Diagnostics;
using FiberSim.Core;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Running;

/// <summary>
/// Runs the combinations of a sweep under one line of progress. A small one cannot keep many threads busy, so while they are
/// small, each thread takes one of its own. What comes of them is told in their order all the same.
/// </summary>
/// <param name="combinations">The steps that each adds to those before it.</param>
/// <param name="host">Has all threads.</param>
/// <param name="run">Makes a step's file with a host, and tells that what came of it.</param>
internal sealed class SideBySide(IReadOnlyList<IReadOnlyList<Step>> combinations, IStudyHost host, Action<Step, IStudyHost> run)
{
    /// <summary>The most that a small combination takes, in seconds of one thread.</summary>
    private const double SmallSeconds = 20;

    /// <summary>The share of the memory that all threads together may need, going by the most that was held so far.</summary>
    private const double MostMemory = 0.5;

    private readonly ConcurrentDictionary<Step, TaskCompletionSource> _ended = [];
    private readonly SortedDictionary<int, List<StepOutcome>> _untold = [];
    private int _taken, _done, _told;
    private volatile bool _areSmall;

    public void Run()
    {
        while (_taken < combinations.Count)
        {
            int workers = _areSmall ? Math.Min(host.Context.Threads, combinations.Count - _taken) : 1;
            if (workers > 1)
                RunTogether(workers);
            else
                Run(_taken++, host.Context with { Progress = new InnerProgress(this) }, isAlone: true);
        }
    }

    private void RunTogether(int workers)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(host.Context.Cancellation);
        RunContext own = host.Context with { Threads = 1, Progress = null, Cancellation = stop.Token };
        Exception? failure = null;

        void Work()
        {
            try
            {
                for (int index; _areSmall && (index = Interlocked.Increment(ref _taken) - 1) < combinations.Count;)
                    Run(index, own, isAlone: false);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, error, null);
                stop.Cancel();
            }
        }

        Task.WaitAll([.. Enumerable.Range(0, workers).Select(_ => Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning))]);
        if (failure is null)
            return;
        foreach (StepOutcome outcome in _untold.Values.SelectMany(outcomes => outcomes))
            host.OnStep(outcome);
        System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure);
    }

    private void Run(int index, RunContext context, bool isAlone)
    {
        List<StepOutcome> outcomes = [];
        IStudyHost share = host.Share(context, outcome =>
        {
            outcomes.Add(outcome);
            if (isAlone)
                host.OnStep(outcome);
        });
        foreach (Step step in combinations[index])
        {
            // Those belong to this combination, or to one that was taken before it.
            Task.WaitAll([.. step.Needs.Select(need => EndOf(need).Task)], context.Cancellation);
            run(step, share);
            EndOf(step).SetResult();
        }

        // A combination that was only skipped tells nothing of the others' size.
        if (outcomes.Exists(outcome => outcome.Seconds is not null && outcome.Stage != SlurmSettings.Report))
        {
            _areSmall =
                outcomes.Sum(outcome => outcome.Seconds ?? 0) * context.Threads < SmallSeconds && (!isAlone || HasRoomForAll());
        }
        lock (_untold)
        {
            _untold[index] = isAlone ? [] : outcomes;
            for (; _untold.Remove(_told, out List<StepOutcome>? next); _told++)
                next.ForEach(host.OnStep);
            _done++;
            Report(null);
        }
    }

    private bool HasRoomForAll()
    {
        using var self = Process.GetCurrentProcess();
        return host.Context.Threads * (double)self.PeakWorkingSet64 < MostMemory * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
    }

    private TaskCompletionSource EndOf(Step step) => _ended.GetOrAdd(step, _ => new TaskCompletionSource());

    private void Report(string? detail) => host.Context.Progress?.Report(new StageProgress(
        "sweep", (double)_done / combinations.Count, $"{_done} of {combinations.Count}{(detail is null ? "" : $", {detail}")}"));

    private sealed class InnerProgress(SideBySide sweep) : IProgress<StageProgress>
    {
        public void Report(StageProgress value) => sweep.Report($"{value.Activity} {100 * value.Fraction:F0} %");
    }
}
