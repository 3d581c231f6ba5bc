using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Pushes overlapping fibers apart until none collides.</summary>
public sealed record SolveStage : Stage
{
    /// <summary>The limits of shape, and how densely to pack.</summary>
    public SolverSettings Settings { get; init; } = new();

    /// <summary>What another program's model leaves open.</summary>
    public ModelImport Import { get; init; } = new();

    /// <inheritdoc/>
    public override StageAbilities Abilities => StageAbilities.Checkpoints;

    /// <inheritdoc/>
    public override void WarmUp() => CollisionSolver.WarmUp();

    internal override void AddTo(SettingList list)
    {
        Settings.AddTo(list);
        Import.AddTo(list);
    }

    internal override void Make(StageRun run)
    {
        (FiberModel model, History history) = ModelFiles.Read(run.Input, Import);
        ModelResults.RequireFibers(model, Settings.Region, run.Input);
        ModelResults.RequireFibers(model, Settings.CentralBox, run.Input);
        var checkpoints = new Checkpoints(run, this with { Settings = Settings with { MaxSteps = 0 } }, model);
        using Hdf5Writer file = Hdf5Writer.Create(run.Output, FileKind.Fibers, run.HistoryAfter(history));
        WarnOfFixedOverlaps(run, model);
        // Each point has a place and a velocity.
        checkpoints.CheckRoom(2.0 * 4 * sizeof(float) * model.PointCount);
        SolverResult result = Solve(run, model, checkpoints);
        var fraction = new Lazy<double>(result.MeasureVolumeFraction);
        var deformation = new Lazy<Deformation>(() => Deformation.Between(result.Cell?.Start ?? model, result.Model));
        if (result.Outcome != SolverOutcome.Solved)
            run.GiveUp($"{run.Output}: {CellResults.Advice(result, fraction.Value) ?? Advice(result, fraction.Value)}");
        if (result.Cell is { } cell)
            CellResults.Report(run, model, cell.Fit);

        file.Set("converged", result.Outcome == SolverOutcome.Solved ? 1L : 0L);
        Action[] endings = [() => FibersFile.Write(file, result.Model), () => _ = fraction.Value, () => _ = deformation.Value];
        (run.Context with { Cancellation = default }).For(endings.Length, index => endings[index]());
        if (result.Outcome is SolverOutcome.Solved or SolverOutcome.TooLoose)
            checkpoints.Remove();
        Report(run, result, fraction.Value, deformation.Value);
    }

    private static void Report(StageRun run, SolverResult result, double fraction, Deformation deformation)
    {
        run.Report("status", result.Outcome switch
        {
            SolverOutcome.Solved => "solved",
            SolverOutcome.TooLoose => "not dense enough",
            SolverOutcome.OutOfSteps => "out of steps",
            _ => "stalled",
        });
        run.Report("steps", result.Steps);
        run.Report("points", result.Model.PointCount);
        run.Report("collisions", result.Collisions);
        if (result.Collisions > 0)
            run.Report("deepest overlap", result.DeepestOverlap, "µm");
        run.Report(ResultValue.Of("central box", result.CentralBox));
        run.Report("volume fraction", fraction);
        run.Report("mean displacement", deformation.MeanDisplacement, "µm");
        run.Report("max displacement", deformation.LargestDisplacement, "µm");
        run.Report("mean deflection", deformation.MeanDeflection, "°");
    }

    private SolverResult Solve(StageRun run, FiberModel model, Checkpoints checkpoints)
    {
        try
        {
            return CollisionSolver.Solve(model, Settings, run.Context, checkpoints);
        }
        catch (InputException error) when (!error.Message.StartsWith(checkpoints.Path, StringComparison.Ordinal))
        {
            throw new InputException($"{run.Input}: {error.Message}", error);
        }
    }

    /// <summary>What is fixed stays where it is, so this is known before the long work.</summary>
    private void WarnOfFixedOverlaps(StageRun run, FiberModel model)
    {
        FiberModel fixedPart = model with { Bundles = [.. model.Bundles.Where(bundle => bundle.IsFixed)] };
        var scope = new OverlapScope { Region = Settings.Region };
        if (fixedPart.FiberCount > 0 && Overlaps.Find(fixedPart, run.Context, scope).Count is > 0 and long count)
        {
            run.Warn("fixed-fibers-overlap",
                $"{count} collisions remain among what is fixed; solve those bundles before you fix them");
        }
    }

    private string Advice(SolverResult result, double fraction)
    {
        string left = $"{result.Collisions} collisions, and {result.MisshapenFibers} fibers beyond a limit of length or bend";
        bool hasObstacles = result.Model.Cells.Count > 0 || result.Model.Bundles.Any(bundle => bundle.IsFixed);
        return result.Outcome switch
        {
            SolverOutcome.TooLoose =>
                $"free of collisions, but packed only to {ResultValue.Format(fraction)} of the {Settings.PackTo} asked for; " +
                "lower `pack-to`, or set `central-box` to a part that the fibers can fill",
            SolverOutcome.OutOfSteps => $"the steps ran out with {left}; raise `max-steps`, and add `resume` to go on from here",
            _ when result.Collisions == 0 => $"stalled with {left}; lower `min-bend-radius`",
            _ when hasObstacles => $"stalled with {left}; fibers may be caught between fixed bundles or cells: " +
                "lower `min-bend-radius` and `segment-length`, make room, or leave that place out with `region`",
            _ => $"stalled with {left}; lower `min-bend-radius` and `segment-length`, or use fewer fibers",
        };
    }
}
