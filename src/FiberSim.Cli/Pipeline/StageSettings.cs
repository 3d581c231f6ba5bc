using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Slurm;
using FiberSim.Cli.Studies;

namespace FiberSim.Cli.Pipeline;

/// <summary>
/// The settings of a study's stages: their own tables, what they take from other tables, and the flags for all.
/// </summary>
internal sealed class StageSettings(Study study, SettingValues flags, SlurmSettings? slurm)
{
    public SettingValues For(Command command)
    {
        SettingValues values = study.ValuesFor(command);
        // Both write the maps, so a study that names both runs the second with the settings of both.
        if (command is UncertaintyCommand && study.Table("analyze") is { } analysis)
            analysis.CopyTo(values, values.Settings, analysis.Entries.Keys.Except(study.Table(command.Name)!.Entries.Keys));
        if (command is ViewCommand)
            CompleteView(values);
        values.TakeFlag(flags, CommonSettings.Seed);
        values.TakeFlag(flags, CommonSettings.Threads);

        values.Refuse([CommonSettings.Part, CommonSettings.Prepare],
            $"a study runs whole stages; set parts in [slurm.{command.Name}] to split one");
        if (command is FdtdCommand && slurm?.For(command.Name).Get(SlurmSettings.Ranks) > 1)
            values.Choose(FdtdOptions.Mpi, true);
        return values;
    }

    public int PartsOf(Command command) =>
        slurm is not null && command.Settings.Contains(CommonSettings.Part)
            ? slurm.For(command.Name).Get(SlurmSettings.Parts)
            : 1;

    /// <summary>The page looks like the study's picture, and reads another program's model as the first stage does.</summary>
    private void CompleteView(SettingValues view)
    {
        foreach (Setting setting in ViewCommand.Looks)
            view.Take(study.ValuesFor(new RenderCommand()), setting);
        Command? first = CommandList.All.FirstOrDefault(command => study.Table(command.Name) is not null);
        if (study.Top.Has(Study.Input) && first is not (null or SolveCommand))
        {
            foreach (Setting setting in ModelInputOptions.All)
                view.Take(study.ValuesFor(first), setting);
        }
        view.Choose(ViewCommand.Title, study.Heading);
        view.Choose(ViewCommand.Budget, ViewCommand.StudyBudget);
    }
}
