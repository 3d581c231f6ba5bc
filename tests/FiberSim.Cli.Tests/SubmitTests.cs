namespace FiberSim.Cli.Tests;

public sealed class SubmitTests : IDisposable
{
    private const string Folder = "it's a $(folder)";

    private const string Study = SmallStudy.Whole + """
        [sweep]
        simulate.pixel = [2, 4]

        [slurm]
        time = "10:00"
        cpus = 1

        [slurm.simulate]
        parts = 3
        memory = "1G"

        [slurm.analyze]
        parts = 2

        """;

    private readonly Workspace _here = new();

    public SubmitTests() => _here.Write($"{Folder}/study.toml", Study);

    private static string Submit => $"submit \"{Folder}/study.toml\" -o \"{Folder}/out\"";

    public void Dispose() => _here.Dispose();

    [Needs("shellcheck")]
    public void A_dry_run_writes_clean_scripts_within_the_array_limit_and_submits_nothing()
    {
        UseSbatch("touch called");
        _here.Run($"{Submit} --dry-run --max-array-size 4 --account lab");

        string[] scripts = Directory.GetFiles(_here[$"{Folder}/out/slurm"]);
        _here.RunProgram("shellcheck", scripts).Expect(0);
        Assert.DoesNotContain(_here.Files(), file => file.EndsWith("called", StringComparison.Ordinal));
        string Script(string name) => File.ReadAllText(_here[$"{Folder}/out/slurm/{name}"]);
        Assert.All(["--array=0-3\n", "--mem=1G", "--time=10:00", "--account=lab"],
            option => Assert.Contains($"#SBATCH {option}", Script("simulate-part-1.sbatch")));
        Assert.Contains("#SBATCH --array=0-1\n", Script("simulate-part-2.sbatch"));
        Assert.Contains("#SBATCH --signal=B:USR1@120", Script("solve.sbatch"));
        Assert.Contains("submit simulate-merge \"$simulate_part_1:$simulate_part_2\"", Script("submit.sh"));
    }

    [Needs("bash")]
    public void A_refusal_comes_in_the_words_of_sbatch()
    {
        UseSbatch("echo 'sbatch: error: invalid partition specified: gpu' >&2; exit 1");
        Assert.Contains(
            "generate.sbatch was refused (sbatch: error: invalid partition specified: gpu)", _here.Try(Submit).Expect(2).Log);
    }

    [Needs("bash")]
    public void A_second_submit_waits_for_the_queued_jobs_of_the_first_and_for_no_others()
    {
        UseSbatch("echo \"$@\" >> calls; echo '77;cluster'");
        string FirstCall()
        {
            Assert.StartsWith("generate: 1 task, job 77\n", _here.Run(Submit).Output);
            string calls = _here[$"{Folder}/out/slurm/calls"], first = File.ReadAllLines(calls)[0];
            File.Delete(calls);
            return first;
        }

        Assert.DoesNotContain("--dependency", FirstCall());
        Assert.EndsWith("--dependency=afterany:77 generate.sbatch", FirstCall());
    }

    [Needs("bash")]
    public void The_study_wins_over_the_environment_and_over_an_enclosing_job()
    {
        UseSbatch("echo \"$@ [$SLURM_MEM_PER_NODE$SQUEUE_STATES$PMI_RANK]\" >> calls; echo 77");
        _here.Write("50%/study.toml", SmallStudy.Model + "[solve]\n[submit]\npartition = 'batch'\ntime = '3'\n");
        Directory.CreateDirectory(_here["decoy/50%/slurm"]);
        foreach (string name in (string[])["SLURM_MEM_PER_NODE", "SQUEUE_STATES", "PMI_RANK", "SBATCH_PARTITION"])
            _here.Environment[name] = "150";
        _here.Environment["CDPATH"] = _here["decoy"];
        _here.Run("submit 50%/study.toml -o 50%");

        string solve = File.ReadAllLines(_here["50%/slurm/calls"])[1];
        Assert.All([" --partition=batch ", "/50%%/slurm/logs/solve-%A_%a.log ", "USR1@60 ", " []"],
            part => Assert.Contains(part, solve));
        Assert.Contains("no time to work", _here.Call("submit @50%/study.toml -o @50% --dry-run --checkpoint-lead 200").Log);
    }

