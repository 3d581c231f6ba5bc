namespace FiberSim.Benchmarks;

/// <summary>Four hexagonal layers of rods in 176 × 176 × 240 cells of 25 nm.</summary>
internal static class RodBlock
{
    public const int Steps = 600;

    public static string[] Words(Bench bench, int steps, string box = "-2.2,-2.2,-3,2.2,2.2,3")
    {
        IEnumerable<string> rods =
            from layer in Enumerable.Range(0, 4)
            from rod in Enumerable.Range(-2, 5)
            let place =
                FormattableString.Invariant($"{1.1 * (rod + layer % 2 / 2.0)} {(layer - 1.5) * 1.1 * Math.Sqrt(0.75)} 0.5")
            select $"-9 {place}\n9 {place}\n";
        string model = bench.Input ?? bench.Write("rods.dat", string.Join('\n', rods));
        return ["fdtd", model, $"--box={box}", "--steps", $"{steps}", "-o", "measurement.h5"];
    }

    public static Timing NoteSpeed(this Timing timing)
    {
        double overall = timing.Figure("cells") * timing.Figure("steps") / timing.Seconds / 1e6;
        Bench.Note(
            $"{timing.Figure("speed"):F0} million cell updates a second while stepping, {overall:F0} over the whole process");
        return timing;
    }
}

internal sealed class FdtdWorkload : Workload
{
    public override string Name => "fdtd";
    public override string Description => "rods in 176 × 176 × 240 cells with absorbing ends: speed, and bytes a cell";

    public override void Run(Bench bench)
    {
        Timing usual = bench.Time("leapfrog", RodBlock.Words(bench, RodBlock.Steps)).NoteSpeed();
        Timing large =
            bench.Time("the paper's 400 × 400 × 480 cells, 48 steps", RodBlock.Words(bench, 48, "-5,-5,-6,5,5,6")).NoteSpeed();
        double whole = 1e6 * large.PeakMegabytes / large.Figure("cells");
        double further = 1e6 * (large.PeakMegabytes - usual.PeakMegabytes) / (large.Figure("cells") - usual.Figure("cells"));
        Bench.Note($"{whole:F1} bytes a cell of the whole process, {further:F1} for each further cell");
        bench.Time("absorbing sides", [.. RodBlock.Words(bench, 160), "--sides", "absorbing"]).NoteSpeed();
        bench.Time("product formula", [.. RodBlock.Words(bench, 48), "--scheme", "product-formula"]).NoteSpeed();
        bench.Environment["DOTNET_EnableAVX512"] = "0";
        bench.Time("leapfrog without AVX-512", RodBlock.Words(bench, RodBlock.Steps)).NoteSpeed();
    }
}

internal sealed class FdtdMpiWorkload : Workload
{
    public override string Name => "fdtd-mpi";
    public override string Description => "the same rods on two threads, and on two ranks of MPICH and of Open MPI";

    public override void Run(Bench bench)
    {
        string[] words = RodBlock.Words(bench, RodBlock.Steps);
        Timing threads = bench.Time("two threads", [.. words, "--threads", "2"]).NoteSpeed();
        foreach (string launcher in (string[])["mpirun.mpich", "mpirun.openmpi"])
        {
            Timing ranks = bench.TimeProgram($"two ranks, {launcher}", launcher,
                [.. LocalMpi.OptionsOf(launcher), "-n", "2", Repository.Executable, .. words, "--mpi", "--threads", "1"])
                    .NoteSpeed();
            Bench.Note($"{ranks.Figure("speed") / threads.Figure("speed"):P0} of the threads' speed while stepping, " +
                $"{threads.Seconds / ranks.Seconds:P0} over the whole process");
        }
    }
}
