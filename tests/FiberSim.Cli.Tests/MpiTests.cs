using System.CommandLine.Parsing;

namespace FiberSim.Cli.Tests;

public class MpiTests
{
    private const string Mpich = "mpirun.mpich", OpenMpi = "mpirun.openmpi";

    [Needs(Mpich)]
    public void One_two_and_three_ranks_of_MPICH_give_the_field_of_one_process() =>
        CompareRanks(Mpich, $"{Rods.Fdtd} --steps 400 --sides absorbing-x --incidence 10,30 --absorption 200");

    [Needs(OpenMpi)]
    public void One_two_and_three_ranks_of_Open_MPI_give_the_field_of_one_process() =>
        CompareRanks(OpenMpi, $"{Rods.Fdtd} --scheme product-formula --time-step 1 --cell 0.035 --steps 250");

    [Needs(Mpich)]
    public void A_signal_to_one_rank_checkpoints_all_and_other_ranks_resume()
    {
        const string Words = $"{Rods.Fdtd} --steps 2000";
        using Workspace here = Rods.Create();
        // Each rank notes its process, and becomes fibersim.
        here.Write("rank.sh", "echo $$ > pid-$PMI_RANK\nexec \"$@\"\n");
        using (Job job = Launch(here, Mpich, 3, $"sh rank.sh fibersim {Words} --mpi --checkpoint-interval 0 -o resumed.h5"))
        {
            while (!File.Exists(here["resumed.h5.checkpoint"]) && !job.HasExited)
                Thread.Sleep(5);
            here.RunProgram("sh", "-c", "kill -TERM $(cat pid-1)").Expect(0);
            Assert.Single(job.Wait().Expect(143).Log.Split('\n'), line =>
                line.Contains("stopped by SIGTERM", StringComparison.Ordinal));
        }
        Assert.False(File.Exists(here["resumed.h5"]));

        Assert.Contains("resuming", Run(here, Mpich, 2, $"fibersim {Words} --mpi --resume -o resumed.h5").Expect(0).Log);
        here.Run($"{Words} -o whole.h5");
        here.AssertSameLight("whole.h5", "resumed.h5");
    }

    [Needs(OpenMpi)]
    public void A_rank_that_fails_ends_the_job_with_its_message()
    {
        using Workspace here = Rods.Create();
        string missing = Rods.Fdtd.Replace("rod.dat", "gone.dat");
        Outcome outcome = Run(here, OpenMpi, 1, $"fibersim {Rods.Fdtd} --mpi -o m.h5 : -n 1 fibersim {missing} --mpi -o m.h5");

        Assert.Contains("error: rank 1: gone.dat", outcome.Expect(2).Log);
        Assert.False(File.Exists(here["m.h5"]));
    }

    [Needs(Mpich, "taskset")]
    public void Ranks_that_are_bound_to_cpus_of_their_own_do_not_divide_them_again()
    {
        using Workspace here = Rods.Create();
        here.Write("bind.sh", "[ $PMI_RANK = 0 ] || exec taskset -c 0 \"$@\"\nexec \"$@\"\n");
        Assert.Contains($"rank 0 has {Environment.ProcessorCount} threads",
            Run(here, Mpich, 2, $"sh bind.sh fibersim {Rods.Fdtd} --steps 50 --mpi --verbose -o m.h5").Expect(0).Log);
    }

    private static void CompareRanks(string launcher, string words)
    {
        using Workspace here = Rods.Create();
        Outcome alone = here.Run($"{words} -o alone.h5");
        for (int ranks = 1; ranks <= 3; ranks++)
        {
            Outcome outcome = Run(here, launcher, ranks, $"fibersim {words} --mpi -o {ranks}.h5").Expect(0);
            Assert.Equal(alone.Figure("reflected"), outcome.Figure("reflected"));
            Assert.StartsWith("box: ", outcome.Output);
            here.AssertSameLight("alone.h5", $"{ranks}.h5");
        }
    }

    private static Outcome Run(Workspace here, string launcher, int ranks, string words)
    {
        using Job job = Launch(here, launcher, ranks, words);
        return job.Wait();
    }

    private static Job Launch(Workspace here, string launcher, int ranks, string words) =>
        here.StartProgram(
            launcher, [.. LocalMpi.OptionsOf(launcher), "-n", $"{ranks}", .. CommandLineParser.SplitCommandLine(words)]);
}
