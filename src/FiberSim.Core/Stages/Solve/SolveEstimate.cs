using FiberSim.Core.Collisions;
using FiberSim.Core.Collisions.Tiles;
using FiberSim.Core.Importing;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>What <c>solve</c> says in place of running.</summary>
internal static class SolveEstimate
{
    /// <summary>For each point on one core, in two interwoven populations that fill 65 % (docs/cluster.md).</summary>
    private const double SecondsInTiles = 17e-6, SecondsWhole = 20e-6;

    /// <summary>Splitting a fiber evenly gives fewer points than it has once it winds round its neighbours.</summary>
    private const double Winding = 1.15;

    public static void Report(SolveStage stage, StageRun run, ModelSource source)
    {
        TilePlan? tiles = TiledSolve.PlanFor(stage, source);
        double points = Math.Round(Winding * (tiles?.Points ?? new TileSurvey(source.Stream, stage.Settings).Points));
        run.Report(new ResultValue("points", $"about {points:G3}", points));
        if (tiles is not { } plan)
        {
            run.Report("tile", "none; the model is solved whole");
            DryRun.Report(run, SolverProblem.BytesPerPoint * points, FibersFile.BytesPerPoint * points,
                () => SecondsWhole * points / run.Context.Threads);
            return;
        }
        int workers = (int)Math.Min(TilePasses.WorkersFor(plan, run.Context), Math.Ceiling(plan.Points / plan.PointsInTile));
        run.Report("tile", plan.Edge, "µm");
        run.Report(ResultValue.OfBytes("work files", TiledSolve.WorkBytes(plan)));
        DryRun.Report(run, workers * plan.BytesForTile, FibersFile.BytesPerPoint * points,
            () => SecondsInTiles * points / workers);
    }
}
