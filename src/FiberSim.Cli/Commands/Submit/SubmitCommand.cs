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
            call.Out.WriteLine("All outputs are up to date; nothing was submitted.");
            return ExitCode.Done;
        }

        var submission = new Submission(Path.Join(call.Output, "slurm"));
        submission.Write(jobs,
            [.. Launch.Self, "run", Path.GetFullPath(call.Input), "-o", Path.GetFullPath(call.Output), "--batch",
                .. FlagsToPassOn(call)]);
        if (call.Values.Get(DryRun))
        {
            jobs.ForEach(job => call.Out.WriteLine($"{job.Name}: {TasksOf(job)}, {job.ScriptName}"));
            call.Log.Information("nothing was submitted; to do so, run: bash {Script:l}", BatchJob.Quoted(submission.ScriptPath));
        }
        else if (submission.Submit(
            jobs, (job, id) => call.Out.WriteLine($"{job.Name}: {TasksOf(job)}, job {id}")) is { Length: > 0 } remarks)
        {
            call.Log.Warning("{Remarks:l}", remarks);
        }
        return ExitCode.Done;
    }

    private static string TasksOf(BatchJob job) => job.Files.Count > 1 ? $"{job.Files.Count} tasks" : "1 task";

    /// <summary>The jobs must arrive at the same plan.</summary>
    private static IEnumerable<string> FlagsToPassOn(Invocation call) =>
        CommonSettings.OfStudies.Concat([CommonSettings.Strict, .. SlurmSettings.Splitting]).SelectMany(call.Values.AsFlags);
}
