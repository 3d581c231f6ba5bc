using FiberSim.Cli.Frame;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Running;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class RunCommand : Command
{
    private static readonly Setting<bool> Force = Define.Switch("force", "redo the stages that have not changed, too");

    private static readonly Setting<string> Only = Define.Text(
        "only", "FILE", "make one file of the folder, split as [slurm] says, from files that are there: the task of a batch job");

    public override string Summary => "Runs every stage that a study names, and writes pictures and a report.";

    public override string Example => "fibersim run optic-chiasm.toml -o chiasm";

    public override Operands Operands =>
        new("STUDY.toml", "a study; stages whose inputs and settings have not changed are skipped") { IsStudy = true };

    public override Output Output => new("DIR", "the folder of all outputs") { IsFolder = true };

    public override IReadOnlyList<Setting> Settings =>
        [Force, Only, .. SlurmSettings.Splitting, CommonSettings.Json, CommonSettings.Strict];

    public override ExitCode Run(Invocation call) => call.PrintingJson(() =>
    {
        var slurm = new SlurmSettings(call.Study!, call.Values);
        string? only = call.Values.Optional(Only);
        var plan = new Plan(call.Study!, call.Output, call.Values, only is null ? null : slurm);
        var host = new StudyHost(call);
        var runner = new StepRunner(plan, host, call.Values.Get(Force));
        bool isDone = only is null ? runner.RunAll() : runner.RunOnly(only);
        return (isDone ? ExitCode.Done : ExitCode.NotConverged, host.Outputs, host.Results);
    });
}
