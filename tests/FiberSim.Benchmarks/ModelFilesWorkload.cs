namespace FiberSim.Benchmarks;

internal sealed class ModelFilesWorkload : Workload
{
    public override string Name => "model-files";
    public override string Description => "generating, converting, describing and drawing a block of two populations";

    public override void Run(Bench bench)
    {
        string model = bench.Input ?? "block.h5";
        bench.Time("generate", "generate", Repository.PathOf("samples/block-2.toml"), "-o", "block.h5");
        bench.Time("convert .h5 to .h5", "convert", model, "-o", "copy.h5");
        foreach (string extension in new[] { "dat", "csv", "trk" })
        {
            bench.Time($"convert to .{extension}", "convert", model, "-o", $"copy.{extension}");
            bench.Time($"convert from .{extension}", "convert", $"copy.{extension}", "-o", "copy.h5");
        }
        bench.Time("info", "info", model);
        bench.Time("render", "render", model, "-o", "tubes.png");
    }
}
