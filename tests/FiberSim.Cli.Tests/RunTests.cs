using System.Text.Json.Nodes;

namespace FiberSim.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    internal static string[] Redone(Outcome outcome) =>
        [.. outcome.Output.Split('\n').Where(line => line is [not ' ', ..] && !line.Contains("skipped"))
            .Select(line => line.Split(' ')[0])];

    [Fact]
    public void A_study_gives_what_its_commands_give_and_a_report_in_which_text_stays_text()
    {
        _here.Write("study.toml", "title = '<script>alert(1)</script>'\nseed = 4\n" + SmallStudy.Whole);
        _here.Run("run study.toml -o all");
        _here.Run("generate study.toml -o one/fibers.h5");
        _here.Run("solve one/fibers.h5 --config study.toml -o one/solved.h5");
        _here.Run("simulate one/solved.h5 --config study.toml -o one/measurement.h5");
        _here.Run("analyze one/measurement.h5 --config study.toml -o one/maps.h5");

        _here.Run("compare all one");
        JsonArray history = JsonNode.Parse(_here.Run("info all/maps.h5 --json").Output)!["history"]!.AsArray();
        Assert.Equal(["generate", "solve", "simulate", "analyze"], history.Select(entry => (string?)entry!["stage"]));
        Assert.Equal((0.25, 525, 4), ((double)history[2]!["settings"]!["voxel"]!,
            (int)history[2]!["settings"]!["wavelength"]!, (int)history[2]!["settings"]!["seed"]!));
        string report = File.ReadAllText(_here["all/report.html"]);
        Assert.DoesNotContain("<script", report);
        Assert.All(["&lt;script&gt;", "alt=\"analyze: fom\"", "alt=\"simulate: image\"", "<summary>solve", "href=\"view.html\""],
            part => Assert.Contains(part, report));
    }

    [Fact]
    public void Only_what_follows_a_change_is_redone()
    {
        _here.Write("study.toml", SmallStudy.Whole);
        _here.Run("run study.toml -o out");
        Assert.Empty(Redone(_here.Run($"run {_here["study.toml"]} -o out --threads 1")));

        _here.Write("study.toml", "# A comment changes nothing.\n" + SmallStudy.Whole.Replace("rotations = 9", "rotations = 6"));
        Assert.Equal(["measurement.h5", "maps.h5", "fom.png"], Redone(_here.Run("run study.toml -o out")).Take(3));

        File.Delete(_here["out/solved.h5"]);
        File.AppendAllText(_here["out/fom.png"], "changed");
        _here.Write("out/.fibersim/maps.h5.json", "{ \"figures\": 3");
        Assert.Equal(["solved.h5", "maps.h5", "fom.png"], Redone(_here.Run("run study.toml -o out")));
    }

    [Fact]
    public void A_study_may_start_from_a_file_whose_contents_then_count()
    {
        _here.Write("data/model.dat", "-9 0 0 2\n9 0 0 2\n");
        _here.Write("data/study.toml", "input = 'model.dat'\n" + SmallStudy.Stages.Replace("[solve]", ""));
        Assert.Equal("measurement.h5", Redone(_here.Run("run data/study.toml -o out"))[0]);
        _here.Write("data/model.dat", "-9 0 0 3\n9 0 0 3\n");
        Assert.Equal("measurement.h5", Redone(_here.Run("run data/study.toml -o out"))[0]);
    }

    [Fact]
    public void A_stage_that_does_not_converge_ends_the_study_with_a_report()
    {
        _here.Write("study.toml", SmallStudy.Whole.Replace("[solve]", "[solve]\nmax-steps = 1"));
        _here.Try("run study.toml -o out").Expect(3);
        Assert.False(File.Exists(_here["out/measurement.h5"]));
        Assert.Contains("not converged", File.ReadAllText(_here["out/report.html"]));

        _here.Write("study.toml", SmallStudy.Model + "[solve]");
        Assert.Contains("resuming from", _here.Run("run study.toml -o out").Log);
    }

    [Theory]
    [InlineData("voxel = 0.25", "voxle = 0.25", "study.toml:21: [simulate] has no key 'voxle'; did you mean 'voxel'?")]
    [InlineData("voxel = 0.25", "voxel = 0,25", "study.toml:21:", "decimal point")]
    [InlineData("voxel = 0.25", "voxel = nan", "study.toml:21: voxel:", "a number above 0")]
    [InlineData("[analyze]", "[analyse]", "study.toml:27:", "did you mean 'analyze'?")]
    [InlineData("[analyze]", "[slurm]\npartition = \"a b\"", "study.toml:28: partition")]
    [InlineData("[analyze]", "[sweep]\nsimulate.pixle = [1, 2]", "study.toml:28:", "did you mean 'pixel'?")]
    [InlineData("[analyze]", "[sweep]\nbundle.down.radius = [1, 2]", "study.toml:28:", "'down'")]
    [InlineData("[analyze]", "[sweep]\nbundle.up.radius = [1, -2]", "study.toml:28: radius")]
    public void A_mistake_anywhere_in_the_study_is_found_before_any_stage_runs(
        string right, string wrong, params string[] message)
    {
        _here.Write("study.toml", SmallStudy.Whole.Replace(right, wrong));
        _here.Refuses("run study.toml -o out", message);
    }
}
