using FiberSim.Cli.Frame;
using FiberSim.Cli.Pipeline;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Slurm;

namespace FiberSim.Cli.Commands;

internal sealed class RunCommand : Command
{
    private static readonly Setting<bool> Force = Define.Switch("force", "redo the stages that have not changed, too");

    private static readonly Setting<string> Only = Define.Text(
        "only", "FILE", "make one file of the folder, split as [slurm] says, from files that are there: the task of a batch job");

    /// <summary>The keys of [slurm] that change the steps.</summary>
    public static IReadOnlyList<Setting> Splitting { get; } = [SlurmSettings.Parts, SlurmSettings.Ranks];

    public override string Summary => "Runs every stage that a study names, and writes pictures and a report.";
    public override string Example => "fibersim run optic-chiasm.toml -o chiasm";
    public override Operands Operands =>
        new("STUDY.toml", "a study; stages whose inputs and settings have not changed are skipped") { IsStudy = true };
    public override Output Output => new("DIR", "the folder of all outputs") { IsFolder = true };
    public override IReadOnlyList<Setting> Settings => [Force, Only, .. Splitting];

    public override ExitCode Run(Invocation call)
    {
        var slurm = new SlurmSettings(call.Study!, call.Values);
        string? only = call.Values.Optional(Only);
        var plan = new Plan(call, only is null ? null : slurm);
        return new StepRunner(plan, call, call.Values.Get(Force)).Run(only is null ? plan.Steps : OneStep(plan, only, call));
    }

    private static Step[] OneStep(Plan plan, string file, Invocation call)
    {
        Step step = plan.Steps.FirstOrDefault(step => plan.NameOf(step) == file) ?? throw call.Values.Invalid(
            Only, $"{call.Input} makes no file '{file}'; {Words.Suggest(file, plan.Steps.Select(plan.NameOf).Take(20))}");
        // An earlier submission may have merged this part in the meantime.
        if (step.Role is StepRole.Part or StepRole.Prepare
            && plan.Steps.Any(merge => merge.Role == StepRole.Merge && merge.Needs.Contains(step) && StepRunner.IsMade(merge)))
        {
            return [];
        }

        return !StepRunner.IsMade(step) && step.Needs.FirstOrDefault(need => !StepRunner.IsCurrent(need)) is { } stale
            ? throw call.Values.Invalid(
                Only, $"{file} needs {plan.NameOf(stale)}, which is missing or older than {call.Input}; submit again")
            : [step];
    }
}
