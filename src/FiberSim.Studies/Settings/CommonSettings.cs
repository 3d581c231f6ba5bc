namespace FiberSim.Studies.Settings;

/// <summary>The settings that every command has.</summary>
public static class CommonSettings
{
    public static readonly Setting<string> Config =
        Define.InputFile("config",
            "a study whose table for this command gives the options; a flag overrides it") with
        { AffectsResult = false };

    public static readonly Setting<int> Threads = Define.WholeNumber("threads", "N", "threads that work at once") with
    {
        Otherwise = "the CPUs granted by affinity, cgroup or SLURM",
        AffectsResult = false,
    };

    public static readonly Setting<long> Seed = new("seed", "N", "the seed of all random numbers",
        text => long.TryParse(text, out long seed) ? seed : throw new FormatException("a whole number"))
    {
        Default = "0",
    };

    public static readonly Setting<bool> Quiet =
        Define.Switch("quiet", "log warnings and errors only") with { AffectsResult = false };

    public static readonly Setting<bool> Verbose =
        Define.Switch("verbose", "log details, and the stack trace of an unexpected failure") with { AffectsResult = false };

    public static readonly Setting<bool> LogJson =
        Define.Switch("log-json", "log one JSON object a line") with { AffectsResult = false };

    public static readonly Setting<bool> Json =
        Define.Switch("json", "print one JSON object") with { AffectsResult = false };

    public static readonly Setting<bool> Strict =
        Define.Switch("strict", "end with exit code 2 and no output at the first warning") with { AffectsResult = false };

    /// <summary>Those that a study may set in a stage's table, or at its top for all stages.</summary>
    public static IReadOnlyList<Setting> OfStudies { get; } = [Threads, Seed, Quiet, Verbose, LogJson];

    public static IReadOnlyList<Setting> All { get; } = [Config, .. OfStudies];

    /// <summary>The runtime knows affinity and cgroups; SLURM may grant fewer CPUs without enforcing it.</summary>
    public static int GrantedCpus =>
        Math.Min(Environment.ProcessorCount, Slurm("CPUS_PER_TASK") ?? Slurm("CPUS_ON_NODE") ?? int.MaxValue) is > 0 and var cpus
            ? cpus
            : 1;

    /// <summary>No values yet, for a command's own settings and those that all have.</summary>
    public static SettingValues ValuesOf(string command, IEnumerable<Setting> own) => new([.. own, .. All], command);

    internal static int? Slurm(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable($"SLURM_{variable}"), out int value) ? value : null;
}
