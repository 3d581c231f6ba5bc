using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Benchmarks;

internal sealed class TiltFitWorkload : Workload
{
    public override string Name => "analyze-tilt-fit";
    public override string Description => "the tilt fit of a million noisy pixels, in 5 views of 18 rotations";

    public override void Run(Bench bench)
    {
        string input = bench.Input ?? bench["measurement.h5"];
        if (bench.Input is null)
        {
            SyntheticSection.Drawn(
                SyntheticSection.LayoutOf(50, 1000, rotations: 18), seed: 1, isNoisy: true).Write(input, repeats: 20);
        }
        using Hdf5Reader file = Hdf5Reader.Open(input);
        long pixels = new MeasurementFile(file).Layout.Grid.Count;

        Bench.Note($"{pixels / bench.Time("tilt fit", "analyze", input, "-o", "maps.h5").Seconds:F0} pixels a second");
        bench.Environment["DOTNET_EnableAVX512"] = "0";
        Bench.Note($"{pixels / bench.Time("without AVX-512", "analyze", input, "-o", "maps.h5").Seconds:F0} pixels a second");
    }
}

internal sealed class ScatteredLightWorkload : Workload
{
    public override string Name => "analyze-sli";
    public override string Description => "the peaks of a million noisy pixels of 24 azimuths: glass, bundles and crossings";

    public override void Run(Bench bench)
    {
        string input = bench.Input ?? bench["measurement.h5"];
        if (bench.Input is null)
        {
            double[] DirectionsAt(int row, int column) => new double[] { column, column + 70, column + 125 }[..(row % 4)];
            new SyntheticScattering(1000, 1000, DirectionsAt) { IsNoisy = true }.Write(input);
        }
        bench.Time("peaks and directions", "analyze", input, "--modality", "sli", "-o", "maps.h5");
        bench.Environment["DOTNET_EnableAVX512"] = "0";
        bench.Time("without AVX-512", "analyze", input, "--modality", "sli", "-o", "maps.h5");
    }
}

internal sealed class FourierWorkload : Workload
{
    public override string Name => "analyze-large";
    public override string Description => "the Fourier analysis of a planar stack of 4 GB, against reading it";

    public override void Run(Bench bench)
    {
        string input = bench.Input ?? bench["measurement.h5"];
        if (bench.Input is null)
        {
            SyntheticSection.Drawn(
                SyntheticSection.LayoutOf(20, 7500, tilt: 0, rotations: 18), seed: 1, isNoisy: true).Write(input, repeats: 371);
        }
        double gigabytes = new FileInfo(input).Length / 1e9;

        double reading = bench.TimeProgram("reading the file, with dd", "dd", $"if={input}", "of=/dev/null", "bs=1M").Seconds;
        double analysis = bench.Time("Fourier analysis", "analyze", input, "-o", "maps.h5").Seconds;
        Bench.Note($"from the page cache: {gigabytes / analysis:F2} GB/s, {reading / analysis:F2} of the speed of reading");

        // GNU dd can drop a file from the page cache, as if it had never been read.
        const string Uncached = "dd if=\"$0\" iflag=nocache count=0 && exec \"$@\"";
        reading = bench.TimeProgram(
            "reading it from the disk", "sh", "-c", Uncached, input, "dd", $"if={input}", "of=/dev/null", "bs=1M").Seconds;
        analysis = bench.TimeProgram("Fourier analysis from the disk",
            "sh", "-c", Uncached, input, Repository.Executable, "analyze", input, "-o", "maps.h5").Seconds;
        Bench.Note($"from the disk: {gigabytes / analysis:F2} GB/s, {reading / analysis:F2} of the speed of reading");
    }
}

internal sealed class CorrectionsWorkload : Workload
{
    private static readonly string[] All = ["--register", "--subtract-background", "--correct-flicker", "--gain", "auto"];

    public override string Name => "analyze-raw";
    public override string Description =>
        "all corrections of 4 million raw pixels in 5 views of 9 rotations, and of a stack of 4 GB";

    public override void Run(Bench bench)
    {
        var section = new RawSection(Seed: 1, Rows: 2000, Columns: 2000) { Shift = 100, Flicker = 0.01 };
        string input = bench.Input ?? section.Write(bench["raw.h5"]);
        string ideal =
            bench.Input ?? (section with { Shift = 0, Flicker = 0, Background = 0, Saturated = 0 }).Write(bench["ideal.h5"]);
        double plain = bench.Time("tilt fit alone", "analyze", ideal, "-o", "maps.h5").Seconds;
        double corrected = bench.Time("with all corrections", ["analyze", input, "-o", "maps.h5", .. All]).Seconds;
        Bench.Note($"{corrected / plain:F2} times as long");
        if (bench.Input is not null)
            return;
        File.Delete(ideal);
        (section with { Rows = 3340, Columns = 3340, Rotations = 18 }).Write(input);
        bench.Time("4 GB with all corrections", ["analyze", input, "-o", "maps.h5", .. All]);
    }
}