    [Needs("bash")]
    public void A_full_queue_is_told_while_sbatch_waits_and_fewer_tasks_fit_it()
    {
        UseSbatch("echo 'sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying' >&2; " +
            "for i in $(seq 300); do grep -q max-tasks ../../log && exec echo 77; sleep 0.1; done; exit 1");
        _here.RunProgram("bash", "-c", "\"$0\" submit ./*/study.toml -o out 2> log", Repository.Executable).Expect(0);

        string packed = _here.Call($"submit \"@{Folder}/study.toml\" -o @out --dry-run --max-tasks 9").Expect(0).Output;
        Assert.InRange(packed.TrimEnd().Split('\n').Sum(line => int.Parse(line.Split(' ')[1], provider: null)), 8, 9);
        Assert.Contains("pixel=2/parts/measurement.0-of-3.h5 pixel=2/parts/measurement.1-of-3.h5",
            File.ReadAllText(_here["out/slurm/simulate-part.sbatch"]));
    }

    [Fact]
    public void A_task_plans_its_own_combination_and_finds_what_another_has_made()
    {
        // The last combination is faulty, which only a plan of all would notice.
        _here.Write("sweep.toml", SmallStudy.Whole + "[sweep]\nsimulate.pixel = [2, 4, -1]\n");
        _here.Call("run @sweep.toml -o @out --only pixel=2/fibers.h5 --only pixel=2/solved.h5").Expect(0);
        Assert.Equal(["pixel=4/measurement.h5"],
            RunTests.Redone(_here.Call("run @sweep.toml -o @out --only pixel=4/measurement.h5").Expect(0)));
    }

    [Needs("sbatch", "$FIBERSIM_TEST_SLURM")]
    public void A_sweep_in_which_one_combination_does_not_converge_ends_as_a_local_run_does()
    {
        _here.Write("sweep.toml", SmallStudy.Whole + "[sweep]\nsolve.max-steps = [1, 5000]\n[slurm.analyze]\nparts = 2\n");
        AwaitAll(JobsOf(_here.Run("submit sweep.toml -o 75%dense --max-tasks 7")).Values);
        _here.Call("run @sweep.toml -o @local").Expect(3);

        _here.Call("compare @75%dense @local").Expect(0);
        Assert.Equal(File.ReadAllText(_here["local/sweep.csv"]), File.ReadAllText(_here["75%dense/sweep.csv"]));
        Assert.Contains("nothing was submitted", _here.Call("submit @sweep.toml -o @75%dense").Output);
    }

    [Needs("sbatch", "$FIBERSIM_TEST_SLURM")]
    public void A_solve_in_tiles_loses_a_task_is_submitted_again_and_gives_the_bits_of_a_local_run()
    {
        _here.Write("tiles.toml", SmallStudy.Model + "[solve]\ntile = 14\n[slurm.solve]\nparts = 2\n");
        _here.Call("submit @tiles.toml -o @tiles --dry-run").Expect(0);
        string script = _here["tiles/slurm/solve-pass-2.sbatch"];
        File.WriteAllText(
            script, File.ReadAllText(script).Replace("\nexec ", "\n((SLURM_ARRAY_TASK_ID == 0)) || kill -9 $$\nexec "));
        AwaitAll([.. _here.RunProgram("bash", "tiles/slurm/submit.sh").Expect(0).Output.Trim().Split('\n')
            .Select(line => line.Split(' ')[1])]);
        Assert.Equal(["obstacles", "pass-1.0-of-2", "pass-1.1-of-2", "pass-2.0-of-2", "plan"],
            Directory.GetFiles(_here["tiles/solved.h5.tiles"]).Select(Path.GetFileName).Order());

        AwaitAll(JobsOf(_here.Run("submit tiles.toml -o tiles")).Values);
        _here.Call("run @tiles.toml -o @local").Expect(0);
        Assert.Equal(_here.Dataset("local/solved.h5", "points"), _here.Dataset("tiles/solved.h5", "points"));
        Assert.False(Directory.Exists(_here["tiles/solved.h5.tiles"]));
    }

