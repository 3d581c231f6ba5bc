using System.ComponentModel;
using System.Diagnostics;

namespace FiberSim.Studies.Slurm;

/// <summary>How this process was started, and how it asks the cluster's own programs.</summary>
public static class Launch
{
    /// <summary>Whether this process works with the other ranks. Without that, each is a job of its own.</summary>
    public static bool UsesMpi { get; set; }

    /// <summary>False for all but one of the processes that <c>mpirun</c> or <c>srun</c> started as one MPI job.</summary>
    public static bool IsFirstRank => !UsesMpi
        || ((string[])["OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"]).Select(Environment.GetEnvironmentVariable)
            .All(rank => rank is null or "0");

    /// <summary>The words that start this program again.</summary>
    public static string[] Self => Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) != "dotnet"
        ? [path]
        : [Environment.ProcessPath ?? "dotnet", Path.Join(AppContext.BaseDirectory, "fibersim.dll")];

    /// <summary>Runs a program to its end; null if there is none of that name.</summary>
    public static (int ExitCode, string Output, string Errors)? Ask(string program, params string[] words)
    {
        List<string> output = [], errors = [];
        return Follow(program, words, output.Add, errors.Add) is { } exitCode
            ? (exitCode, string.Join('\n', output), string.Join('\n', errors))
            : null;
    }

    /// <summary>Hands on each line of a program as it comes, and gives its exit code; null if there is no such program.</summary>
    public static int? Follow(string program, string[] words, Action<string> onOutput, Action<string> onError)
    {
        static void Drain(StreamReader pipe, Action<string> take)
        {
            while (pipe.ReadLine() is { } line)
            {
                if (line.Length > 0)
                    take(line);
            }
        }

        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, words) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            Task errors = Task.Run(() => Drain(process.StandardError, onError));
            Drain(process.StandardOutput, onOutput);
            errors.Wait();
            process.WaitForExit();
            return process.ExitCode;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>Puts this SLURM job, or this task of its array, back into the queue.</summary>
    /// <returns>Why that failed, or null.</returns>
    public static string? Requeue() => !IsFirstRank ? null
        : Environment.GetEnvironmentVariable("SLURM_JOB_ID") is not { } job ? "this is no SLURM job"
        : Ask("scontrol", "requeue", ArrayTask() ?? job) switch
        {
            null => "scontrol was not found",
            (0, _, _) => null,
            var (_, _, errors) => errors,
        };

    // One task of an array has the array's own job id, which would requeue all its tasks.
    private static string? ArrayTask() =>
        (Environment.GetEnvironmentVariable("SLURM_ARRAY_JOB_ID"),
            Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID")) is ({ } array, { } task)
            ? $"{array}_{task}"
            : null;
}
