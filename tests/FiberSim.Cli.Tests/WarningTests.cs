using System.Text.Json.Nodes;

namespace FiberSim.Cli.Tests;

/// <summary>Results and warnings as data: <c>--json</c>, <c>--strict</c>, and warnings that travel with the files.</summary>
public sealed class WarningTests : IDisposable
{
    /// <summary>One fiber that retards by more than a quarter wave.</summary>
    private const string Thick = """
        [[bundle]]
        shape = "fiber"
        points = [[-20, 0, 0], [20, 0, 0]]
        radius = 10

        [simulate]
        box = [-2, -2, -10, 2, 2, 10]
        voxel = 1
        layer = ["1,-0.01,0,parallel"]

        [analyze]

        """;

    private const string Code = "retardance-beyond-90";

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void A_warning_is_in_the_json_and_in_all_later_files_and_ends_a_strict_stage()
    {
        _here.Write("thick.toml", Thick);
        _here.Run("generate thick.toml -o fibers.h5 --strict");
        _here.Refuses("simulate fibers.h5 --config thick.toml -o m.h5 --strict", "--strict", Code);

        JsonNode simulated = Parse(_here.Run("simulate fibers.h5 --config thick.toml -o m.h5 --json"));
        Assert.Equal("""["m.h5"]""", simulated["outputs"]!.ToJsonString());
        Assert.Equal("[-2,-2,-10,2,2,10]", simulated["results"]!["box"]!.ToJsonString());
        Assert.Equal([Code], CodesIn(simulated));

        JsonNode analyzed = Parse(_here.Run("analyze m.h5 -o maps.h5 --json"));
        Assert.Equal(_here.Dataset("maps.h5", "retardation").Average(), (double)analyzed["results"]!["mean_retardation"]!, 1e-6);
        Assert.DoesNotContain(Code, CodesIn(analyzed));
        Assert.Contains(Code, CodesIn(Parse(_here.Run("info maps.h5 --json"))));
    }

    [Fact]
    public void A_study_repeats_a_skipped_stages_warning_and_shows_it_in_the_reports_and_the_table()
    {
        _here.Write("thick.toml", Thick + "[sweep]\nsimulate.intensity = [26000]");
        _here.Run("run thick.toml -o out");
        Assert.All(["out/report.html", "out/intensity=26000/report.html", "out/sweep.csv"],
            file => Assert.Contains("ambiguous", File.ReadAllText(_here[file])));

        Outcome again = _here.Run("run thick.toml -o out --json");
        Assert.Contains("warning: the retardance passes", again.Log);
        Assert.Contains(Code, CodesIn(Parse(again)));
        Assert.Equal(1, (int)Parse(again)["results"]!["intensity=26000/fibers.h5"]!["fibers"]!);
        _here.Refuses("run thick.toml -o out --strict", "--strict", Code);
    }

    [Fact]
    public void Bad_input_names_its_setting_in_the_json()
    {
        JsonNode error = Parse(_here.Try("analyze m.h5 -o maps.h5 --max-trel 0 --json").Expect(2))["error"]!;
        Assert.Equal("max-trel", (string?)error["setting"]);
        Assert.StartsWith("--max-trel: '0' does not fit", (string?)error["message"]);
        Assert.Contains("--voxel", $"{Parse(_here.Try("simulate f.h5 -o m.h5 --voxel abc --json").Expect(2))["error"]}");
    }

    private static JsonNode Parse(Outcome outcome) => JsonNode.Parse(outcome.Output)!;

    private static string[] CodesIn(JsonNode json) =>
        [.. json["warnings"]!.AsArray().Select(warning => (string)warning!["code"]!)];
}
