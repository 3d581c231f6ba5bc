using System.Diagnostics;
using System.Runtime.InteropServices;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Stages;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Running;

/// <summary>Makes the files of a plan that are missing or out of date.</summary>
/// <param name="plan">The study's steps.</param>
/// <param name="host">Runs their stages, and hears what came of each.</param>
/// <param name="redoesAll">Whether current files are made again too.</param>
public sealed partial class StepRunner(Plan plan, IStudyHost host, bool redoesAll)
{
    private readonly HashSet<Step> _unfinished = [];

    /// <summary>Whether all stages converged.</summary>
    public bool RunAll() => Run(plan.Steps);

    /// <summary>Makes one file from files that are there, as the task of a batch job does.</summary>
    /// <param name="file">Its path within the output folder.</param>
    /// <returns>Whether its stage converged.</returns>
    public bool RunOnly(string file)
    {
        Step step = plan.Steps.FirstOrDefault(step => plan.NameOf(step) == file) ?? throw new InputException(
            $"`only`: {plan.StudyPath} makes no file '{file}'; " +
            Spelling.Suggest(file, plan.Steps.Select(plan.NameOf).Take(20)));

        // An earlier submission may have merged this part in the meantime.
        if (step.Role is StepRole.Part or StepRole.Prepare
            && plan.Steps.Any(merge => merge.Role == StepRole.Merge && merge.Needs.Contains(step) && IsMade(merge)))
        {
            return true;
        }

        return !IsMade(step) && step.Needs.FirstOrDefault(need => !IsCurrent(need)) is { } stale
            ? throw new InputException(
                $"`only`: {file} needs {plan.NameOf(stale)}, which is missing or older than {plan.StudyPath}; submit again")
            : Run([step]);
    }

    internal static bool IsCurrent(Step step) => step.Outputs.All(output => Stamp.Read(step, output) is { IsDone: true });

    /// <summary>Whether one combination has the file, so that the others need only a link to it.</summary>
    internal static bool IsMade(Step step) => step.Outputs.Any(output => Stamp.Read(step, output) is { IsDone: true });

    /// <summary>Gives another combination the same file: as a hard link, which costs no space, or else as a copy.</summary>
    private static void Share(string source, string target)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);
        File.Delete(target);
        if (!OperatingSystem.IsWindows() && Link(WholeFiles.Resolve(source), target) == 0)
            return;
        using FileStream original = File.OpenRead(source);
        WholeFiles.Write(target, original.CopyTo);
    }

    [LibraryImport("libc", EntryPoint = "link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string existing, string added);

    private bool Run(IEnumerable<Step> steps)
    {
        foreach (Step step in steps)
        {
            host.Context.Cancellation.ThrowIfCancellationRequested();
            bool lacksInput = step.Needs.Any(_unfinished.Contains);
            if ((lacksInput && step.Role != StepRole.Report) || !Run(step, lacksInput))
                _unfinished.Add(step);
        }

        return _unfinished.Count == 0;
    }

    private bool Run(Step step, bool lacksInput)
    {
        Stamp?[] stamps =
            [.. step.Outputs.Select(output => !redoesAll && Stamp.Read(step, output) is { IsDone: true } found ? found : null)];
        int current = Array.FindIndex(stamps, stamp => stamp is not null), source = Math.Max(0, current);
        Stamp stamp = current >= 0 ? stamps[current]! : Make(step, lacksInput);
        if (current >= 0 && step.IsStrict && stamp.Warnings is [var warning, ..])
            throw new InputException($"`strict`: {plan.NameOf(step)} has the warning {warning.Code}: {warning.Message}");
        if (!host.WritesFiles)
            return stamp.IsDone;

        foreach (int stale in Enumerable.Range(0, stamps.Length).Where(index => stamps[index] is null))
        {
            if (stale != source)
                Share(step.Outputs[source], step.Outputs[stale]);
            stamp.Write(step.Outputs[stale]);
        }
        foreach (Step piece in step.Role == StepRole.Merge ? step.Needs : [])
            Stamp.RemoveWith(piece.Output);

        host.OnStep(new StepOutcome(plan.NameOf(step), step.Stage, current >= 0 ? null : stamp.Seconds,
            new StageResult
            {
                Outputs = step.Outputs,
                Results = stamp.Results,
                Warnings = stamp.Warnings,
                IsConverged = stamp.IsDone
            }));
        return stamp.IsDone;
    }

    private Stamp Make(Step step, bool lacksInput)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            StageResult result = step.Make(host, step.Output);
            return host.WritesFiles && !File.Exists(step.Output)
                ? throw new InputException(
                    $"{plan.StudyPath}: [{step.Stage}] wrote no file; remove the key that keeps it from doing so")
                : new Stamp(step.Key, result.IsConverged && !lacksInput, clock.Elapsed.TotalSeconds, result.Results,
                    result.Warnings);
        }
        catch (InputException error) when (!error.Message.Contains(plan.StudyPath, StringComparison.Ordinal))
        {
            throw new InputException($"{plan.StudyPath}: [{step.Stage}] for {plan.NameOf(step)}: {error.Message}", error);
        }
    }
}
