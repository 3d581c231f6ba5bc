using FiberSim.Cli.Frame;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Running;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Slurm;

namespace FiberSim.Cli.Commands;

internal sealed class SubmitCommand : Command
{
    private static readonly Setting<bool> DryRun = Define.Switch("dry-run", "write the scripts, and submit nothing");

    public override string Summary => "Runs a study on SLURM; a second call submits only what is missing.";
    public override string Example => "fibersim submit study.toml -o results --partition batch";
    public override Operands Operands =>
        new("STUDY.toml", "a study; the options below are also the keys of its [slurm] and [slurm.STAGE]") { IsStudy = true };
    public override Output Output =>
        new("DIR", "the folder of all outputs, with scripts and logs in DIR/slurm") { IsFolder = true };
    public override IReadOnlyList<Setting> Settings => [DryRun, .. SlurmSettings.All, CommonSettings.Strict];

    public override ExitCode Run(Invocation call)
    {
        var settings = new SlurmSettings(call.Study!, call.Values);
        var plan = new Plan(call.Study!, call.Output, call.Values, settings, [], call.Context.Cancellation);
        List<BatchJob> jobs = JobPlan.For(plan, settings);
        if (jobs.Count == 0)
        {
            foreach (string file in JobPlan.Unconverged(plan))
                call.Log.Warning("{File:l} did not converge, so the stages after it are left out; the report says why", file);
            call.Out.WriteLine("All outputs are up to date; nothing was submitted.");
            return ExitCode.Done;
        }

        string scripts = Path.Join(call.Output, "slurm");
        using FolderLock writing = FolderLock.Take(scripts, null, null, call.Context.Cancellation);
        var submission = new Submission(scripts);
        submission.Write(jobs,
            [.. Launch.Self, "run", Path.GetFullPath(call.Input), "-o", Path.GetFullPath(call.Output), "--batch",
                .. FlagsToPassOn(call)]);
        if (call.Values.Get(DryRun))
        {
            jobs.ForEach(job => call.Out.WriteLine($"{job.Name}: {TasksOf(job)}, {job.ScriptName}"));
            call.Log.Information("nothing was submitted; to do so, run: bash {Script:l}", BatchJob.Quoted(submission.ScriptPath));
        }
        else
        {
            submission.Submit(jobs, (job, id) => call.Out.WriteLine($"{job.Name}: {TasksOf(job)}, job {id}"),
                remark => call.Log.Warning("{Remark:l}", call.Spell(remark)));
        }
        return ExitCode.Done;
    }

    private static string TasksOf(BatchJob job) => job.Tasks.Count > 1 ? $"{job.Tasks.Count} tasks" : "1 task";

    /// <summary>The jobs must arrive at the same plan.</summary>
    private static IEnumerable<string> FlagsToPassOn(Invocation call) =>
        CommonSettings.OfStudies.Concat([CommonSettings.Strict, .. SlurmSettings.Splitting]).SelectMany(call.Values.AsFlags);
}
