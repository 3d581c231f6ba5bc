using FiberSim.Core.Stages;

namespace FiberSim.Studies.Settings;

/// <summary>The options that say how a stage's work is done. A command has those that its stage's abilities allow.</summary>
public static class JobSettings
{
    public static readonly Setting<(int Index, int Count)> Part = new("part", "I/N|slurm",
        "compute only part I of N, counted from 0, or this SLURM array task's part; 'merge' joins the parts", ParsePart)
    {
        Otherwise = "the whole",
        AffectsResult = false,
    };

    public static readonly Setting<int> Pass = Define.WholeNumber("tile-pass", "N",
        "take only this pass over the tiles, or a --part of it, as a job array does; 0 makes the tiles, and --resume " +
        "ends the work") with
    {
        Otherwise = "all",
        AffectsResult = false,
    };

    public static readonly Setting<bool> Prepare =
        Switch("prepare", "write only what all parts must know about the whole section, for --prepared");

    public static readonly Setting<string> Prepared =
        Define.InputFile(
            "prepared", "the output of --prepare, in place of working that out again") with
        { AffectsResult = false };

    public static readonly Setting<bool> Resume =
        Switch("resume", "go on from OUTPUT.checkpoint or OUTPUT.tiles if it is of the same input and settings, or start anew");

    public static readonly Setting<double> CheckpointInterval = Define.Number("checkpoint-interval", "SECONDS",
        "the time between checkpoints, in s; SIGTERM and SIGINT write one too", new StageJob([], null).CheckpointInterval) with
    {
        AffectsResult = false,
    };

    public static readonly Setting<bool> Mpi = Switch("mpi", "share the grid among the ranks of mpirun or srun, one slab each");

    public static readonly Setting<string> MpiLibrary = Define.Text("mpi-library", "FILE", "the library to load for --mpi") with
    {
        Otherwise = "Open MPI's or MPICH's, whichever started the job",
        AffectsResult = false,
    };

    public static readonly Setting<bool> DryRun =
        Switch("dry-run", "print the size of the job, its memory, file size and expected time, and write nothing");

    private static readonly (StageAbilities Ability, Setting[] Settings)[] ByAbility =
    [
        (StageAbilities.DryRun, [DryRun]),
        (StageAbilities.Parts, [Part]),
        (StageAbilities.Passes, [Pass, Part]),
        (StageAbilities.Preparation, [Prepare, Prepared]),
        (StageAbilities.Checkpoints, [Resume, CheckpointInterval]),
        (StageAbilities.Ranks, [Mpi, MpiLibrary]),
    ];

    public static IEnumerable<Setting> For(StageAbilities abilities)
    {
        foreach ((StageAbilities ability, Setting[] settings) in ByAbility)
        {
            foreach (Setting setting in abilities.HasFlag(ability) ? settings : [])
                yield return setting;
        }
    }

    private static Setting<bool> Switch(string name, string help) => Define.Switch(name, help) with { AffectsResult = false };

    private static (int, int) ParsePart(string text)
    {
        if (text != "slurm")
        {
            return text.Split('/') is [var i, var n] && int.TryParse(i, out int index) && int.TryParse(n, out int count)
                ? (index, count)
                : throw new FormatException("I/N with I from 0 to N − 1, or slurm");
        }

        int first = CommonSettings.Slurm("ARRAY_TASK_MIN") ?? 0, step = Math.Max(1, CommonSettings.Slurm("ARRAY_TASK_STEP") ?? 1);
        return (CommonSettings.Slurm("ARRAY_TASK_ID") - first) / step is { } task
            && CommonSettings.Slurm("ARRAY_TASK_COUNT") is { } tasks && task >= 0 && task < tasks
                ? (task, tasks)
                : throw new FormatException(
                    "I/N, since SLURM_ARRAY_TASK_ID and SLURM_ARRAY_TASK_COUNT name no task of a whole job array");
    }
}
