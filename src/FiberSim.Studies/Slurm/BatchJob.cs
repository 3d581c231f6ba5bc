using System.Text;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Studies.Slurm;

/// <summary>One sbatch script: a job array with a task for each file that it makes.</summary>
/// <param name="Name">Such as "simulate-parts".</param>
/// <param name="Abilities">Those of the stage whose files it makes.</param>
/// <param name="Settings">Its resources.</param>
/// <param name="Files">The files, from the output folder; none for the last job, which makes all that is left.</param>
/// <param name="After">The jobs that must succeed first.</param>
public sealed record BatchJob(
    string Name, StageAbilities Abilities, SettingValues Settings, IReadOnlyList<string> Files, IReadOnlyList<BatchJob> After)
{
    public string ScriptName => $"{Name}.sbatch";

    private bool Checkpoints => Abilities.HasFlag(StageAbilities.Checkpoints);
    private int Ranks => Abilities.HasFlag(StageAbilities.Ranks) ? Settings.Get(SlurmSettings.Ranks) : 1;

    /// <summary>The word as a shell must be given it, to take it as one word and as text.</summary>
    public static string Quoted(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-=,+:".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";

    /// <param name="run">The words that run the study into its folder.</param>
    public string Script(IEnumerable<string> run)
    {
        var script = new StringBuilder("#!/bin/bash\n");
        foreach (string option in Options().OfType<string>())
            script.Append($"#SBATCH {option}\n");
        script.Append("# shellcheck disable=SC2016 # Paths stand in single quotes, so that nothing in them expands.\n");
        if (Checkpoints)
        {
            script.Append("# On the signal before the time limit, fibersim writes a checkpoint and requeues this task, " +
                "which then resumes.\n");
        }

        script.Append("set -euo pipefail\n\n");

        IEnumerable<string> launcher = Ranks > 1
            ? Settings.Get(SlurmSettings.Launcher).Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : [];
        string command = string.Join(' ', launcher.Concat(run).Select(Quoted));
        if (Files.Count == 0)
            return script.Append($"exec {command}\n").ToString();
        script.Append("files=(\n").AppendJoin("", Files.Select(file => $"  '{file}'\n")).Append(")\n");
        return script.Append($"exec {command} --only \"${{files[SLURM_ARRAY_TASK_ID]}}\"\n").ToString();
    }

    private IEnumerable<string?> Options()
    {
        string? Given(string flag, Setting<string> setting) => Settings.Optional(setting) is { } value ? $"{flag}={value}" : null;

        string throttle = Settings.Optional(SlurmSettings.MaxRunning) is { } most ? $"%{most}" : "";
        // "B:" sends the signal to the script's own process, and not to the ranks that srun has started.
        string receiver = Ranks > 1 && Settings.Get(SlurmSettings.Launcher).Contains("srun") ? "" : "B:";
        return
        [
            $"--job-name=fibersim-{Name}",
            Files.Count > 0 ? $"--array=0-{Files.Count - 1}{throttle}" : null,
            Files.Count > 0 ? $"--output=logs/{Name}-%A_%a.log" : $"--output=logs/{Name}-%j.log",
            "--open-mode=append",
            $"--ntasks={Ranks}",
            Given("--partition", SlurmSettings.Partition),
            Given("--account", SlurmSettings.Account),
            Given("--time", SlurmSettings.Time),
            Settings.Optional(SlurmSettings.Cpus) is { } cpus ? $"--cpus-per-task={cpus}" : null,
            Given("--mem", SlurmSettings.Memory),
            Checkpoints ? "--requeue" : null,
            Checkpoints ? $"--signal={receiver}USR1@{Settings.Get(SlurmSettings.CheckpointLead)}" : null,
            .. Settings.All(SlurmSettings.Option),
        ];
    }
}
