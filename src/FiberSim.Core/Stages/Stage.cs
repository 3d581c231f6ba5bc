using System.Text.Json;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>What a stage can do beyond one plain run.</summary>
[Flags]
public enum StageAbilities
{
    /// <summary>None of these.</summary>
    None = 0,

    /// <summary><see cref="StageJob.Part"/>.</summary>
    Parts = 1,

    /// <summary><see cref="StageJob.Prepares"/> and <see cref="StageJob.Prepared"/>.</summary>
    Preparation = 2,

    /// <summary><see cref="StageJob.Resumes"/> and <see cref="StageJob.CheckpointInterval"/>.</summary>
    Checkpoints = 4,

    /// <summary><see cref="StageJob.Ranks"/>.</summary>
    Ranks = 8,

    /// <summary>A job without an output, which tells what it would cost.</summary>
    DryRun = 16,

    /// <summary><see cref="StageJob.Pass"/>, with a <see cref="StageJob.Part"/> of it.</summary>
    Passes = 32,
}

/// <summary>A step from files to a file, with all settings that shape its result. Each command of fibersim runs one.</summary>
public abstract record Stage
{
    internal Stage()
    {
    }

    /// <summary>The version of FiberSim, as each file records it.</summary>
    public static string Version => History.Version;

    /// <summary>The name of its command, of its table in a study, and of its entry in a file's history.</summary>
    public string Name => JsonNamingPolicy.KebabCaseLower.ConvertName(GetType().Name[..^nameof(Stage).Length]);

    /// <summary>What its jobs may ask for.</summary>
    public virtual StageAbilities Abilities => StageAbilities.None;

    /// <summary>False where the output's extension chooses its format.</summary>
    internal virtual bool WritesHdf5 => true;

    /// <summary>Checks the settings without reading a file, as every run does first.</summary>
    /// <exception cref="InputException">A setting is out of its range, or contradicts another.</exception>
    public void Check() => List();

    /// <summary>Makes the runtime compile the stage's kernels. Call it on a spare core, while the input is read.</summary>
    public virtual void WarmUp()
    {
    }

    /// <summary>Makes one file from another. It appears under its name only when it is whole.</summary>
    /// <exception cref="InputException">An input or a setting does not fit.</exception>
    public StageResult Run(string input, string output) => Run(new StageJob([input], output), RunContext.Default);

    /// <inheritdoc cref="Run(string, string)"/>
    public StageResult Run(StageJob job) => Run(job, RunContext.Default);

    /// <inheritdoc cref="Run(string, string)"/>
    public StageResult Run(StageJob job, RunContext context)
    {
        ArgumentNullException.ThrowIfNull(job);
        ArgumentNullException.ThrowIfNull(context);
        using var run = new StageRun(this, job, context);
        Make(run);
        run.Finish();
        return run.ToResult();
    }

    internal SettingList List(bool checks = true)
    {
        var list = new SettingList(checks);
        AddTo(list);
        return list;
    }

    internal abstract void AddTo(SettingList list);

    /// <summary>Gives all its warnings before it commits its output, so that they are stored in it or can prevent it.</summary>
    internal abstract void Make(StageRun run);
}
