using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Benchmarks;

/// <summary>A case of Hänel et al. 2017, by both methods. Its axes are random, the worst case for bins and for peaks.</summary>
internal abstract class OdfWorkload(int side, int block) : Workload
{
    public override string Description => $"the distributions of {side} × {side} vectors in blocks of {block}, at degree 12";

    public override void Run(Bench bench)
    {
        string maps = bench.Input ?? WriteMaps(bench["maps.h5"]);
        string[] words = ["odf", maps, "--block", $"{block},{block},1", "--degree", "12", "-o", "odf.h5"];
        bench.Time("histogram of 90 × 50 bins", [.. words, "--method", "histogram", "--bins", "90,50"]);
        bench.Time("analytic", words);
        bench.Environment["DOTNET_EnableAVX512"] = "0";
        bench.Time("analytic, without AVX-512", words);
    }

    private string WriteMaps(string path)
    {
        var random = new Random(1);
        float[] Drawn(Func<double, double> angle) =>
            [.. Enumerable.Range(0, side * side).Select(_ => (float)angle(random.NextDouble()))];

        using Hdf5Writer file = Hdf5Writer.Create(path, FileKind.Maps, History.Empty);
        file.Set("pixel_size", 1.3);
        file.Add("direction", Drawn(share => 180 * share), [side, side], Units.Degrees);
        file.Add("inclination", Drawn(share => 180 * double.AsinPi(2 * share - 1)), [side, side], Units.Degrees);
        file.Commit();
        return path;
    }
}

internal sealed class OdfPaperWorkload() : OdfWorkload(180, 4)
{
    public override string Name => "odf-paper";
}

internal sealed class OdfSectionWorkload() : OdfWorkload(3072, 48)
{
    public override string Name => "odf-section";
}

internal sealed class ViewWorkload : Workload
{
    public override string Name => "view-chiasm";
    public override string Description => "the page of the optic chiasm's model, measurement, maps and odf";

    public override void Run(Bench bench)
    {
        bench.Prepare("run", bench.Input ?? Repository.PathOf("samples/optic-chiasm.toml"), "-o", ".");
        Timing timing = bench.Time("view", "view", "solved.h5", "measurement.h5", "maps.h5", "odf.h5", "-o", "page.html");
        Bench.Note(timing.Output.Trim().ReplaceLineEndings(", "));
    }
}
