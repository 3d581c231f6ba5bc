using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Benchmarks;

/// <summary>A million noisy pixels in 5 views of 18 rotations.</summary>
internal abstract class UncertaintyWorkload : Workload
{
    protected static void Time(Bench bench, string label, string input, params string[] options)
    {
        using Hdf5Reader file = Hdf5Reader.Open(input);
        long pixels = new MeasurementFile(file).Layout.Grid.Count;
        Bench.Note(
            $"{pixels / bench.Time(label, ["uncertainty", input, "-o", "maps.h5", .. options]).Seconds:F0} pixels a second");
    }

    /// <summary>Fibers from the prior, weak and steep ones among them; or, with a trel of 0, bare glass.</summary>
    protected static string Measurement(Bench bench, double mostTrel)
    {
        const double Transmittance = 13_000;
        var random = new Random(1);
        SyntheticSection.Of(
            SyntheticSection.LayoutOf(50, 1000, rotations: 18),
            _ => PixelFiber.Draw(random) with { Trel = mostTrel * random.NextDouble(), Transmittance = Transmittance },
            random).Write(bench["measurement.h5"], repeats: 20);
        return bench["measurement.h5"];
    }
}

internal sealed class McmcWorkload : UncertaintyWorkload
{
    public override string Name => "uncertainty-mcmc";
    public override string Description =>
        "the credible intervals of a million pixels by MCMC, in tissue and in bare glass, which is the hardest";

    public override void Run(Bench bench)
    {
        Time(bench, "tissue", bench.Input ?? Measurement(bench, mostTrel: 1), "--method", "mcmc");
        if (bench.Input is null)
            Time(bench, "glass", Measurement(bench, mostTrel: 0), "--method", "mcmc");
    }
}

internal sealed class GamWorkload : UncertaintyWorkload
{
    public override string Name => "uncertainty-gam";
    public override string Description =>
        "the credible intervals of a million pixels by the GAM, with its training and its check";

    public override void Run(Bench bench)
    {
        string input = bench.Input ?? Measurement(bench, mostTrel: 1);
        Time(bench, "extended model", input);
        Time(bench, "the paper's model", input, "--gam-model", "paper");
        bench.Time("the analysis alone", "analyze", input, "-o", "maps.h5");
    }
}
