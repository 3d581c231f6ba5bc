using System.Collections.Concurrent;
using System.Diagnostics;
using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Running;

/// <summary>Makes the files of a plan that are missing or out of date.</summary>
/// <param name="plan">The study's steps.</param>
/// <param name="host">Runs their stages, and hears what came of each.</param>
/// <param name="redoesAll">Whether current files are made again too.</param>
public sealed class StepRunner(Plan plan, IStudyHost host, bool redoesAll)
{
    /// <summary>The steps that did not converge, and those that were left out for that.</summary>
    private readonly ConcurrentDictionary<Step, bool> _unfinished = [];

    /// <summary>Is called before each step, and throws if this process may no longer write in the folder.</summary>
    public Action? RequireFolder { get; init; }

    /// <summary>Makes all files, and removes those of an earlier study.</summary>
    /// <returns>Whether all stages converged.</returns>
    public bool RunAll()
    {
        // The other ranks of an MPI job are needed only up to its last common step.
        int count = host.WritesFiles ? plan.Steps.Count : plan.Steps.ToList().FindLastIndex(step => step.UsesMpi) + 1;
        bool isSideBySide = plan.IsSweep && !plan.UsesMpi;
        if (isSideBySide)
            new SideBySide(plan.Combinations, host, Run).Run();
        foreach (Step step in plan.Steps.Take(count).Skip(isSideBySide ? plan.Combinations.Sum(steps => steps.Count) : 0))
            Run(step, host);
        if (host.WritesFiles)
            new Leftovers(plan, host).Clear();
        return _unfinished.IsEmpty;
    }

    /// <summary>Each file, what makes it, and whether a run would: if it is not current, or reads one that is not.</summary>
    public IEnumerable<(string File, string Stage, bool WouldRun)> Preview()
    {
        HashSet<Step> due = [];
        foreach (Step step in plan.Steps)
        {
            if (redoesAll || step.Needs.Any(due.Contains) || SharedFiles.Find(step) is null)
                due.Add(step);
            yield return (plan.NameOf(step), step.Stage, due.Contains(step));
        }
    }

    /// <summary>Makes one file from files that are there, as the task of a batch job does.</summary>
    /// <param name="file">Its path within the output folder.</param>
    /// <returns>Whether its stage and those before it converged.</returns>
    public bool RunOnly(string file)
    {
        PassTask? pass = PassTask.Parse(file);
        Step step = plan.StepOf(pass?.File ?? file);
        // An earlier submission may have merged this part in the meantime.
        Step whole = step.IsPiece ? plan.Steps.First(merge => merge.Role == StepRole.Merge && merge.Needs.Contains(step)) : step;
        if (!whole.Reads.All(read => IsReady(read, file)) && step.Role != StepRole.Report)
        {
            host.OnNote($"{file} is left out, since a stage before it did not converge");
            return false;
        }
        bool isMade = (step.IsPiece || !redoesAll) && SharedFiles.Find(whole) is not null;
        if (pass is not null && !isMade)
        {
            RequireFolder?.Invoke();
            (step.Passes ?? throw new InputException($"`only`: {pass.File} is made without passes; name the file alone"))
                .Take(host, pass);
        }
        if (pass is not null || (isMade && step.IsPiece))
            return true;
        foreach (Step piece in isMade ? [] : step.Needs.Where(need => need.IsPiece))
            IsReady(piece, file);
        Run(step, host);
        return _unfinished.IsEmpty;
    }

    /// <summary>Whether a step and those before it are current and converged. Those that are not current are an error.</summary>
    private bool IsReady(Step step, string wanted)
    {
        if (!step.Reads.Where(read => !step.IsPiece).All(read => IsReady(read, wanted)))
            return !(_unfinished[step] = true);
        (string source, Stamp stamp) = SharedFiles.Find(step) ?? throw new InputException(
            $"`only`: {wanted} needs {plan.NameOf(step)}, which is missing or older than {plan.StudyPath}; submit again");
        Distribute(step, source, stamp);
        return stamp.IsDone || !(_unfinished[step] = true);
    }

