using System.Text.RegularExpressions;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Running;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Slurm;

/// <summary>Turns the steps that are still to do into job arrays.</summary>
public static partial class JobPlan
{
    private const int UsualArrayLimit = 1001;

    /// <summary>The jobs, each after those that it waits for; none if all files are current.</summary>
    public static List<BatchJob> For(Plan plan, SlurmSettings settings)
    {
        HashSet<Step> missing = Missing(plan);
        List<BatchJob> jobs = [];
        Dictionary<Step, BatchJob> jobOf = [];
        var siteLimit = new Lazy<int>(AskArrayLimit);
        IEnumerable<Step> computed =
            plan.Steps.Where(step => missing.Contains(step) && step.Role is not (StepRole.Picture or StepRole.Report));
        var kinds = computed.GroupBy(step => (step.Stage, step.Role)).OrderBy(kind => kind.Max(DepthOf)).ToArray();
        int mostTasks = MostTasksOfKind([.. kinds.Select(kind => kind.ToArray())], settings.For(""));
        int spareTasks = (settings.For("").Optional(SlurmSettings.MaxTasks) ?? int.MaxValue)
            - 1 - kinds.Sum(kind => (kind.Count() - 1) / FilesInTask([.. kind], mostTasks) + 1);

        BatchJob[] JobsBefore(IEnumerable<Step> steps) =>
            [.. steps.SelectMany(step => step.Needs).Where(jobOf.ContainsKey).Select(need => jobOf[need]).Distinct()];

        foreach (IGrouping<(string Stage, StepRole Role), Step> kind in kinds)
        {
            string stage = kind.Key.Role == StepRole.Merge ? SlurmSettings.Merge : kind.Key.Stage;
            string name = kind.Key.Role == StepRole.Stage
                ? stage
                : $"{kind.Key.Stage}-{Words.Hyphenated(kind.Key.Role)}";
            SettingValues values = settings.For(stage);
            int arrayLimit = Math.Min(values.Optional(SlurmSettings.MaxArraySize) ?? int.MaxValue, siteLimit.Value);
            List<BatchJob> passes =
                PassArrays.For(plan, [.. kind], values, JobsBefore(kind),
                    Math.Min(arrayLimit, spareTasks / (PassTask.UsualPasses + 1)));
            jobs.AddRange(passes);
            Step[][][] arrays = [.. kind.Chunk(FilesInTask([.. kind], mostTasks)).Chunk(arrayLimit)];
            foreach ((int index, Step[][] tasks) in arrays.Index())
            {
                Step[] steps = [.. tasks.SelectMany(task => task)];
                BatchJob[] after = passes.Count > 0 ? [passes[^1]] : JobsBefore(steps);
                jobs.Add(new BatchJob(
                    arrays.Length > 1 ? $"{name}-{index + 1}" : name, steps[0].Abilities, values,
                    [.. tasks.Select(task => Array.ConvertAll(task, plan.NameOf))], after));
                Array.ForEach(steps, step => jobOf[step] = jobs[^1]);
            }
        }
        if (missing.Count > 0)
        {
            jobs.Add(new BatchJob(
                SlurmSettings.Report, StageAbilities.None, settings.For(SlurmSettings.Report), [],
                [.. jobs.Except(jobs.SelectMany(job => job.After))]));
        }

        return jobs;
    }

    /// <summary>The files whose stages have run as they are now, and did not converge.</summary>
    public static IEnumerable<string> Unconverged(Plan plan) => plan.Steps
        .Where(step => step.Role == StepRole.Stage && Stamp.Read(step, step.Output) is { IsDone: false }).Select(plan.NameOf);

    /// <summary>
    /// What follows a step that is made again may have to be too; its task finds that out. What follows a step that did not
    /// converge is never made. Parts are missing only while the file that they are merged into is.
    /// </summary>
    private static HashSet<Step> Missing(Plan plan)
    {
        HashSet<Step> missing = [], remade = [], unfinished = [];
        foreach (Step step in plan.Steps.Where(step => !step.IsPiece))
        {
            bool isOutrun = step.Reads.Any(remade.Contains);
            Stamp? stamp = isOutrun ? null : SharedFiles.Find(step)?.Stamp;
            bool isLeftOut = step.Role != StepRole.Report && step.Reads.Any(unfinished.Contains);
            if (isLeftOut || stamp is { IsDone: false })
                unfinished.Add(step);
            if (isLeftOut || (stamp is not null && step.Outputs.All(output => Stamp.Read(step, output) is not null)))
                continue;
            missing.Add(step);
            if (stamp is not null)
                continue;
            remade.Add(step);
            foreach (Step piece in step.Role == StepRole.Merge ? step.Needs : [])
            {
                if (piece.Reads.Any(remade.Contains) || Stamp.Read(piece, piece.Output) is null)
                    remade.Add(piece);
            }
        }
        return [.. missing, .. remade];
    }

    /// <summary>MPI starts only once in a process, so its steps keep a task each.</summary>
    private static int FilesInTask(Step[] kind, int mostTasks) => kind[0].UsesMpi ? 1 : (kind.Length - 1) / mostTasks + 1;

    /// <summary>The most tasks that any one kind of step may have, so that all of them and the last job fit the queue.</summary>
    private static int MostTasksOfKind(Step[][] kinds, SettingValues values)
    {
        int Total(int most) => 1 + kinds.Sum(kind => (kind.Length - 1) / FilesInTask(kind, most) + 1);

        if (values.Optional(SlurmSettings.MaxTasks) is not { } allowed)
            return int.MaxValue;
        int longest = kinds.Select(kind => kind.Length).DefaultIfEmpty(1).Max();
        return Total(1) <= allowed
            ? Enumerable.Range(1, longest).TakeWhile(most => Total(most) <= allowed).Last()
            : throw values.Invalid(SlurmSettings.MaxTasks, $"this study needs at least {Total(1)} tasks; allow that many");
    }

    private static int DepthOf(Step step) =>
        1 + step.Needs.DistinctBy(need => need.Role).Select(DepthOf).DefaultIfEmpty().Max();

    /// <summary>An array's indices lie below MaxArraySize, and a site may allow fewer tasks still.</summary>
    private static int AskArrayLimit() => Launch.Ask("scontrol", "show", "config") is (0, var config, _)
        ? ArrayLimit().Matches(config).Select(match => Math.Max(1, int.Parse(match.Groups[1].Value)))
            .DefaultIfEmpty(UsualArrayLimit).Min()
        : UsualArrayLimit;

    [GeneratedRegex(@"(?:MaxArraySize|max_array_tasks)\s*=\s*(\d{1,9})")]
    private static partial Regex ArrayLimit();
}
