using System.Text.RegularExpressions;
using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Studies.Reading;

/// <summary>
/// The table [slurm], with a table [slurm.STAGE] for each stage that differs. [submit] counts as [slurm], and the flags of
/// <c>submit</c> override all.
/// </summary>
public sealed class SlurmSettings
{
    /// <summary>The jobs of a submission that belong to no stage.</summary>
    public const string Merge = "merge", Report = "report";

    public static readonly Setting<string> Partition = Word("partition", "NAME", "the partition", @"[\w.,+-]+", "a name");
    public static readonly Setting<string> Account =
        Word("account", "NAME", "the account that is charged", @"[\w.@+-]+", "a name");

    public static readonly Setting<string> Time =
        Word("time", "TIME", "the time limit of each task", @"(\d+-)?\d+(:\d+){0,2}",
            "minutes, \"HH:MM:SS\" or \"DAYS-HH:MM:SS\"");

    public static readonly Setting<int> Cpus =
        Define.Count("cpus", "N", "CPUs for each task or rank", 4096) with { Otherwise = "the site's" };

    public static readonly Setting<string> Memory =
        Word("memory", "SIZE", "memory on each node", @"\d+([KMGTkmgt][Bb]?)?", "a whole number of MB, or a size such as \"8G\"");

    public static readonly Setting<int> Parts =
        Define.Count("parts", "N",
            "the array tasks into which simulate, analyze, uncertainty and each pass over solve's tiles are split", 100_000, 1);

    public static readonly Setting<int> Ranks = Define.Count("ranks", "N", "the MPI ranks of fdtd", 100_000, 1);

    public static readonly Setting<string> Launcher =
        Define.Text(
            "launcher", "WORDS", "what starts those ranks, such as 'srun --mpi=pmix' or mpirun") with
        { Default = "srun" };

    public static readonly Setting<int> CheckpointLead =
        Define.Count(
            "checkpoint-lead", "SECONDS", "how long before the time limit solve and fdtd checkpoint and requeue", 65535, 120);

    public static readonly Setting<int> MaxRunning =
        Define.Count(
            "max-running", "N", "the most tasks of an array that run at once", int.MaxValue) with
        { Otherwise = "no limit" };

    public static readonly Setting<int> MaxArraySize =
        Define.Count(
            "max-array-size", "N", "the most tasks in one array", 4_000_000) with
        { Otherwise = "the site's limit" };

    public static readonly Setting<int> MaxTasks = Define.Count("max-tasks", "N",
        "the most tasks of the whole submission; beyond it, a task makes several files within its time limit", int.MaxValue) with
    { Otherwise = "one for each file" };

    public static readonly Setting<string> Option =
        Word("sbatch-option", "OPTION", "a further option for sbatch", @"--[a-z][\w-]*(=[\w.,:@%&|*/+=\[\]-]+)?",
            "one such as --qos=long") with
        {
            IsRepeated = true,
            Otherwise = null,
        };

    private readonly StudyTable? _table, _submit;
    private readonly SettingValues _flags;

    public SlurmSettings(Study study, SettingValues flags)
    {
        (_table, _submit, _flags) = (study.Table("slurm"), study.Table("submit"), flags);
        IStudyStage[] computing = [.. study.Stages.Where(stage => !stage.Place!.IsPicture)];
        string[] stages = [.. computing.Select(stage => stage.Name), Merge, Report];
        foreach ((string key, StudyValue value) in _table?.Entries.Where(entry => entry.Value is StudyTable) ?? [])
        {
            if (!stages.Contains(key))
            {
                throw new InputException(
                    $"{study.Path}:{value.Line}: [slurm] has no stage '{key}'; {Spelling.Suggest(key, stages)}");
            }

            SettingValues own = ((StudyTable)value).Read(All);
            void RequireAbility(Setting<int> setting, StageAbilities ability, string lack)
            {
                string[] able = [.. computing.Where(stage => (stage.Abilities & ability) != 0).Select(stage => stage.Name)];
                if (own.Get(setting) > 1 && !able.Contains(key))
                    throw own.Invalid(setting, $"{key} {lack}; set it for {Words.Listed(able)}");
            }

            if (own.Has(MaxTasks))
                throw own.Invalid(MaxTasks, "it counts the tasks of all stages; set it in [slurm]");
            RequireAbility(Parts, StageAbilities.Parts | StageAbilities.Passes, "cannot be split");
            RequireAbility(Ranks, StageAbilities.Ranks, "does not use MPI");
        }
        For("");
    }

    public static IReadOnlyList<Setting> All { get; } =
        [Partition, Account, Time, Cpus, Memory, Parts, Ranks, Launcher, CheckpointLead, MaxRunning, MaxArraySize, MaxTasks,
            Option];

    /// <summary>The keys that change the steps.</summary>
    public static IReadOnlyList<Setting> Splitting { get; } = [Parts, Ranks];

    public SettingValues For(string stage)
    {
        var values = new SettingValues(All, "[slurm]");
        _table?.CopyTo(values, All, _table.PlainKeys);
        _submit?.CopyTo(values, All, _submit.PlainKeys.Intersect(All.Select(setting => setting.Name)));
        if (_table?.Entries.GetValueOrDefault(stage) is StudyTable own)
            own.CopyTo(values, All, own.Entries.Keys);
        foreach (Setting setting in All)
            values.TakeFlag(_flags, setting);
        return values;
    }

    /// <summary>
    /// How many seconds before the time limit the signal for a checkpoint comes; null if there is no time for one. SLURM may
    /// send it a minute early, and a task that gets it at its start would requeue for ever.
    /// </summary>
    public static int? LeadOf(SettingValues values)
    {
        const int Early = 60;
        int lead = values.Get(CheckpointLead);
        if (values.Optional(Time) is not { } time || SecondsOf(time) is not (> 0 and var limit))
            return lead;
        if (!values.Has(CheckpointLead))
            return limit > Early + 1 ? (int)Math.Min(lead, (limit - Early) / 2) : null;
        return lead + Early < limit ? lead : throw values.Invalid(CheckpointLead,
            $"{lead} s leave no time to work within the limit of {limit} s, since SLURM may signal {Early} s early; " +
            "lower it, or raise 'time'");
    }

    /// <summary>As sbatch reads it: M, M:S, H:M:S, D-H, D-H:M or D-H:M:S, rounded up to minutes.</summary>
    private static double SecondsOf(string time)
    {
        double[] fields = Array.ConvertAll(time.Split('-', ':'), double.Parse);
        double[] units = time.Contains('-') ? [86400, 3600, 60, 1] : fields.Length == 3 ? [3600, 60, 1] : [60, 1];
        return 60 * Math.Ceiling(fields.Zip(units, (field, unit) => field * unit).Sum() / 60);
    }

    /// <summary>A value for an #SBATCH line, which no quoting protects.</summary>
    private static Setting<string> Word(string name, string placeholder, string help, string pattern, string expected) =>
        new(name, placeholder, help, text => Regex.IsMatch(text, $@"\A{pattern}\z") ? text : throw new FormatException(expected))
        {
            Otherwise = "the site's",
        };
}
