using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>What <c>simulate</c> and <c>voxelize</c> say in place of running.</summary>
internal static class DryRun
{
    /// <summary>In bytes a second: a modest disk.</summary>
    private const double WritingSpeed = 1e9;

    /// <param name="run">The stage, which has read its input by now.</param>
    /// <param name="workingMemory">The bytes that the work needs beyond what the process holds already.</param>
    /// <param name="fileBytes">The output's size.</param>
    /// <param name="estimateSeconds">Samples the work. It is not called for a job that cannot fit.</param>
    public static void Report(StageRun run, double workingMemory, double fileBytes, Func<double> estimateSeconds)
    {
        double memory = Environment.WorkingSet + workingMemory;
        run.Report(ResultValue.OfBytes("memory", memory));
        run.Report(ResultValue.OfBytes("file size", fileBytes));
        if (memory > MemoryBudget.Granted)
        {
            run.Report("time", $"unknown, since only {MemoryBudget.Describe(MemoryBudget.Granted)} of memory are granted here");
            return;
        }
        double seconds = estimateSeconds() + fileBytes / WritingSpeed;
        (double amount, string unit) =
            seconds switch { < 120 => (seconds, "s"), < 7200 => (seconds / 60, "min"), _ => (seconds / 3600, "h") };
        string rounded = ResultValue.Format(double.Parse($"{amount:G2}"));
        run.Report(new ResultValue("time", $"{rounded} {unit} (an estimate, on {run.Context.Threads} threads)", seconds));
    }
}
