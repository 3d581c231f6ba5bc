using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Studies.Steps;

/// <summary>
/// The settings of a study's stages: their own tables, what they take from other tables, and the flags for all.
/// </summary>
internal sealed class StageSettings(Combination combination, SettingValues flags, SlurmSettings? slurm)
{
    public Study Study => combination.Study;

    public SettingValues For(IStudyStage stage)
    {
        SettingValues values = Study.ValuesFor(stage);
        if (stage.Place!.Extends is { } included && Study.Table(included) is { } table)
            table.CopyTo(values, values.Settings, table.Entries.Keys.Except(Study.Table(stage.Name)!.Entries.Keys));
        values = stage.Complete(values, Study);
        Setting[] forAll = [CommonSettings.Seed, CommonSettings.Threads, CommonSettings.Strict];
        // These tables hold what would otherwise be flags.
        foreach (StudyTable own in ((string[])["run", "submit"]).Select(Study.Table).OfType<StudyTable>())
            own.CopyTo(values, forAll, own.PlainKeys.Intersect(forAll.Select(setting => setting.Name)));
        foreach (Setting setting in forAll)
            values.TakeFlag(flags, setting);
        if (combination.Repeat is not null)
        {
            long seed = combination.SeedOf(stage.Place, values.Get(CommonSettings.Seed));
            values.Set(CommonSettings.Seed, [$"{seed}"], "the repeat's seed");
        }

        values.Refuse([JobSettings.Part, JobSettings.Pass, JobSettings.Prepare],
            $"a study runs whole stages; set parts in [slurm.{stage.Name}] to split one");
        return CountOf(stage, StageAbilities.Ranks, SlurmSettings.Ranks) > 1 ? values.Choose(JobSettings.Mpi, "true") : values;
    }

    public int PartsOf(IStudyStage stage) => CountOf(stage, StageAbilities.Parts | StageAbilities.Passes, SlurmSettings.Parts);

    private int CountOf(IStudyStage stage, StageAbilities ability, Setting<int> setting) =>
        slurm is not null && (stage.Abilities & ability) != 0 ? slurm.For(stage.Name).Get(setting) : 1;
}
