using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Core;
using FiberSim.Core.Numerics;

namespace FiberSim.Cli.Voxelizing;

/// <summary>What <c>simulate</c> and <c>voxelize</c> say in place of running.</summary>
internal static class DryRun
{
    /// <summary>In bytes a second: a modest disk.</summary>
    private const double WritingSpeed = 1e9;

    /// <summary>Only a dry run may go without an output.</summary>
    public static bool IsAskedFor(Invocation call)
    {
        bool isDryRun = call.Values.Get(TissueOptions.DryRun);
        return isDryRun || call.OptionalOutput is not null
            ? isDryRun
            : throw new InputException($"{call.Command.Name} needs an output; add -o F, or --dry-run");
    }

    /// <param name="call">The command, which has read its input by now.</param>
    /// <param name="workingMemory">The bytes that the work needs beyond what the process holds already.</param>
    /// <param name="fileBytes">The output's size.</param>
    /// <param name="estimateSeconds">Samples the work. It is not called for a job that cannot fit.</param>
    public static void Report(Invocation call, double workingMemory, double fileBytes, Func<double> estimateSeconds)
    {
        double memory = Environment.WorkingSet + workingMemory;
        call.Report(new Figure("memory", MemoryBudget.Describe(memory), memory));
        call.Report(new Figure("file size", MemoryBudget.Describe(fileBytes), fileBytes));
        if (memory > MemoryBudget.Granted)
        {
            call.Report("time", $"unknown, since only {MemoryBudget.Describe(MemoryBudget.Granted)} of memory are granted here");
            return;
        }
        double seconds = estimateSeconds() + fileBytes / WritingSpeed;
        (double amount, string unit) =
            seconds switch { < 120 => (seconds, "s"), < 7200 => (seconds / 60, "min"), _ => (seconds / 3600, "h") };
        string rounded = Figure.Format(double.Parse($"{amount:G2}"));
        call.Report(new Figure("time", $"{rounded} {unit} (an estimate, with --threads {call.Context.Threads})", seconds));
    }
}
