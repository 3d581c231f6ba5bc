namespace FiberSim.Cli.Tests;

public sealed class MergeTests : IDisposable
{
    private const string Simulate = "simulate fibers.h5 --config study.toml";

    private readonly Workspace _here = new();

    public MergeTests()
    {
        _here.Write("study.toml", SmallStudy.Whole);
        _here.Run("generate study.toml -o fibers.h5");
    }

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData(Simulate)]
    [InlineData("analyze measurement.h5")]
    public void The_tasks_of_an_array_merge_into_the_bits_of_the_unsplit_run(string stage)
    {
        _here.Run($"{Simulate} -o measurement.h5");
        _here.Run($"{stage} -o whole.h5");
        (_here.Environment["SLURM_ARRAY_TASK_MIN"], _here.Environment["SLURM_ARRAY_TASK_COUNT"]) = ("1", "3");
        foreach (string task in (string[])["1", "2", "3"])
        {
            _here.Environment["SLURM_ARRAY_TASK_ID"] = task;
            _here.Run($"{stage} --part slurm -o {task}.h5");
        }
        _here.Run("merge 3.h5 1.h5 2.h5 -o merged.h5");

        Assert.DoesNotContain("difference", _here.Run("compare merged.h5 whole.h5").Output);
        string Contents(string file) => _here.Run($"info {file}").Output.Split("history:")[0];
        Assert.Equal(Contents("whole.h5").Split('\n').Order(), Contents("merged.h5").Split('\n').Order());
    }

    [Fact]
    public void Missing_doubled_and_foreign_parts_are_named()
    {
        _here.Run($"{Simulate} --part 0/3 -o a.h5");
        _here.Run($"{Simulate} --part 1/3 -o b.h5");
        _here.Run($"{Simulate} --part 2/3 --seed 1 -o c.h5");
        File.Copy(_here["b.h5"], _here["b2.h5"]);
        _here.Refuses(
            "merge a.h5 b.h5 b2.h5 c.h5 -o m.h5", "missing: part 2/3", "doubled: part 1/3 in b.h5, b2.h5", "foreign", "c.h5");
        _here.Refuses("merge a.h5 fibers.h5 -o m.h5", "fibers.h5: this is no part");
        _here.Refuses($"{Simulate} --part 0/11 -o m.h5", "only 10 rows");
        _here.Refuses($"{Simulate} --part slurm -o m.h5", "SLURM_ARRAY_TASK_ID");
    }
}
