using System.Text;
using System.Text.RegularExpressions;
using FiberSim.Core;
using FiberSim.Core.Files;

namespace FiberSim.Studies.Slurm;

/// <summary>
/// The folder of a study's batch scripts. Its submit.sh hands them to sbatch, whether FiberSim or the user runs it.
/// </summary>
public sealed partial class Submission(string folder)
{
    private const string Preamble = """
        #!/bin/bash
        # Submits the scripts of this folder, each after those that it needs, and prints the names and ids of their jobs.
        set -euo pipefail
        unset CDPATH
        cd -P -- "$(dirname -- "$0")"
        mkdir -p logs

        # The variables of an enclosing job would reach the new ones, and those of squeue would hide some.
        for name in $(compgen -e); do
          case $name in
            SLURM_CONF* | SLURM_CLUSTERS | SLURM_JWT | SLURM_MPI_TYPE | PMIX_MCA_*) ;;
            SLURM_* | SRUN_CPUS_PER_TASK | PMI_* | PMIX_* | OMPI_COMM_WORLD_* | SQUEUE_*) unset "$name" ;;
            SBATCH_ARRAY_INX | SBATCH_SIGNAL | SBATCH_WAIT | SBATCH_ERROR) unset "$name" ;;
          esac
        done

        # Jobs of an earlier submission that are still queued go first, so that nothing is computed twice.
        touch jobs.txt
        queued=$(squeue --all --noheader --user="$(id -un)" --format=%F 2>/dev/null || true)
        earlier=$({ grep -Fxf <(cut -d' ' -f2 jobs.txt) <<<"$queued" || true; } | sort -u | paste -sd: -)

        # submit NAME [ID:ID...] queues NAME.sbatch behind the success of those jobs, and leaves its own id in $id.
        submit() {
          local after=${2:+afterok:$2} option options=()
          # As flags, a script's options win over SBATCH_ variables. SLURM would expand a % in this folder's name.
          while read -r option; do
            [[ $option != --output=logs/* ]] || option=--output=${PWD//\%/%%}/${option#--output=}
            options+=("$option")
          done < <(sed -n 's/^#SBATCH //p' "$1.sbatch")
          after=${after:-${earlier:+afterany:$earlier}}
          id=$(sbatch --parsable --kill-on-invalid-dep=yes "${options[@]}" ${after:+"--dependency=$after"} "$1.sbatch")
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
        // SLURM strikes every backslash out of a log's path.
        bool keepsOwnLogs = WholeFiles.Resolve(folder).Contains('\\');
        HashSet<BatchJob> awaited = [.. jobs.SelectMany(job => job.After)];
        foreach (BatchJob job in jobs)
        {
            WholeFiles.WriteText(Path.Join(folder, job.ScriptName), job.Script(run, keepsOwnLogs));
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
    /// <param name="onRemark">Receives at once what sbatch says besides, since it may go on to wait for minutes.</param>
    public void Submit(IReadOnlyList<BatchJob> jobs, Action<BatchJob, string> onQueued, Action<string> onRemark)
    {
        const int CommandNotFound = 127;
        int queued = 0;
        List<string> errors = [];
        string Remedy(string words, string otherwise) => QueueIsFull().IsMatch(words)
            ? $"; the study has {jobs.Sum(job => Math.Max(1, job.Tasks.Count))} tasks, and with `max-tasks` it takes fewer"
            : otherwise;

        int exitCode = Launch.Follow("bash", [ScriptPath],
            line => onQueued(jobs[Math.Min(queued++, jobs.Count - 1)], line.Split(' ')[^1]),
            line =>
            {
                errors.Add(line);
                if (line.Contains("retrying", StringComparison.Ordinal))
                    onRemark(line + Remedy(line, ""));
            }) ?? CommandNotFound;
        string words = string.Join(" / ", errors);
        if (exitCode == CommandNotFound)
        {
            throw new InputException("sbatch was not found; submit on a cluster's login node, write the scripts alone with " +
                "--dry-run, or use 'fibersim run'");
        }
        if (exitCode != 0)
        {
            throw new InputException($"{Path.Join(folder, jobs[Math.Min(queued, jobs.Count - 1)].ScriptName)} was refused " +
                $"({words}){Remedy(words, "; mend [slurm] and submit again")}");
        }
        errors.FindAll(line => !line.Contains("retrying", StringComparison.Ordinal)).ForEach(onRemark);
    }

    [GeneratedRegex("temporarily una|queue full|MaxSubmit|job submit limit", RegexOptions.IgnoreCase)]
    private static partial Regex QueueIsFull();
}