    private void Run(Step step, IStudyHost host)
    {
        host.Context.Cancellation.ThrowIfCancellationRequested();
        RequireFolder?.Invoke();
        bool lacksInput = step.Needs.Any(_unfinished.ContainsKey);
        if (lacksInput && step.Role != StepRole.Report)
        {
            _unfinished[step] = true;
            // What an earlier study made here would pass for a result of this one.
            foreach (string output in host.WritesFiles ? step.Outputs : [])
                new Leftovers(plan, host).Remove(output);
            return;
        }

        (string Path, Stamp Stamp)? current = redoesAll ? null : SharedFiles.Find(step);
        (string source, Stamp stamp) = current ?? (step.Output, Make(step, lacksInput, host));
        if (current is not null && step.IsStrict && stamp.Warnings.FirstOrDefault(IsAvoidable) is { } warning)
            throw new InputException($"`strict`: {plan.NameOf(step)} has the warning {warning.Code}: {warning.Message}");
        if (!stamp.IsDone)
            _unfinished[step] = true;
        if (!host.WritesFiles)
            return;

        if (current is null)
            stamp.Write(step, source);
        Distribute(step, source, stamp, replacesAll: current is null);
        if (plan.IsSweep && !step.IsPiece && step.Role is not (StepRole.Report or StepRole.Picture))
            SharedFiles.Announce(step);
        foreach (Step piece in step.Role == StepRole.Merge ? step.Needs : [])
            Stamp.RemoveWith(piece.Output);

        host.OnStep(new StepOutcome(plan.NameOf(step), step.Stage, current is null ? stamp.Seconds : null,
            new StageResult
            {
                Outputs = step.Outputs,
                Results = stamp.Results,
                Warnings = stamp.Warnings,
                IsConverged = stamp.IsDone
            }));
    }

    private static bool IsAvoidable(StageWarning warning) => warning.Code != "not-converged";

    /// <summary>Gives the step's file to all planned combinations that share it.</summary>
    private static void Distribute(Step step, string source, Stamp stamp, bool replacesAll = false)
    {
        foreach (string output in step.Outputs
            .Where(output => output != source && (replacesAll || Stamp.Read(step, output)?.Output != stamp.Output)))
        {
            SharedFiles.Share(source, output);
            stamp.Write(step, output);
        }
    }

    private Stamp Make(Step step, bool lacksInput, IStudyHost host)
    {
        try
        {
            // An input that changes while the stage runs must make the file stale, so this comes first.
            string cause = step.Graph.CauseOf(step);
            double inParts =
                step.Needs.Where(_ => step.Role == StepRole.Merge).Sum(piece => Stamp.Of(piece.Output)?.Seconds ?? 0);
            var clock = Stopwatch.StartNew();
            StageResult result = step.Make(host, step.Output);
            double seconds = inParts + clock.Elapsed.TotalSeconds;
            string digest = !host.WritesFiles ? ""
                : File.Exists(step.Output) ? step.Graph.Digests.OfFile(step.Output)
                : throw new InputException(
                    $"{plan.StudyPath}: [{step.Stage}] wrote no file; remove the key that keeps it from doing so");
            return new Stamp(cause, digest, result.IsConverged && !lacksInput, seconds, result.Results, result.Warnings);
        }
        catch (InputException error) when (!error.Message.Contains(plan.StudyPath, StringComparison.Ordinal))
        {
            throw new InputException($"{plan.StudyPath}: [{step.Stage}] for {plan.NameOf(step)}: {error.Message}", error);
        }
        catch (InputException error) when (plan.IsSweep)
        {
            throw new InputException($"{error.Message} (for {plan.NameOf(step)})", error);
        }
    }
}
