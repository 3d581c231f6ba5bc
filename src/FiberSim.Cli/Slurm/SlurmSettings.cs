using System.Text.RegularExpressions;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Studies;
using FiberSim.Core;

namespace FiberSim.Cli.Slurm;

/// <summary>
/// The table [slurm], with a table [slurm.STAGE] for each stage that differs. The flags of <c>submit</c> override both.
/// </summary>
internal sealed class SlurmSettings
{
    public static readonly Setting<string> Partition = Word("partition", "NAME", "the partition", @"[\w.,+-]+", "a name");
    public static readonly Setting<string> Account =
        Word("account", "NAME", "the account that is charged", @"[\w.@+-]+", "a name");

    public static readonly Setting<string> Time =
        Word("time", "TIME", "the time limit of each task", @"(\d+-)?\d+(:\d+){0,2}",
            "minutes, \"HH:MM:SS\" or \"DAYS-HH:MM:SS\"");

    public static readonly Setting<int> Cpus =
        Define.Integer("cpus", "N", "CPUs for each task or rank", 1, 4096) with { Otherwise = "the site's" };

    public static readonly Setting<string> Memory =
        Word("memory", "SIZE", "memory on each node", @"\d+([KMGTkmgt][Bb]?)?", "a whole number of MB, or a size such as \"8G\"");

    public static readonly Setting<int> Parts =
        Define.Integer("parts", "N", "the array tasks into which simulate, analyze and uncertainty are split", 1, 100_000, 1);

    public static readonly Setting<int> Ranks = Define.Integer("ranks", "N", "the MPI ranks of fdtd", 1, 100_000, 1);

    public static readonly Setting<string> Launcher =
        Define.Text(
            "launcher", "WORDS", "what starts those ranks, such as 'srun --mpi=pmix' or mpirun") with
        { Default = "srun" };

    public static readonly Setting<int> CheckpointLead =
        Define.Integer(
            "checkpoint-lead", "SECONDS", "how long before the time limit solve and fdtd checkpoint and requeue", 1, 65535, 120);

    public static readonly Setting<int> MaxRunning =
        Define.Integer(
            "max-running", "N", "the most tasks of an array that run at once", 1, int.MaxValue) with
        { Otherwise = "no limit" };

    public static readonly Setting<int> MaxArraySize =
        Define.Integer(
            "max-array-size", "N", "the most tasks in one array", 1, 4_000_000) with
        { Otherwise = "the site's limit" };

    public static readonly Setting<string> Option =
        Word("sbatch-option", "OPTION", "a further option for sbatch", @"--[a-z][\w-]*(=[\w.,:@%&|*/+=\[\]-]+)?",
            "one such as --qos=long") with
        {
            IsRepeated = true,
            Otherwise = null,
        };

    private readonly StudyTable? _table;
    private readonly SettingValues _flags;

    public SlurmSettings(Study study, SettingValues flags)
    {
        (_table, _flags) = (study.Table("slurm"), flags);
        string[] stages =
            ["generate", "solve", "voxelize", "simulate", "fdtd", "analyze", "uncertainty", "odf", "merge", "report"];
        foreach ((string key, StudyValue value) in _table?.Entries.Where(entry => entry.Value is StudyTable) ?? [])
        {
            if (!stages.Contains(key))
            {
                throw new InputException(
                    $"{study.Path}:{value.Line}: [slurm] has no stage '{key}'; {Words.Suggest(key, stages)}");
            }

            SettingValues own = ((StudyTable)value).Read(All);
            if (own.Get(Parts) > 1 && CommandList.Find(key)?.Settings.Contains(CommonSettings.Part) != true)
                throw own.Invalid(Parts, $"{key} cannot be split; set it for simulate, analyze or uncertainty");
            if (own.Get(Ranks) > 1 && key != "fdtd")
                throw own.Invalid(Ranks, $"{key} does not use MPI; set it for fdtd");
        }
        For("");
    }

    public static IReadOnlyList<Setting> All { get; } =
        [Partition, Account, Time, Cpus, Memory, Parts, Ranks, Launcher, CheckpointLead, MaxRunning, MaxArraySize, Option];

    public SettingValues For(string stage)
    {
        var values = new SettingValues(All, "[slurm]");
        _table?.CopyTo(values, All, _table.PlainKeys);
        if (_table?.Entries.GetValueOrDefault(stage) is StudyTable own)
            own.CopyTo(values, All, own.Entries.Keys);
        foreach (Setting setting in All)
            values.TakeFlag(_flags, setting);
        return values;
    }

    /// <summary>A value for an #SBATCH line, which no quoting protects.</summary>
    private static Setting<string> Word(string name, string placeholder, string help, string pattern, string expected) =>
        new(name, placeholder, help, text => Regex.IsMatch(text, $@"\A{pattern}\z") ? text : throw new FormatException(expected))
        {
            Otherwise = "the site's",
        };
}
