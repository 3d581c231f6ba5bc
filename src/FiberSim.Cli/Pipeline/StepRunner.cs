using System.Diagnostics;
using System.Runtime.InteropServices;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Slurm;
using FiberSim.Core;
using FiberSim.Core.Files;

namespace FiberSim.Cli.Pipeline;

/// <summary>Makes the files of a plan that are missing or out of date.</summary>
internal sealed partial class StepRunner(Plan plan, Invocation call, bool redoesAll)
{
    private readonly HashSet<Step> _unfinished = [];

    public static bool IsCurrent(Step step) => step.Outputs.All(output => Stamp.Read(step, output) is { IsDone: true });

    /// <summary>Whether one combination has the file, so that the others need only a link to it.</summary>
    public static bool IsMade(Step step) => step.Outputs.Any(output => Stamp.Read(step, output) is { IsDone: true });

    public ExitCode Run(IEnumerable<Step> steps)
    {
        foreach (Step step in steps)
        {
            call.Context.Cancellation.ThrowIfCancellationRequested();
            bool lacksInput = step.Needs.Any(_unfinished.Contains);
            if ((lacksInput && step.Role != StepRole.Report) || !Run(step, lacksInput))
                _unfinished.Add(step);
        }
        return _unfinished.Count == 0 ? ExitCode.Done : ExitCode.NotConverged;
    }

    /// <summary>Gives another combination the same file: as a hard link, which costs no space, or else as a copy.</summary>
    private static void Share(string source, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Delete(target);
        if (!OperatingSystem.IsWindows() && Link(RealPath.Of(source), target) == 0)
            return;
        using FileStream original = File.OpenRead(source);
        OutputFile.Write(target, original.CopyTo);
    }

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string added);

    private bool Run(Step step, bool lacksInput)
    {
        Stamp?[] stamps =
            [.. step.Outputs.Select(output => !redoesAll && Stamp.Read(step, output) is { IsDone: true } found ? found : null)];
        int current = Array.FindIndex(stamps, stamp => stamp is not null), source = Math.Max(0, current);
        Stamp stamp = current >= 0 ? stamps[current]! : Make(step, lacksInput);
        if (!Launch.IsFirstRank)
            return stamp.IsDone;

        foreach (int stale in Enumerable.Range(0, stamps.Length).Where(index => stamps[index] is null))
        {
            if (stale != source)
                Share(step.Outputs[source], step.Outputs[stale]);
            stamp.Write(step.Outputs[stale]);
        }
        foreach (Step piece in step.Role == StepRole.Merge ? step.Needs : [])
            Stamp.RemoveWith(piece.Output);

        string outcome = current >= 0
            ? "unchanged, skipped"
            : ProgressDisplay.Duration(stamp.Seconds) + (stamp.IsDone ? "" : ", not finished");
        call.Out.WriteLine($"{plan.NameOf(step)} ({step.Stage}, {outcome})");
        foreach (Figure figure in current >= 0 ? [] : stamp.Figures)
            call.Out.WriteLine($"  {figure}");
        return stamp.IsDone;
    }

    private Stamp Make(Step step, bool lacksInput)
    {
        Invocation stage = call with { OptionalOutput = step.Output, Out = TextWriter.Null, Figures = [] };
        var clock = Stopwatch.StartNew();
        try
        {
            bool isDone = step.Make(stage) == ExitCode.Done && !lacksInput;
            return Launch.IsFirstRank && !File.Exists(step.Output)
                ? throw new InputException(
                    $"{call.Input}: [{step.Stage}] wrote no file; remove the key that keeps it from doing so")
                : new Stamp(step.Key, isDone, clock.Elapsed.TotalSeconds, stage.Figures);
        }
        catch (InputException error) when (!error.Message.Contains(call.Input, StringComparison.Ordinal))
        {
            throw new InputException($"{call.Input}: [{step.Stage}] for {plan.NameOf(step)}: {error.Message}", error);
        }
    }
}
