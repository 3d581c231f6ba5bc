namespace FiberSim.Benchmarks;

/// <summary>The test volumes of Matuschke et al. 2019, section 3.5, in any size and with any radii.</summary>
internal static class Blocks
{
    public static readonly string[] Limits = ["--segment-length", "2", "--min-bend-radius", "1.6"];

    private static readonly string[] Axes = ["direction = 0", "direction = 90", "inclination = 90"];

    /// <summary>Generates a cube of jittered fibers, and gives the file's name.</summary>
    /// <param name="bench">Where.</param>
    /// <param name="populations">The number of perpendicular axes that share the fibers.</param>
    /// <param name="edge">The edge of the cube in µm.</param>
    /// <param name="kinds">The number of fibers of each kind, and the keys that give their radii.</param>
    public static string Generate(Bench bench, int populations, double edge, params (int Count, string Radii)[] kinds)
    {
        double half = edge / 2;
        string Table(string axis, (int Count, string Radii) kind) => FormattableString.Invariant($"""
            [[bundle]]
            shape = "box"
            box = [{-half}, {-half}, {-half}, {half}, {half}, {half}]
            {axis}
            count = {kind.Count / populations}
            {kind.Radii}
            segment-length = 2
            jitter = 0.5

            """);
        bench.Write("block.toml", string.Concat(Axes[..populations].SelectMany(axis => kinds.Select(kind => Table(axis, kind)))));
        bench.Prepare("generate", "block.toml", "-o", "block.h5");
        return "block.h5";
    }

    public static Timing Solve(Bench bench, string label, string input, params string[] options)
    {
        Timing timing = bench.Time(label, ["solve", input, "-o", "solved.h5", .. options]);
        double points = timing.Figure("points"), steps = Math.Max(1, timing.Figure("steps"));
        Bench.Note($"{points} points, {steps} steps, volume fraction {timing.Figure("volume fraction"):F3}; for each point " +
            $"{1e9 * timing.Seconds / points / steps:F0} ns a step and {1e6 * timing.PeakMegabytes / points:F0} B");
        return timing;
    }
}

internal sealed class SolveBlocksWorkload : Workload
{
    public override string Name => "solve-blocks";
    public override string Description => "the paper's blocks: 1000 fibers of radius 0.8 µm in one, two and three populations";

    public override void Run(Bench bench)
    {
        if (bench.Input is { } input)
            Blocks.Solve(bench, Path.GetFileName(input), input, Blocks.Limits);
        for (int populations = 1; populations <= 3 && bench.Input is null; populations++)
        {
            string block = Blocks.Generate(bench, populations, 52, (1000, "radius = 0.8"));
            Blocks.Solve(bench, $"block-{populations}", block, Blocks.Limits);
        }
    }
}

internal sealed class SolveLargeWorkload : Workload
{
    public override string Name => "solve-large";
    public override string Description => "the paper's (100 µm)³ of two populations, with the same surroundings as its blocks";

    public override void Run(Bench bench) => Blocks.Solve(bench, "7100 fibers of radius 1 µm in (173 µm)³",
        bench.Input ?? Blocks.Generate(bench, 2, 173, (7100, "radius = 1")),
        "--segment-length", "2", "--central-box=-50,-50,-50,50,50,50");
}

internal sealed class SolveSectionWorkload : Workload
{
    public override string Name => "solve-section";
    public override string Description => "1 mm² of two interwoven populations in tiles, and then a box of 100 µm from it";

    public override void Run(Bench bench)
    {
        static string Population(string angles) => $"""
            [[bundle]]
            shape = "box"
            box = [-500, -500, -30, 500, 500, 30]
            {angles}
            volume-fraction = 0.3
            radius = 0.8
            radius-distribution = "gamma"
            radius-deviation = 0.15

            """;

        bench.Write("section.toml", Population("direction = 20") + Population("direction = 100\ninclination = 20"));
        bench.Prepare("generate", "section.toml", "-o", "section.h5");
        Timing solve = bench.Time("solve", ["solve", bench.Input ?? "section.h5", "-o", "solved.h5", .. Blocks.Limits]);
        Bench.Note($"{solve.Figure("points")} points, volume fraction {solve.Figure("volume fraction"):F3}, deflection " +
            $"{solve.Figure("mean deflection"):F1}°; {1e6 * solve.Seconds / solve.Figure("points"):F1} µs for each point");
        bench.Time("simulate a box", "simulate", "solved.h5", "--box=-50,-50,-30,50,50,30", "--voxel", "0.25", "--pixel", "1.33",
            "-o", "box.h5");
        bench.Time("info of a box", "info", "solved.h5", "--box=-50,-50,-30,50,50,30");
    }
}

internal sealed class SolveScalingWorkload : Workload
{
    public override string Name => "solve-scaling";
    public override string Description => "the time of a step and the memory at 1, 3 and 10 times the blocks' size";

    public override void Run(Bench bench)
    {
        foreach (int times in (int[])[1, 3, 10])
        {
            double edge = 52 * Math.Cbrt(times);
            int Count(int inBlock) => (int)Math.Round(inBlock * Math.Cbrt(times * times));
            Blocks.Solve(bench, $"{times} ×, radius 0.8 µm",
                Blocks.Generate(bench, 2, edge, (Count(1000), "radius = 0.8")), Blocks.Limits);
            Blocks.Solve(bench, $"{times} ×, radii 0.1 to 5 µm", Blocks.Generate(bench, 2, edge, (Count(500), "radius = 0.1"),
                (Count(350), "radius = 0.4"), (Count(140), "radius = 1.3"), (Count(10), "radius = 5")), Blocks.Limits);
        }
    }
}

internal sealed class SolvePackingWorkload : Workload
{
    public override string Name => "solve-packing";
    public override string Description => "one population with gamma-distributed radii to 80 %, and two populations to 72 %";

    public override void Run(Bench bench)
    {
        const string Gamma = "radius = 0.74\nradius-distribution = \"gamma\"\nradius-deviation = 0.3";
        Blocks.Solve(bench, "one population",
            Blocks.Generate(bench, 1, 52, (1000, Gamma)), [.. Blocks.Limits, "--pack-to", "0.8"]);
        Blocks.Solve(bench, "two populations",
            Blocks.Generate(bench, 2, 52, (1000, "radius = 0.8")), [.. Blocks.Limits, "--pack-to", "0.72"]);
    }
}
