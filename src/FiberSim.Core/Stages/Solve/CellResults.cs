using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Stages;

/// <summary>What <c>solve</c> says of a cell that repeats.</summary>
internal static class CellResults
{
    /// <summary>In degrees. The ends of jittered or wavy fibers miss each other by less.</summary>
    private const double NoticeableTurn = 3;

    public static void Report(StageRun run, FiberModel input, CellFit fit, double? askedFraction)
    {
        run.Report(ModelResults.Period(fit.Model));
        run.Report("fibers", fit.Model.FiberCount);
        if (fit.Model.FiberCount < input.FiberCount)
        {
            run.Note($"one cell holds {fit.Model.FiberCount} of the {input.FiberCount} fibers; " +
                "the others lay outside it, or where their copies now run");
        }
        if (!input.IsPeriodic && double.IsFinite(fit.Fraction) && Math.Abs(fit.Fraction - askedFraction ?? 0) > 0.02)
        {
            run.Note($"the fibers have {fit.Fraction:F2} of the cell's volume, where their bundles ask for {askedFraction:G3}; " +
                "generate meets the fraction if the study's [solve] has the period, and the bundles' box is the cell");
        }
        if (fit.MeanTurn > NoticeableTurn)
        {
            run.Warn("closing-turns-fibers", $"to run on into their copies, the fibers were turned by {fit.MeanTurn:F1}° on " +
                "average, which takes their dispersion away; in a cell that repeats, give them an undulation instead");
        }
        if (fit.EndingFibers > 0)
        {
            run.Warn("fibers-end-in-cell", $"{fit.EndingFibers} fibers do not reach across the cell, and end in it; " +
                "make the model as large as the `period`");
        }
    }

    /// <summary>Null where the advice for any model holds.</summary>
    public static string? Advice(SolverResult result, double fraction) => result switch
    {
        { Cell: null } => null,
        { Outcome: SolverOutcome.TooLoose } => $"free of collisions, but the fibers fill only {ResultValue.Format(fraction)} " +
            "of a cell that cannot shrink; raise the bundles' volume-fraction, or leave out `pack-to`",
        { Outcome: SolverOutcome.Stalled, Collisions: > 0 } =>
            $"the cell cannot hold this volume fraction: stalled with {result.Collisions} collisions; lower the bundles' " +
            "volume-fraction, in sum to about 0.8 for parallel and 0.7 for crossing fibers, or give them more varied radii",
        _ => null,
    };
}
