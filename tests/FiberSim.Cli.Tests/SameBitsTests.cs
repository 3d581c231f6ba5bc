using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;

namespace FiberSim.Cli.Tests;

/// <summary>Every stage gives the same bits on AVX2 as on AVX-512.</summary>
public sealed class SameBitsTests
{
    private const string Camera = "--box=-5,-5,-2,5,5,2 --voxel 0.1 --pixel 0.7";

    /// <summary>Each ends in its output, and reads those before it. A new stage or kernel joins by a line.</summary>
    private static readonly string[] Commands =
    [
        "generate @study.toml -o @fibers.h5",
        "solve @fibers.h5 --pack-to 0.3 --max-steps 300 -o @solved.h5",
        "voxelize @solved.h5 --box=-3,-3,-1,3,3,1 --voxel 0.1 -o @tissue.h5",
        $"simulate @solved.h5 {Camera} --noise-gain 3 -o @measurement.h5",
        "simulate @solved.h5 --calculus wave --box=-2,-2,-1,2,2,1 --sides periodic --tilt 0 -o @diffracted.h5",
        "fdtd @solved.h5 --box=-0.4,-0.4,-0.5,0.4,0.4,0.5 --cell 0.035 --steps 200 -o @waves.h5",
        "uncertainty @measurement.h5 --training-size 40 -o @maps.h5",
        "odf @maps.h5 --block 7,7,1 --peaks 2 -o @odf.h5",
    ];

    /// <summary>On a processor without AVX-512, both runs take the same path, and only show that results repeat.</summary>
    [Fact]
    public void A_process_without_avx_512_gives_the_bits_and_the_figures_of_this_one()
    {
        using Workspace wide = new(), narrow = new();
        narrow.Environment["DOTNET_EnableAVX512"] = "0";
        Array.ForEach([wide, narrow], here => here.Write("study.toml", SmallStudy.Model));
        foreach (string command in Commands)
        {
            Outcome own = wide.Call($"{command} --json"), other = narrow.Try($"{command.Replace("@", "")} --json");
            Assert.True(own.ExitCode is 0 or 3, own.Log);
            Assert.Equal(FiguresOf(own), FiguresOf(other.Expect(own.ExitCode)));
            string output = command.Split('@')[^1];
            Outcome comparison = wide.Call($"compare @{output} \"{narrow[output]}\"");
            Assert.True(comparison.ExitCode == 0, $"{command}, AVX-512 {Vector512.IsHardwareAccelerated}:\n{comparison.Output}");
        }
    }

    private static string[] FiguresOf(Outcome outcome) =>
        [.. JsonNode.Parse(outcome.Output)!["results"]!.AsObject()
            .Where(result => result.Key is not ("speed" or "estimated_time" or "memory"))
            .Select(result => $"{result.Key} {result.Value?.ToJsonString()}")];
}
