namespace FiberSim.Benchmarks;

internal sealed class StartUpWorkload : Workload
{
    public override string Name => "start-up";
    public override string Description => "the help, and the smallest command that opens a file";

    public override void Run(Bench bench)
    {
        bench.Time("--help", "--help");
        bench.Time("simulate --help", "simulate", "--help");
        bench.Time("info", "info", bench.Input ?? Repository.PathOf("tests/fixtures/format-1/maps.h5"));
    }
}
