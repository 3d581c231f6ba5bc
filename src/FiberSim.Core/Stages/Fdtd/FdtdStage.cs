using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Core.Stages;

/// <summary>Simulates the 3D-PLI measurement of a small sample, of fibers or of a volume, by Maxwell's equations.</summary>
public sealed record FdtdStage : Stage
{
    private const double FewestCellsPerWavelength = 10, FieldComponents = 6;

    /// <summary>The sample, the light and the detector.</summary>
    public MaxwellSettings Settings { get; init; } = new();

    /// <summary>The edge of a volume's voxels in µm, if its file does not tell it.</summary>
    public double? VoxelSize { get; init; }

    /// <summary>What another program's model leaves open.</summary>
    public ModelImport Import { get; init; } = new();

    /// <inheritdoc/>
    public override StageAbilities Abilities => StageAbilities.Checkpoints | StageAbilities.Ranks;

    internal override void AddTo(SettingList list)
    {
        Settings.AddTo(list);
        list.Number("voxel", VoxelSize, Interval.Positive);
        Import.AddTo(list);
    }

    internal override void Make(StageRun run)
    {
        IRanks ranks = run.Job.Ranks ?? SingleRank.Instance;
        using Hdf5Reader? volume = TissueInput.OpenVolume(run.Input);
        (FiberModel model, History history) =
            volume is null ? ReadModel(run) : (new FiberModel([]), volume.History);
        var job = new MaxwellJob(volume is null ? SampleOf(run, model) : SampleOf(run, volume), Settings, ranks);
        if (ranks.CountOnNode is > 1 and int neighbors)
            MemoryBudget.Require(neighbors * job.Bytes, $"a node with {neighbors} slabs of the grid", "take more nodes");
        if (ranks.Rank > 0)
        {
            job.Run(run.Context);
            return;
        }

        MaxwellSettings used = Settings with { Box = Settings.Box ?? job.Grid.Box.Bounds, TimeStep = Settings.CourantShare };
        var checkpoints = new Checkpoints(run, this with { Settings = used with { MaxSteps = null } }, model)
        {
            OtherInput = volume is null ? "" : run.DigestOf(run.Input),
        };
        using var file = new MaxwellWriter(run.Output, run.HistoryAfter(history, this with { Settings = used }), job);
        Announce(run, job, ranks.Count);
        checkpoints.CheckRoom(FieldComponents * sizeof(float) * (double)job.Grid.Cells);
        MaxwellResult result = job.Run(run.Context, checkpoints)!;
        bool isDone = result.IsSteady || Settings.Steps is not null;
        if (!isDone)
        {
            run.GiveUp($"the field still changed by {ResultValue.Format(result.Residual)} after {result.Steps} steps; " +
                "`resume` with more `max-steps`, or raise `tolerance`");
        }

        file.Write(result);
        Report(run, job, result);
        if (isDone)
            checkpoints.Remove();
    }

    private static void Announce(StageRun run, MaxwellJob job, int ranks)
    {
        YeeGrid grid = job.Grid;
        double seconds = job.EstimateSeconds(run.Context.Threads);
        run.Report(
            ResultValue.Of("box", grid.Box.Bounds),
            new("cells", $"{ResultValue.Format(grid.Cells)} ({grid}, of which {grid.Box} are in the box)", grid.Cells),
            new("memory", MemoryBudget.Describe(job.Bytes) + (ranks > 1 ? $" on each of {ranks} ranks" : ""), job.Bytes),
            new("estimated time", $"{ResultValue.Duration(seconds)} for {job.Plan.Expected} steps", seconds));
        if (grid.CellsPerWavelength < FewestCellsPerWavelength)
        {
            run.Warn("cells-too-coarse",
                $"a wavelength has only {grid.CellsPerWavelength:G2} cells, and below ten the phase errs badly; " +
                $"lower `cell` to {0.95 * grid.Box.VoxelSize * grid.CellsPerWavelength / FewestCellsPerWavelength:G2} µm");
        }

        if (grid.Settings.CourantShare > 1)
        {
            run.Warn("time-step-too-long",
                "beyond the Courant limit the product formula is stable, but not accurate; lower `time-step` for a true field");
        }
    }

    private static void Report(StageRun run, MaxwellJob job, MaxwellResult result)
    {
        // Single precision leaves noise from the eighth decimal on.
        static ResultValue Share(string name, double share) =>
            ResultValue.Of(name, Math.Round(share, 7) + 0.0) with { Number = share };

        run.Report("status", result.IsSteady ? "steady" : job.Plan.IsFixed ? "not steady yet" : "not converged");
        run.Report("steps", result.Steps);
        run.Report("residual change", result.Residual);
        run.Report(Share("transmitted", result.Transmitted), Share("reflected", result.Reflected),
            Share(job.Grid.HasSideAbsorbers ? "absorbed or lost sideways" : "absorbed", result.Absorbed));
        run.Report("speed", job.Speed / 1e6, "million cell updates a second");
    }

    /// <summary>Of a large model, only what lies near the box.</summary>
    private (FiberModel, History) ReadModel(StageRun run)
    {
        using var source = new ModelSource(run.Input, Import);
        if (source.Large is not { } large)
            return (source.Whole, source.History);
        MaxwellJob.RequireFieldFits(
            Settings.Box ?? FiberSample.BoundsOf(source.Around(null), Settings), Settings.CellSize, run.Job.Ranks?.Count ?? 1);
        if (Settings.Box is not { } box)
            return (source.Whole, source.History);
        double widest = large.Stored.Outline.Bundles.SelectMany(bundle => bundle.Layers).Concat(Settings.Layers)
            .Select(layer => layer.Scale).Append(1).Max();
        return (large.WithSpecimens(large.Near(box.Grown(4 * Settings.CellSize), widest).Model), source.History);
    }

    private ISample SampleOf(StageRun run, Hdf5Reader volume)
    {
        run.Settings.Refuse(
            [.. ModelImport.Names, "layer"], $"{run.Input} is a volume, which has labels and no fibers; leave it out");
        return MaxwellJob.SampleOf(new TissueFile(volume, VoxelSize), Settings);
    }

    private ISample SampleOf(StageRun run, FiberModel model)
    {
        run.Settings.Refuse(["voxel"], $"{run.Input} holds fibers, which are sampled by the Yee cells; give `cell`");
        ISample sample = MaxwellJob.SampleOf(model, Settings);
        if (sample is FiberSample { Rods.Count: 0 })
            run.Warn("empty-sample", $"{run.Input}: no fiber reaches the box {sample.Box.Bounds}, so the sample is empty");
        SampleResults.Report(run, model, sample.Box, Settings);
        return sample;
    }
}
