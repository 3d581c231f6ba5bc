using System.IO.Hashing;
using System.Text;
using FiberSim.Cli.Frame;
using FiberSim.Core;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Slurm;
using Serilog.Core;

namespace FiberSim.Cli.Mpi;

/// <summary>
/// Runs a command on all ranks of an MPI job. Rank 0 logs, reports and gives the exit code. The others end with 0, since
/// a launcher would otherwise kill rank 0 while it writes or requeues.
/// </summary>
internal static class MpiJob
{
    /// <summary>A fault that all ranks share is told once: rank 0 has this long to end the job before another speaks.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(2);

    /// <summary>For the launcher to pass on the last words.</summary>
    private static readonly TimeSpan Drain = TimeSpan.FromSeconds(0.2);

    /// <param name="call">The command's run.</param>
    /// <param name="library">The MPI library, if the user has named one.</param>
    /// <param name="body">It must be cancelled on all ranks or on none.</param>
    public static StageResult Run(Invocation call, string? library, Func<Invocation, IRanks, StageResult> body)
    {
        // Open MPI makes stdout look like a terminal, to which the runtime would send a control sequence.
        Environment.SetEnvironmentVariable("TERM", "dumb");
        Launch.UsesMpi = true;
        MpiRanks ranks = Start(library, out MpiLibrary mpi);
        StageResult outcome;
        try
        {
            outcome = body(ForRank(call, ranks), ranks);
        }
        catch (OperationCanceledException)
        {
            int signal = ranks.Greatest(call.Signals?.Number ?? 0);
            mpi.End();
            if (ranks.Rank > 0)
                return new StageResult();
            call.Signals?.Adopt(signal);
            throw;
        }
        catch (Exception error) when (ranks.Count > 1)
        {
            Abort(call, mpi, ranks.Rank, error);
            throw;
        }
        catch
        {
            mpi.End();
            throw;
        }
        // No rank ends before the output is whole.
        ranks.Greatest(0);
        mpi.End();
        return ranks.Rank == 0 ? outcome : new StageResult();
    }

    private static MpiRanks Start(string? library, out MpiLibrary mpi)
    {
        mpi = new MpiLibrary(library);
        if (mpi.WasStarted)
        {
            throw new InputException(
                "--mpi: MPI can start only once in a process; run each combination of a sweep by itself, as 'submit' does");
        }
        mpi.Start();
        var ranks = new MpiRanks(mpi);
        if (ranks.Count > 1 || MpiLauncher.Ranks is not > 1)
            return ranks;
        mpi.End();
        throw new InputException($"--mpi: {MpiLauncher.Ranks} ranks were started, but the MPI library sees one; " +
            "name the launcher's own with --mpi-library, or give srun the --mpi type that the library speaks");
    }

    private static Invocation ForRank(Invocation call, MpiRanks ranks)
    {
        int sharing = RanksOnSameCpus(ranks);
        int threads = call.Values.Has(CommonSettings.Threads) || MpiLauncher.GrantsOwnCpus
            ? call.Context.Threads
            : Math.Max(1, call.Context.Threads / sharing);
        call.Log.Debug("rank {Rank} has {Threads} threads; ranks on its CPUs: {Sharing}", ranks.Rank, threads, sharing);
        RunContext context = call.Context with { Threads = threads };
        return ranks.Rank == 0
            ? call with { Context = context }
            : call with { Context = context with { Progress = null }, Log = Logger.None, Out = TextWriter.Null };
    }

    /// <summary>Ranks that the launcher has bound to CPUs of their own need not divide them again.</summary>
    private static int RanksOnSameCpus(MpiRanks ranks)
    {
        const string Status = "/proc/self/status";
        string? allowed = File.Exists(Status)
            ? File.ReadLines(Status).FirstOrDefault(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal))
            : null;
        byte[] own = XxHash64.Hash(Encoding.UTF8.GetBytes($"{Environment.MachineName} {allowed}"));
        return Enumerable.Range(0, ranks.Count).Count(rank =>
        {
            byte[] other = [.. own];
            ranks.Broadcast(other, rank);
            return other.SequenceEqual(own);
        });
    }

    private static void Abort(Invocation call, MpiLibrary mpi, int rank, Exception error)
    {
        if (rank > 0)
            Thread.Sleep(HeadStart);
        string problem = error is InputException ? error.Message : Failure.Describe(error);
        call.Log.Error(error is not InputException && call.Values.Get(CommonSettings.Verbose) ? error : null,
            "rank {Rank}: {Problem:l}", rank, problem);
        Thread.Sleep(Drain);
        mpi.Abort((int)(error is InputException ? ExitCode.BadInput : ExitCode.Failed));
    }
}
