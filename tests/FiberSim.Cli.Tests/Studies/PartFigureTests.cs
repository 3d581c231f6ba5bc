using System.Text.Json.Nodes;
using FiberSim.Core.Formats.Hdf5;

namespace FiberSim.Cli.Tests.Studies;

/// <summary>Merged parts have the results and the stored warnings of the unsplit run. A stage joins by a line.</summary>
public sealed class PartFigureTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("simulate @fibers.h5 --config @study.toml --layer 1,0.03,0,parallel", "fibers-overlap retardance-beyond-90")]
    [InlineData("simulate @arch.dat --box=-8,-8,-2,8,8,2 --voxel 0.1 --pixel 1 --blur 0", "")]
    [InlineData("analyze @measurement.h5 --saturation 7400", "values-left-out")]
    [InlineData("analyze @measurement.h5 --saturation 6400", "pixels-rejected")]
    [InlineData("uncertainty @measurement.h5 --method mcmc --gain 0.5", "excess-noise")]
    public void Merged_parts_say_what_the_unsplit_run_says(string stage, string codes)
    {
        _here.Write("study.toml", SmallStudy.Whole);
        _here.Write("arch.dat", "-1.9 9 0 1\n-0.9 -1.4 0 1\n-0.9 -2.6 0 1\n0 -3.8 0 1\n0.9 -2.6 0 1\n0.9 -1.4 0 1\n1.9 9 0 1\n");
        _here.Call("generate @study.toml -o @fibers.h5").Expect(0);
        _here.Call("simulate @fibers.h5 --config @study.toml -o @measurement.h5").Expect(0);
        Outcome whole = _here.Call($"{stage} --json -o @whole.h5").Expect(0);
        for (int part = 0; part < 3; part++)
            _here.Call($"{stage} --part {part}/3 -o @{part}.h5").Expect(0);
        Outcome merged = _here.Call("merge @2.h5 @0.h5 @1.h5 --json -o @merged.h5").Expect(0);

        Assert.All(codes.Split(' '), code => Assert.Contains(code, whole.Log));
        Assert.Equal(whole.Log, merged.Log);
        Assert.Equal(ResultsOf(whole), ResultsOf(merged));
        Assert.Equal(StoredIn("whole.h5"), StoredIn("merged.h5"));
    }

    private static string ResultsOf(Outcome outcome) => string.Join('\n', JsonNode.Parse(outcome.Output)!["results"]!.AsObject()
        .Where(result => result.Key != "parts").Select(result => $"{result.Key} {result.Value?.ToJsonString()}"));

    private string? StoredIn(string name)
    {
        using Hdf5Reader file = Hdf5Reader.OpenUnchecked(_here[name]);
        return $"{file.Text("warnings")} {string.Join(' ', file.Attributes().Keys.Order())}";
    }
}
