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
    public override StageAbilities Abilities => StageAbilities.Checkpoints | StageAbilities.DryRun | StageAbilities.Passes;

    /// <inheritdoc/>
    public override void WarmUp() => CollisionSolver.WarmUp();

    internal override void AddTo(SettingList list)
    {
        Settings.AddTo(list);
        Import.AddTo(list);
    }

    internal override void Make(StageRun run)
    {
        using var source = new ModelSource(run.Input, Import);
        ModelResults.RequireFibers(source, Settings.Region);
        ModelResults.RequireFibers(source, Settings.CentralBox);
        bool keepsBeads = Settings.KeepsBeads || GeneratedBundles.HaveBeads(source.History);
        (this with { Settings = Settings with { KeepsBeads = keepsBeads } }).Make(run, source);
    }

    private void Make(StageRun run, ModelSource source)
    {
        if (run.IsDryRun)
        {
            SolveEstimate.Report(this, run, source);
            return;
        }
        TiledSolve? tiled = TiledSolve.Open(this, run, source);
        if (run.Job.Pass is { } pass)
            run.Report("pass", tiled?.TakeShare(pass, run.Job.Part ?? (0, 1)) == true ? "done" : "nothing to do");
        else if (tiled is not null)
            tiled.Finish();
        else
            SolveWhole(run, source);
    }

    /// <summary>What is fixed stays where it is, so this is known before the long work.</summary>
    internal void WarnOfFixedOverlaps(StageRun run, ModelSource source)
    {
        if (source.Stream.Outline.Bundles.Any(bundle => bundle.IsFixed)
            && PagedOverlaps.Find(source, Settings.Region, run.Context, onlyFixed: true).Count is > 0 and long count)
        {
            run.Warn("fixed-fibers-overlap",
                $"{count} collisions remain among what is fixed; solve those bundles before you fix them");
        }
    }

    /// <summary>The remedy for a run that is not free of faults, given those in words.</summary>
    internal static string Advice(SolverOutcome outcome, string left, long collisions, FiberModel model) => outcome switch
    {
        SolverOutcome.OutOfSteps => $"the steps ran out with {left}; raise `max-steps`, and add `resume` to go on from here",
        _ when collisions == 0 => $"stalled with {left}; lower `min-bend-radius`",
        _ when model.Cells.Count > 0 || model.Bundles.Any(bundle => bundle.IsFixed) =>
            $"stalled with {left}; fibers may be caught between fixed bundles or cells: " +
            "lower `min-bend-radius` and `segment-length`, make room, or leave that place out with `region`",
        _ => $"stalled with {left}; lower `min-bend-radius` and `segment-length`, or use fewer fibers",
    };

    private void SolveWhole(StageRun run, ModelSource source)
    {
        (FiberModel model, History history) = (source.Whole, source.History);
        var checkpoints = new Checkpoints(run, this with { Settings = Settings with { MaxSteps = 0 } }, model);
        using Hdf5Writer file = Hdf5Writer.Create(run.Output, FileKind.Fibers, run.HistoryAfter(history));
        WarnOfFixedOverlaps(run, source);
        // Each point has a place and a velocity.
        checkpoints.CheckRoom(2.0 * 4 * sizeof(float) * model.PointCount);
        SolverResult result = Solve(run, model, checkpoints);
        var fraction = new Lazy<double>(result.MeasureVolumeFraction);
        var deformation = new Lazy<Deformation>(() => Deformation.Between(result.Cell?.Start ?? model, result.Model));
        if (result.Outcome != SolverOutcome.Solved)
            run.GiveUp($"{run.Output}: {CellResults.Advice(result, fraction.Value) ?? Advice(result, fraction.Value)}");
        if (result.Cell is { } cell)
            CellResults.Report(run, model, cell.Fit, GeneratedBundles.Fraction(history));

        file.Set("converged", result.Outcome == SolverOutcome.Solved ? 1L : 0L);
        Action[] endings = [() => FibersFile.Write(file, result.Model), () => _ = fraction.Value, () => _ = deformation.Value];
        (run.Context with { Cancellation = default }).For(endings.Length, index => endings[index]());
        if (result.Outcome is SolverOutcome.Solved or SolverOutcome.TooLoose)
            checkpoints.Remove();
        new SolveSummary(result.Steps, result.Model.PointCount, result.Collisions, result.DeepestOverlap, result.CentralBox,
            fraction.Value, deformation.Value).Report(run, result.Outcome);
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

    private string Advice(SolverResult result, double fraction) => result.Outcome == SolverOutcome.TooLoose
        ? $"free of collisions, but packed only to {ResultValue.Format(fraction)} of the {Settings.PackTo} asked for; " +
            "lower `pack-to`, or set `central-box` to a part that the fibers can fill"
        : Advice(result.Outcome,
            $"{result.Collisions} collisions, and {result.MisshapenFibers} fibers beyond a limit of length or bend",
            result.Collisions, result.Model);
}
