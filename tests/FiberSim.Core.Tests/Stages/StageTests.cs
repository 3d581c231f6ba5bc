using FiberSim.Core.Analysis;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Tests.Stages;

/// <summary>The stages as a library user calls them.</summary>
public sealed class StageTests : IDisposable
{
    private static readonly FiberModel Overlapping = new([new Bundle(
        [.. Enumerable.Range(0, 6)
            .Select(i => new FiberPoint[] { new(new Vec3(-9, i - 3, 0), 1), new(new Vec3(9, i - 3, 0), 1) })])]);

    private static readonly SimulateStage Simulate = new()
    {
        Settings =
            new() { Tissue = new() { Box = new Box(Vec3.All(-2), Vec3.All(2)), VoxelSize = 0.25 }, PixelSize = 1, NoiseGain = 3 },
    };

    private readonly TemporaryFolder _here = new();

    public StageTests() => FiberSimFiles.WriteModel(_here["fibers.h5"], Overlapping);

    public static TheoryData<string, Action> OutOfRange => new()
    {
        { "threads", () => _ = new RunContext { Threads = -1 } },
        { "max-trel", () => new AnalyzeStage { Settings = new() { MaxTrel = double.PositiveInfinity } }.Check() },
        { "max-trel",
            () => Analyzer.Analyze(OnePixel, new float[3], new AnalysisSettings { MaxTrel = double.PositiveInfinity }) },
        { "gain", () => UncertaintyEstimator.Estimate(OnePixel, new float[3], null, new AnalysisSettings { Gain = -1 }) },
        { "max-steps", () => CollisionSolver.Solve(Overlapping, new SolverSettings { MaxSteps = -1 }) },
        { "g-ratio", () => Polarimeter.Simulate(Overlapping, new() { Tissue = new() { Myelin = new() { GRatio = 1.5 } } }) },
        { "peak-threshold", () => new OdfStage { Settings = new() { PeakThreshold = double.NaN } }.Check() },
        { "jitter", () => ModelGenerator.Generate(new([new BundleDesign(new ImportedShape(Overlapping)) { Jitter = -1 }])) },
        { "part", () => new SolveStage().Run(new StageJob(["a.h5"], "b.h5") { Part = (0, 2) }) },
    };

    private static MeasurementLayout OnePixel => new(new PixelGrid(1, 1, 1), View.Standard(0), [0, 60, 120]);

    public void Dispose() => _here.Dispose();

    [Theory]
    [MemberData(nameof(OutOfRange), DisableDiscoveryEnumeration = true)]
    public void A_setting_out_of_range_is_refused_by_its_name(string setting, Action use) =>
        Assert.Equal(setting, Assert.Throws<InputException>(use).Setting);

    [Fact]
    public void Parts_merge_into_the_whole_with_their_warnings()
    {
        StageResult whole = Simulate.Run(_here["fibers.h5"], _here["whole.h5"]);
        string[] parts = [_here["0.h5"], _here["1.h5"]];
        foreach ((int index, string part) in parts.Index())
            Simulate.Run(new StageJob([_here["fibers.h5"]], part) { Part = (index, parts.Length) });
        new MergeStage().Run(new StageJob(parts, _here["merged.h5"]));

        Assert.True(new Comparison().Run(_here["merged.h5"], _here["whole.h5"]).Agrees);
        Assert.Contains(whole.Warnings, warning => warning is { Stage: "simulate", Code: "fibers-overlap" });
        Assert.Contains(new FileDescription(_here["merged.h5"]).Warnings, warning => warning.Code == "fibers-overlap");
    }

    [Fact]
    public void A_strict_job_leaves_no_output_but_one_that_gives_up_keeps_its_state_and_resumes()
    {
        Assert.Equal("strict", Assert.Throws<InputException>(
            () => Simulate.Run(new StageJob([_here["fibers.h5"]], _here["m.h5"]) { IsStrict = true })).Setting);
        Assert.False(File.Exists(_here["m.h5"]));

        var job = new StageJob([_here["fibers.h5"]], _here["solved.h5"]) { IsStrict = true, Resumes = true };
        Assert.False(new SolveStage { Settings = new() { MaxSteps = 1 } }.Run(job).IsConverged);
        Assert.True(File.Exists(StageJob.CheckpointOf(_here["solved.h5"])));
        Assert.Equal(0, new SolveStage().Run(job).Results.Single(result => result.Key == "collisions").Number);
        Assert.Empty(new FileDescription(_here["solved.h5"]).Warnings);
    }
}
