using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Running;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Slurm;

namespace FiberSim.Cli.Commands;

internal sealed class RunCommand : Command
{
    private static readonly Setting<bool> Force = Define.Switch("force", "redo the stages that have not changed, too");

    public static readonly Setting<bool> Batch = Define.Switch("batch",
        "act as a job of 'submit': wait for a folder that is taken, and with --only, end with 0 where a stage did not converge");

    private static readonly Setting<string> Only = Define.Text(
        "only", "FILE", "make one file of the folder, split as [slurm] says, from files that are there: the task of a batch job")
        with
    { IsRepeated = true };

    private static readonly Setting<bool> DryRun = Define.Switch("dry-run", "list what would run, and run nothing");

    public override string Summary => "Runs every stage that a study names, and writes pictures and a report.";

    public override string Example => "fibersim run optic-chiasm.toml -o chiasm";

    public override Operands Operands =>
        new("STUDY.toml", "a study; stages whose inputs and settings have not changed are skipped") { IsStudy = true };

    public override Output Output => new("DIR", "the folder of all outputs") { IsFolder = true };

    public override IReadOnlyList<Setting> Settings =>
        [Force, DryRun, Only, Batch, .. SlurmSettings.Splitting, CommonSettings.Json, CommonSettings.Strict];

    public override ExitCode Run(Invocation call) => call.PrintingJson(() =>
    {
        var slurm = new SlurmSettings(call.Study!, call.Values);
        IReadOnlyList<string> only = call.Values.All(Only);
        bool isTask = only.Count > 0, isBatch = call.Values.Get(Batch);
        var plan = new Plan(call.Study!, call.Output, call.Values, isTask ? slurm : null, only, call.Context.Cancellation);
        Launch.UsesMpi = plan.UsesMpi;
        var host = new StudyHost(call);
        if (call.Values.Get(DryRun))
            return (ExitCode.Done, [], Preview(call, new StepRunner(plan, host, call.Values.Get(Force))));
        using FolderLock? folder = host.WritesFiles
            ? FolderLock.Take(call.Output, isTask ? plan.Identity : null,
                isBatch ? problem => host.OnNote($"{problem}; waiting for it") : null, call.Context.Cancellation)
            : null;
        var runner = new StepRunner(plan, host, call.Values.Get(Force)) { RequireFolder = () => folder?.RequireHeld() };
        bool isDone = isTask ? only.Count(runner.RunOnly) == only.Count || isBatch : runner.RunAll();
        return (isDone ? ExitCode.Done : ExitCode.NotConverged, host.Outputs, host.Results);
    });

    private static JsonObject Preview(Invocation call, StepRunner runner)
    {
        (string File, string Stage, bool WouldRun)[] steps = [.. runner.Preview()];
        string[] due = [.. steps.Where(step => step.WouldRun).Select(step => step.File)];
        if (!call.PrintsJson)
        {
            foreach ((string file, string stage, bool wouldRun) in steps)
                call.Out.WriteLine($"{file} ({stage}, {(wouldRun ? "would run" : "unchanged")})");
            call.Out.WriteLine($"{due.Length} of {steps.Length} steps would run.");
        }

        return new JsonObject
        {
            ["steps"] = steps.Length,
            ["would_run"] = new JsonArray([.. due.Select(file => (JsonNode)file)])
        };
    }
}
