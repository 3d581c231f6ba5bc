using System.Text;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Studies.Slurm;

/// <summary>One sbatch script: a job array whose tasks each make one file, or several in turn.</summary>
/// <param name="Name">Such as "simulate-parts".</param>
/// <param name="Abilities">Those of the stage whose files it makes.</param>
/// <param name="Settings">Its resources.</param>
/// <param name="Tasks">Each one's files, from the output folder; none for the last job, which makes all that is left.</param>
/// <param name="After">The jobs that must succeed first.</param>
public sealed record BatchJob(
    string Name, StageAbilities Abilities, SettingValues Settings, IReadOnlyList<string[]> Tasks, IReadOnlyList<BatchJob> After)
{
    public string ScriptName => $"{Name}.sbatch";

    private int? Lead { get; } = Abilities.HasFlag(StageAbilities.Checkpoints) ? SlurmSettings.LeadOf(Settings) : null;

    private bool Checkpoints => Abilities.HasFlag(StageAbilities.Checkpoints);
    private int Ranks => Abilities.HasFlag(StageAbilities.Ranks) ? Settings.Get(SlurmSettings.Ranks) : 1;

    /// <summary>The word as a shell must be given it, to take it as one word and as text.</summary>
    public static string Quoted(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-=,+:".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    /// <param name="run">The words that run the study into its folder.</param>
    /// <param name="keepsOwnLog">Whether SLURM cannot open a log in the folder.</param>
    public string Script(IEnumerable<string> run, bool keepsOwnLog)
    {
        var script = new StringBuilder("#!/bin/bash\n");
        foreach (string option in Options(keepsOwnLog).OfType<string>())
            script.Append($"#SBATCH {option}\n");
        script.Append("# shellcheck disable=SC2016 # Paths stand in single quotes, so that nothing in them expands.\n");
        if (Lead is not null)
        {
            script.Append("# On the signal before the time limit, fibersim writes a checkpoint and requeues this task, " +
                "which then resumes.\n");
        }

        script.Append("set -euo pipefail\n\n");
        if (keepsOwnLog)
        {
            string job = Tasks.Count > 0 ? "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" : "$SLURM_JOB_ID";
            script.Append($"exec >>\"logs/{Name}-{job}.log\" 2>&1\n");
        }
        if (Ranks > 1)
        {
            script.Append("# In SLURM 22.05 to 23.02, srun does not inherit --cpus-per-task.\n");
            script.Append("[[ -z ${SLURM_CPUS_PER_TASK:-} ]] || export SRUN_CPUS_PER_TASK=$SLURM_CPUS_PER_TASK\n");
        }

        IEnumerable<string> launcher = Ranks > 1
            ? Settings.Get(SlurmSettings.Launcher).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : [];
        string command = string.Join(' ', launcher.Concat(run).Select(Quoted));
        if (Tasks.Count == 0)
            return script.Append($"exec {command}\n").ToString();
        script.Append("files=(\n").AppendJoin("", Tasks.Select(files => $"  '{string.Join(' ', files)}'\n")).Append(")\n");
        script.Append("read -ra own <<<\"${files[SLURM_ARRAY_TASK_ID]}\"\n");
        return script.Append($"exec {command} \"${{own[@]/#/--only=}}\"\n").ToString();
    }

    private IEnumerable<string?> Options(bool keepsOwnLog)
    {
        string? Given(string flag, Setting<string> setting) => Settings.Optional(setting) is { } value ? $"{flag}={value}" : null;

        string throttle = Settings.Optional(SlurmSettings.MaxRunning) is { } most ? $"%{most}" : "";
        // "B:" sends the signal to the script's own process, and not to the ranks that srun has started.
        string receiver = Ranks > 1 && Settings.Get(SlurmSettings.Launcher).Contains("srun") ? "" : "B:";
        return
        [
            $"--job-name=fibersim-{Name}",
            Tasks.Count > 0 ? $"--array=0-{Tasks.Count - 1}{throttle}" : null,
            keepsOwnLog ? "--output=/dev/null" : $"--output=logs/{Name}-{(Tasks.Count > 0 ? "%A_%a" : "%j")}.log",
            "--open-mode=append",
            $"--ntasks={Ranks}",
            Given("--partition", SlurmSettings.Partition),
            Given("--account", SlurmSettings.Account),
            Given("--time", SlurmSettings.Time),
            Settings.Optional(SlurmSettings.Cpus) is { } cpus ? $"--cpus-per-task={cpus}" : null,
            Given("--mem", SlurmSettings.Memory),
            Checkpoints ? "--requeue" : null,
            Lead is { } lead ? $"--signal={receiver}USR1@{lead}" : null,
            .. Settings.All(SlurmSettings.Option),
        ];
    }
}
