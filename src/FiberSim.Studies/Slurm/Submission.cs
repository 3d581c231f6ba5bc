using System.Text;
using FiberSim.Core;
using FiberSim.Core.Files;

namespace FiberSim.Studies.Slurm;

/// <summary>
/// The folder of a study's batch scripts. Its submit.sh hands them to sbatch, whether FiberSim or the user runs it.
/// </summary>
public sealed class Submission(string folder)
{
    private const string Preamble = """
        #!/bin/bash
        # Submits the scripts of this folder, each after those that it needs, and prints the names and ids of their jobs.
        set -euo pipefail
        cd "$(dirname "$0")"
        mkdir -p logs

        # Jobs of an earlier submission that are still queued go first, so that nothing is computed twice.
        touch jobs.txt
        queued=$(squeue --noheader --user="$(id -un)" --format=%F 2>/dev/null || true)
        earlier=$({ grep -Fxf <(cut -d' ' -f2 jobs.txt) <<<"$queued" || true; } | sort -u | paste -sd: -)

        # submit NAME [ID:ID...] queues NAME.sbatch behind the success of those jobs, and leaves its own id in $id.
        submit() {
          local after=${2:+afterok:$2}
          after=${after:-${earlier:+afterany:$earlier}}
          id=$(sbatch --parsable --kill-on-invalid-dep=yes ${after:+"--dependency=$after"} "$1.sbatch")
          id=${id%%;*}
          id=${id##* }
          echo "$1 $id" | tee -a jobs.txt
        }


        """;

    public string ScriptPath => Path.Join(folder, "submit.sh");

    /// <param name="jobs">Each after those that it waits for.</param>
    /// <param name="run">The words that run the study into its folder.</param>
    public void Write(IReadOnlyList<BatchJob> jobs, string[] run)
    {
        static string Variable(BatchJob job) => job.Name.Replace('-', '_');

        var script = new StringBuilder(Preamble);
        HashSet<BatchJob> awaited = [.. jobs.SelectMany(job => job.After)];
        foreach (BatchJob job in jobs)
        {
            WholeFiles.WriteText(Path.Join(folder, job.ScriptName), job.Script(run));
            string after = job.After.Count > 0
                ? $" \"{string.Join(':', job.After.Select(earlier => $"${Variable(earlier)}"))}\""
                : "";
            script.Append($"submit {job.Name}{after}{(awaited.Contains(job) ? $"; {Variable(job)}=$id" : "")}\n");
        }
        WholeFiles.WriteText(ScriptPath, script.ToString());
    }

    /// <summary>Submits the jobs, and tells of each that the queue has taken.</summary>
    /// <param name="jobs">As they were written.</param>
    /// <param name="onQueued">Receives a job and its id.</param>
    /// <returns>What sbatch said besides.</returns>
    public string Submit(IReadOnlyList<BatchJob> jobs, Action<BatchJob, string> onQueued)
    {
        const int CommandNotFound = 127;
        (int exitCode, string output, string errors) = Launch.Ask("bash", ScriptPath) ?? (CommandNotFound, "", "");
        string[] lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        foreach ((BatchJob job, string line) in jobs.Zip(lines))
            onQueued(job, line.Split(' ')[^1]);
        return exitCode switch
        {
            0 => errors,
            CommandNotFound => throw new InputException(
                "sbatch was not found; submit on a cluster's login node, write the scripts alone with --dry-run, " +
                "or use 'fibersim run'"),
            _ => throw new InputException(
                $"{Path.Join(folder, jobs[Math.Min(lines.Length, jobs.Count - 1)].ScriptName)} was refused " +
                $"({string.Join(" / ", errors.Split('\n'))}); mend [slurm] and submit again"),
        };
    }
}
