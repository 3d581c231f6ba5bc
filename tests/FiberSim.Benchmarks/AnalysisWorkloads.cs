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
