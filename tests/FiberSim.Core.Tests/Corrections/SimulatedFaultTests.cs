using FiberSim.Core.Corrections;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Tests.Corrections;

public sealed class SimulatedFaultTests : IDisposable
{
    private readonly TemporaryFolder _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void The_corrections_find_the_faults_that_a_simulation_records_whole_or_in_parts()
    {
        var random = new Random(1);
        FiberPoint Point() => new(new Vec3(random.Next(-22, 22), random.Next(-22, 22), 0), 1.5);
        FiberSimFiles.WriteModel(
            _here["fibers.h5"],
                new FiberModel([new Bundle([.. Enumerable.Range(0, 12).Select(_ => new[] { Point(), Point() })])]));
        var stage = new SimulateStage
        {
            Settings = new()
            {
                Tissue = new()
                {
                    Box = new Box(new Vec3(-36, -32, -1.5), new Vec3(36, 32, 1.5)),
                    VoxelSize = 0.5,
                    Layers = [new Layer(1, -0.02, 150, LayerAxis.Parallel)],
                },
                PixelSize = 1,
                NoiseGain = 0.12,
            },
            Faults = new()
            {
                Foreshortens = true,
                ViewShift = 4,
                OpticsRetardation = 0.04,
                LampFlicker = 0.01,
                Saturation = 6900
            },
        };
        stage.Run(_here["fibers.h5"], _here["raw.h5"]);
        string[] parts = [_here["0.h5"], _here["1.h5"], _here["2.h5"]];
        foreach ((int index, string part) in parts.Index())
            stage.Run(new StageJob([_here["fibers.h5"]], part) { Part = (index, parts.Length) });
        new MergeStage().Run(new StageJob(parts, _here["merged.h5"]));
        Assert.True(new Comparison().Run(_here["merged.h5"], _here["raw.h5"]).Agrees);

        new AnalyzeStage { Corrections = new() { Registers = true, SubtractsBackground = true, CorrectsFlicker = true } }
            .Run(_here["raw.h5"], _here["maps.h5"]);
        using Hdf5Reader raw = Hdf5Reader.Open(_here["raw.h5"]), maps = Hdf5Reader.Open(_here["maps.h5"]);
        FoundCorrections found = CorrectionsFile.Read(maps)!;
        ProjectiveMap[] truth =
            [.. raw.Array("faults/maps").ReadAll<double>().Chunk(9).Select(matrix => new ProjectiveMap(matrix))];
        Assert.Equal(double.CosPi(8.0 / 180), truth[1].Matrix[0], 1e-3);
        Assert.All(
            truth, (map, view) => Assert.InRange(map.Then(found.Registration![view].Map.Inverse()).Reach(50, 50), 0, 0.15));
        Assert.Equal(0.04, found.Background!.MeanRetardation(0), 0.005);
        Assert.Equal(0.12, found.Noise!.Gain, 0.015);
        Assert.Equal(6900, raw.Array("images").ReadAll<float>().Max());
    }
}
