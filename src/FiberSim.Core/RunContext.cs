using System.Runtime.ExceptionServices;

namespace FiberSim.Core;

/// <summary>How far a stage has come.</summary>
/// <param name="Activity">What it is doing, in a word or two.</param>
/// <param name="Fraction">The share that is done, from 0 to 1.</param>
/// <param name="Detail">Figures that are worth watching, if any.</param>
public readonly record struct StageProgress(string Activity, double Fraction, string? Detail = null);

/// <summary>The threads, progress and cancellation of a stage. None of them changes its result.</summary>
public sealed record RunContext
{
    /// <summary>All granted CPUs, no progress and no cancellation.</summary>
    internal static RunContext Default { get; } = new();

    /// <summary>The most threads that work at once.</summary>
    /// <exception cref="InputException">It is not from 1 to 4096.</exception>
    public int Threads
    {
        get;
        init
        {
            Interval.Whole(1, 4096).Require("threads", value);
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Receives progress, possibly from several threads.</summary>
    public IProgress<StageProgress>? Progress { get; init; }

    /// <summary>Ends the stage with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    internal void Report(string activity, double fraction, string? detail = null) =>
        Progress?.Report(new StageProgress(activity, fraction, detail));

    internal void For(int count, Action<int> body) => For<object?>(count, () => null, (index, _) => body(index));

    /// <summary>
    /// Hands out the indices in rising order, one at a time. Each worker makes one scratch space, and the first
    /// failure is thrown as itself.
    /// </summary>
    internal void For<TScratch>(int count, Func<TScratch> createScratch, Action<int, TScratch> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;

        void Work(int worker)
        {
            try
            {
                TScratch scratch = createScratch();
                for (int index; Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(index, scratch);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        int workers = Math.Min(Threads, count);
        if (workers > 1)
            Parallel.For(0, workers, Work);
        else if (workers == 1)
            Work(0);
        failure?.Throw();
    }
}
