using FiberSim.Core.Collisions;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>What <c>solve</c> says of its output, with or without tiles.</summary>
internal sealed record SolveSummary(
    int Steps, long Points, long Collisions, double DeepestOverlap, Box CentralBox, double Fraction, Deformation Deformation)
{
    public void Report(StageRun run, SolverOutcome outcome)
    {
        run.Report("status", outcome switch
        {
            SolverOutcome.Solved => "solved",
            SolverOutcome.TooLoose => "not dense enough",
            SolverOutcome.OutOfSteps => "out of steps",
            _ => "stalled",
        });
        run.Report("steps", Steps);
        run.Report("points", Points);
        run.Report("collisions", Collisions);
        if (Collisions > 0)
            run.Report("deepest overlap", DeepestOverlap, "µm");
        run.Report(ResultValue.Of("central box", CentralBox));
        run.Report("volume fraction", Fraction);
        run.Report("mean displacement", Deformation.MeanDisplacement, "µm");
        run.Report("max displacement", Deformation.LargestDisplacement, "µm");
        run.Report("mean deflection", Deformation.MeanDeflection, "°");
    }
}
