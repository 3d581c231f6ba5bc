using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Benchmarks;

internal sealed class SimulateWorkload : Workload
{
    public static readonly string[] Myelin = ["--layer", "0.75,0,0,none", "--layer", "1,0.004,10,radial"];

    public override string Name => "simulate";
    public override string Description => "a solved block of 1000 crossing fibers: (60 µm)³ at 0.125 µm, 5 views, 18 rotations";

    public override void Run(Bench bench)
    {
        string model = bench.Input ?? Solved(bench);
        string[] words =
            ["simulate", model, .. Myelin, "--box=-30,-30,-30,30,30,30", "--pixel", "1.25", "-o", "measurement.h5", "--voxel"];

        Timing jones = bench.Time("Jones", [.. words, "0.125"]);
        Timing mueller = bench.Time("Müller, imperfect filters, depolarising", [.. words, "0.125",
            "--polarizer-leak", "0.01", "--retarder-phase", "88", "--depolarization", "0,5", "--mueller-matrix"]);
        Bench.Note($"Müller takes {mueller.Seconds / jones.Seconds:F2} times as long");
        Timing fine = bench.Time("Jones at 0.0625 µm, with 8 times the voxels", [.. words, "0.0625"]);
        Bench.Note($"{7 * Math.Pow(480, 3) / (fine.Seconds - jones.Seconds) / 1e6:F0} million further voxels a second");
        bench.Time("voxelize (30 µm)³",
            ["voxelize", model, .. Myelin, "--box=-15,-15,-15,15,15,15", "--voxel", "0.125", "-o", "tissue.h5"]);
        bench.Time("simulate from that volume", "simulate", "tissue.h5", "--pixel", "1.25", "-o", "measurement.h5");
        bench.Environment["DOTNET_EnableAVX512"] = "0";
        bench.Time("Jones without AVX-512", [.. words, "0.125"]);
    }

    public static string Solved(Bench bench)
    {
        string study = Repository.PathOf("samples/block-2.toml");
        bench.Prepare("generate", study, "-o", "fibers.h5");
        bench.Prepare("solve", "fibers.h5", "--config", study, "-o", "solved.h5");
        return "solved.h5";
    }
}

internal sealed class SimulateSectionWorkload : Workload
{
    private const double Radius = 0.8, Spacing = 1.8, SegmentLength = 4, Reach = 510, Depth = 32;

    public override string Name => "simulate-section";
    public override string Description => "a section of 1 mm × 1 mm × 60 µm full of fibers at 0.25 µm, and a quarter of it";

    public override void Run(Bench bench)
    {
        string model = bench.Input ?? Weave(bench);
        foreach ((string label, int half) in new[] { ("a quarter", 250), ("the whole: 3.84 billion voxels", 500) })
        {
            Timing timing = bench.Time(label, ["simulate", model, .. SimulateWorkload.Myelin,
                $"--box=-{half},-{half},-30,{half},{half},30", "--voxel", "0.25", "--instrument", "microscope", "-o",
                    "measurement.h5"]);
            Bench.Note($"{Math.Pow(8 * half, 2) * 240 / timing.Seconds / 1e6:F0} million voxels a second");
        }
        Bench.Note($"the model alone has {new FileInfo(bench[model]).Length / 1e6:F0} MB");
    }

    /// <summary>Sheets of wavering fibers, by turns along x and y, which fill 62 % of the section without touching.</summary>
    private static string Weave(Bench bench)
    {
        var random = new Random(0);
        static IEnumerable<double> Steps(double reach, double step) =>
            Enumerable.Range(0, (int)(2 * reach / step) + 1).Select(i => i * step - reach);
        double Waver() => (random.NextDouble() - 0.5) * (Spacing - 2 * Radius);

        FiberPoint[] Fiber(bool isAlongX, double across, double z) =>
            [.. Steps(Reach, SegmentLength).Select(along => new FiberPoint(
            isAlongX ? new Vec3(along, across + Waver(), z + Waver()) : new Vec3(across + Waver(), along, z + Waver()), Radius))];

        FiberPoint[][] fibers = [.. Steps(Depth, Spacing)
            .SelectMany((z, sheet) => Steps(Reach, Spacing).Select(across => Fiber(sheet % 2 == 0, across, z)))];
        FibersFile.Write(bench["section.h5"], new FiberModel([new Bundle(fibers)]), History.Empty);
        return "section.h5";
    }
}

internal sealed class WaveWorkload : Workload
{
    public override string Name => "simulate-wave";
    public override string Description => "waves through a solved block of 1000 crossing fibers: 64 × 64 × 60 µm³ at 0.125 µm";

    public override void Run(Bench bench)
    {
        string[] words = ["simulate", bench.Input ?? SimulateWorkload.Solved(bench), .. SimulateWorkload.Myelin,
            "--calculus", "wave", "--box=-32,-32,-30,32,32,30", "--voxel", "0.125", "-o", "measurement.h5"];
        string[] periodic = [.. words, "--sides", "periodic"];

        Timing one = bench.Time("one view, periodic", [.. periodic, "--tilt", "0"]);
        Bench.Note($"{512.0 * 512 * 480 / one.Seconds / 1e6:F0} million voxels a second");
        bench.Time("five views", [.. periodic, "--pixel", "1.33"]);
        bench.Time("scattered light, 24 azimuths", [.. periodic, "--instrument", "sli"]);
        bench.Time("one view, open sides", [.. words, "--tilt", "0", "--pixel", "1.33"]);
        bench.Environment["DOTNET_EnableAVX512"] = "0";
        bench.Time("one view, periodic, without AVX-512", [.. periodic, "--tilt", "0"]);
    }
}