    [Needs("sbatch", "mpirun.mpich", "$FIBERSIM_TEST_SLURM")]
    public void Fdtd_on_two_ranks_of_a_batch_job_gives_the_bits_of_a_local_run()
    {
        _here.Write("rod.dat", "-9 0 0 0.4\n9 0 0 0.4\n");
        _here.Write("rod.toml", "input = 'rod.dat'\n[fdtd]\nbox = [-0.5, -0.5, -1, 0.5, 0.5, 1]\nsteps = 300\n");
        AwaitAll(JobsOf(_here.Run("submit rod.toml -o ranks --ranks 2 --launcher mpirun.mpich")).Values);
        _here.Run("run rod.toml -o local");
        _here.Run("compare ranks local");
        Assert.Contains("on each of 2 ranks", File.ReadAllText(_here["ranks/report.html"]));
    }

    [Needs("sbatch", "$FIBERSIM_TEST_SLURM")]
    public void After_a_cancelled_task_a_second_submit_fills_the_gap_and_gives_the_bits_of_a_local_run()
    {
        // The jobs are held, so that the task cannot end before it is cancelled.
        Dictionary<string, string> jobs = JobsOf(_here.Run($"{Submit} --sbatch-option=--hold"));
        _here.RunProgram("scancel", $"{jobs["simulate-part-1"]}_1").Expect(0);
        foreach (string job in jobs.Values)
            _here.RunProgram("scontrol", "release", job);
        AwaitAll(jobs.Values);
        Assert.False(File.Exists(_here[$"{Folder}/out/pixel=2/measurement.h5"]));

        Outcome second = _here.Run(Submit);
        Assert.StartsWith("simulate-part: 1 task,", second.Output);
        AwaitAll(JobsOf(second).Values);

        _here.Run($"run \"{Folder}/study.toml\" -o local");
        _here.Run($"compare \"{Folder}/out\" local");
        string[] LastColumns(string folder) =>
            [.. File.ReadLines(_here[$"{folder}/sweep.csv"]).Select(line => line.Split(',')[^2])];
        Assert.Equal(LastColumns("local"), LastColumns($"{Folder}/out"));
        Assert.Contains("nothing was submitted", _here.Run(Submit).Output);
        Assert.DoesNotContain(_here.Files(), file => file.Contains("/parts/"));
    }

    [Needs("sbatch", "$FIBERSIM_TEST_SLURM")]
    public void The_signal_before_the_time_limit_makes_solve_checkpoint_and_requeue()
    {
        _here.Write(
            "dense.toml", SmallStudy.Model.Replace("count = 12", "count = 1500") + "[solve]\ncheckpoint-interval = 0.01\n");
        Dictionary<string, string> jobs = JobsOf(_here.Run("submit dense.toml -o dense"));
        string solve = $"{jobs["solve"]}_0";
        try
        {
            Await(() => File.Exists(_here["dense/solved.h5.checkpoint"]));
            _here.RunProgram("scancel", "--batch", "--signal=USR1", solve).Expect(0);
            Await(() => _here.RunProgram("scontrol", "show", "job", solve).Output.Contains("Restarts=1"));
            Assert.True(File.Exists(_here["dense/solved.h5.checkpoint"]));
        }
        finally
        {
            _here.RunProgram("scancel", [.. jobs.Values]);
            AwaitAll(jobs.Values);
        }
    }

    private static Dictionary<string, string> JobsOf(Outcome outcome) =>
        outcome.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .ToDictionary(line => line.Split(':')[0], line => line.Split(' ')[^1]);

    private static void Await(Func<bool> condition)
    {
        for (int waits = 0; !condition(); waits++)
        {
            Assert.True(waits < 3000, "SLURM did not get there");
            Thread.Sleep(100);
        }
    }

    private void AwaitAll(IEnumerable<string> jobs) =>
        Await(() => !_here.RunProgram("squeue", "--noheader", "--format=%F").Expect(0).Output.Split('\n').Intersect(jobs).Any());

    /// <summary>Puts stand-ins for SLURM's programs first on the path.</summary>
    private void UseSbatch(string body)
    {
        foreach ((string program, string script) in ((string, string)[])[("sbatch", body),
            ("squeue", "seq 100000"), ("scontrol", "echo MaxArraySize = 100")])
        {
            _here.RunProgram("chmod", "+x", _here.Write($"bin/{program}", $"#!/bin/sh\n{script}\n"));
        }

        _here.Environment["PATH"] = $"{_here["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";
    }
}
