namespace FiberSim.Cli.Tests;

public sealed class FaultTests : IDisposable
{
    private const string Quick = "simulate model.dat --box=-8,-8,-4,8,8,4 --voxel 0.25";

    // Minutes of work, with a small output.
    private const string Slow = "simulate model.dat --box=-900,-900,-90,900,900,90 --voxel 0.1 --pixel 20";

    private readonly Workspace _here = new();

    public FaultTests() => _here.Write("model.dat", "-900 0 0 800\n900 0 0 800\n");

    private string[] Leftovers => [.. _here.Files().Where(file => file.EndsWith("-partial", StringComparison.Ordinal))];

    public void Dispose() => _here.Dispose();

    [Needs("sh")]
    public void A_killed_job_leaves_the_older_output_whole_and_a_later_run_clears_what_is_left()
    {
        _here.Write("m.h5", "older");
        using (Job job = _here.Start($"{Slow} -o m.h5"))
        {
            job.SignalWhen("KILL", () => Leftovers.Length > 0);
            job.Wait().Expect(137);
        }
        Assert.Equal("older", File.ReadAllText(_here["m.h5"]));
        Assert.Single(Leftovers);

        _here.Run($"{Quick} -o m.h5");
        Assert.Equal(["m.h5", "model.dat"], _here.Files());
    }

    [Needs("sh")]
    public void Signals_end_a_job_with_their_exit_codes_and_nothing_is_left()
    {
        foreach ((string signal, int exitCode) in ((string, int)[])[("TERM", 143), ("INT", 130)])
        {
            // A shell may have started the tests with SIGINT ignored, which children inherit.
            using Job job = _here.StartProgram("env", ["--default-signal=INT", "fibersim", .. $"{Slow} -o m.h5".Split(' ')]);
            job.SignalWhen(signal, () => Leftovers.Length > 0);
            job.Wait().Expect(exitCode);
            Assert.Equal(["model.dat"], _here.Files());
        }
    }

    [Fact]
    public void Two_jobs_that_write_one_name_in_one_folder_do_not_harm_each_other()
    {
        using Job slow = _here.Start($"{Slow} -o m.h5");
        slow.SignalWhen("STOP", () => Leftovers.Length > 0);
        string[] underWay = Leftovers;

        using Job first = _here.Start($"{Quick} -o m.h5"), second = _here.Start($"{Quick} -o m.h5");
        first.Wait().Expect(0);
        second.Wait().Expect(0);

        Assert.Equal(underWay, Leftovers);
        _here.Run($"{Quick} -o alone.h5");
        _here.Run("compare m.h5 alone.h5");
    }

    [Needs("unshare", "$FIBERSIM_TEST_MOUNT")]
    public void A_full_disk_leaves_the_older_outputs_whole()
    {
        _here.Run($"{Quick} -o m.h5");
        Outcome outcome = _here.RunProgram("unshare", "--map-root-user", "--mount", "sh", "-c", $"""
            mkdir small && mount -t tmpfs -o size=12k tmpfs small || exit 1
            echo older > small/m.h5; echo older > small/m.png
            fibersim {Quick} -o small/m.h5; echo "refused with $?"
            fibersim render m.h5 -o small/m.png; echo "failed with $?"
            ls -A small; cat small/*
            """).Expect(0);
        Assert.Equal("refused with 2\nfailed with 4\nm.h5\nm.png\nolder\nolder\n", outcome.Output);
        Assert.All(["its disk has 4.1 kB free", "No space left on device"], part => Assert.Contains(part, outcome.Log));
    }

    [Needs("sh")]
    public void A_failed_checkpoint_ends_only_a_run_that_is_being_stopped_and_that_one_does_not_requeue()
    {
        using Workspace here = Rods.Create();
        // No file can be made where this link leads.
        File.CreateSymbolicLink(here["m.h5.checkpoint"], "rod.dat/nowhere");
        string fdtd = $"{Rods.Fdtd} --checkpoint-interval 0 -o m.h5";
        Assert.Contains("checkpoint-failed", here.Run($"{fdtd} --steps 100 --json").Output);

        File.CreateSymbolicLink(here["n.h5.checkpoint"], "rod.dat/nowhere");
        using Job job = here.StartProgram("sh", "-c", $"exec fibersim {fdtd.Replace("m.h5", "n.h5")} --steps 9000000 2> log");
        job.SignalWhen("USR1", () => File.Exists(here["log"]) && new FileInfo(here["log"]).Length > 0);
        job.Wait().Expect(4);
        Assert.Matches("error: .*checkpoint could not be written.*not requeued", File.ReadAllText(here["log"]));
    }

    [Needs("sh")]
    public void A_full_stdout_is_a_failure_that_leaves_the_output_whole()
    {
        Assert.Contains("stdout could not", _here.RunProgram("sh", "-c", $"fibersim {Quick} -o m.h5 > /dev/full").Expect(4).Log);
        Assert.NotEmpty(_here.Dataset("m.h5", "images"));
    }

    [Needs("bash")]
    public void A_job_beyond_the_limit_of_the_address_space_is_refused() => Assert.Contains("are granted", _here.RunProgram(
        "bash", "-c", "ulimit -v 4194304; fibersim fdtd model.dat --box=-7,-7,-7,7,7,7 --steps 1 -o m.h5").Expect(2).Log);

    [Fact]
    public void An_output_never_replaces_an_input_even_through_a_link()
    {
        File.CreateSymbolicLink(_here["link.h5"], "model.dat");
        _here.Refuses($"{Quick} -o link.h5", "would replace one of the inputs");
        _here.Refuses($"{Quick} -o .", "this is a folder");
    }
}
