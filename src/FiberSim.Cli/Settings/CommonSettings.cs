using FiberSim.Core.Storage;

namespace FiberSim.Cli.Settings;

/// <summary>The settings that every command has, and those for work in parts, which several share.</summary>
internal static class CommonSettings
{
    public static readonly Setting<string> Config =
        Define.InputFile("config",
            "a study whose table for this command gives the options; a flag overrides it") with
        { AffectsResult = false };

    public static readonly Setting<int> Threads = Define.Integer("threads", "N", "threads that work at once", 1, 4096) with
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

    public static readonly Setting<Part> Part = new("part", "I/N|slurm",
        "compute only part I of N, counted from 0, or this SLURM array task's part; 'merge' joins the parts", ParsePart)
    {
        Otherwise = "the whole",
        AffectsResult = false,
    };

    public static readonly Setting<bool> Prepare =
        Define.Switch("prepare",
            "write only what all parts must know about the whole section, for --prepared") with
        { AffectsResult = false };

    public static readonly Setting<string> Prepared =
        Define.InputFile(
            "prepared", "the output of --prepare, in place of working that out again") with
        { AffectsResult = false };

    /// <summary>Those that a study may set in a stage's table, or at its top for all stages.</summary>
    public static IReadOnlyList<Setting> OfStudies { get; } = [Threads, Seed, Quiet, Verbose, LogJson];

    public static IReadOnlyList<Setting> All { get; } = [Config, .. OfStudies];

    /// <summary>The runtime knows affinity and cgroups; SLURM may grant fewer CPUs without enforcing it.</summary>
    public static int GrantedCpus =>
        Math.Min(Environment.ProcessorCount, Slurm("CPUS_PER_TASK") ?? Slurm("CPUS_ON_NODE") ?? int.MaxValue) is > 0 and var cpus
            ? cpus
            : 1;

    private static Part ParsePart(string text)
    {
        if (text == "slurm")
        {
            int first = Slurm("ARRAY_TASK_MIN") ?? 0, step = Math.Max(1, Slurm("ARRAY_TASK_STEP") ?? 1);
            return (Slurm("ARRAY_TASK_ID") - first) / step is { } task && Slurm("ARRAY_TASK_COUNT") is { } tasks
                && task >= 0 && task < tasks
                ? new Part(task, tasks, "")
                : throw new FormatException(
                    "I/N, since SLURM_ARRAY_TASK_ID and SLURM_ARRAY_TASK_COUNT name no task of a whole job array");
        }
        return text.Split('/') is [var i, var n] && int.TryParse(i, out int index) && int.TryParse(n, out int count)
            && index >= 0 && index < count
            ? new Part(index, count, "")
            : throw new FormatException("I/N with I from 0 to N − 1, or slurm");
    }

    private static int? Slurm(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable($"SLURM_{variable}"), out int value) ? value : null;
}
