using FiberSim.Cli.Frame;
using FiberSim.Cli.Mpi;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Voxelizing;
using FiberSim.Core.Fibers;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Cli.Commands;

internal sealed class FdtdCommand : Command
{
    private const double FewestCellsPerWavelength = 10;

    public override string Summary => "Simulates the 3D-PLI measurement of a small sample, by Maxwell's equations.";
    public override string Example => "fibersim fdtd solved.h5 --box=-2,-2,-2,2,2,2 --aperture 0.8 -o measurement.h5";
    public override Operands Operands => new("FIBERS|TISSUE", "a fiber model, or a volume of voxelize, h5py or fastPLI");
    public override Output Output => new("F", "the measurement");
    public override IReadOnlyList<Setting> Settings => FdtdOptions.All;

    public override ExitCode Run(Invocation call) =>
        call.Values.Get(FdtdOptions.Mpi)
            ? MpiJob.Run(call, call.Values.Optional(FdtdOptions.MpiLibrary), Run)
            : Run(call, SingleRank.Instance);

    private static ExitCode Run(Invocation call, IRanks ranks)
    {
        if (!call.Values.Get(FdtdOptions.Mpi) && MpiLauncher.Ranks > 1)
            call.Log.Warning("{Ranks} ranks each compute the whole grid; add --mpi to share it", MpiLauncher.Ranks);
        MaxwellSettings settings = FdtdOptions.From(call.Values);
        using Hdf5Reader? volume = TissueInput.OpenVolume(call.Input);
        (FiberModel model, History history) = volume is null
            ? ModelInputOptions.Read(call)
            : (new FiberModel([]), volume.History);
        var job = new MaxwellJob(SampleOf(call, model, volume, settings), settings, ranks);
        if (Math.Min(ranks.Count, MpiLauncher.RanksOnNode) is > 1 and int neighbors)
            MemoryBudget.Require(neighbors * job.Bytes, $"a node with {neighbors} slabs of the grid", "take more nodes");
        if (ranks.Rank > 0)
        {
            job.Run(call.Context);
            return ExitCode.Done;
        }

        call.Values.Choose(FdtdOptions.Box, job.Grid.Box.Bounds);
        call.Values.Choose(FdtdOptions.TimeStep, settings.CourantShare);
        var checkpoints = new Checkpoints(call, model, FdtdOptions.MaxSteps)
        {
            OtherInput = volume is null ? "" : Digest.OfVersion(call.Input),
        };
        using var file = new MaxwellWriter(call.Output, call.HistoryAfter(history), job);
        Announce(call, job, ranks.Count);
        MaxwellResult result = job.Run(call.Context, checkpoints)!;
        file.Write(result);
        Report(call, job, result);
        if (!result.IsSteady && settings.Steps is null)
        {
            call.Log.Warning(
                "the field still changed by {Change} after {Steps} steps; --resume with more --max-steps, or raise --tolerance",
                Figure.Format(result.Residual), result.Steps);
            return ExitCode.NotConverged;
        }
        checkpoints.Remove();
        return ExitCode.Done;
    }

    private static ISample SampleOf(Invocation call, FiberModel model, Hdf5Reader? volume, MaxwellSettings settings)
    {
        if (volume is not null)
        {
            return ModelInputOptions.All.Append(FdtdOptions.Layer).FirstOrDefault(call.Values.Has) is { } unused
                ? throw call.Values.Invalid(unused, $"{call.Input} is a volume, which has labels and no fibers; leave it out")
                : MaxwellJob.SampleOf(new TissueFile(volume, call.Values.Optional(FdtdOptions.Voxel)), settings);
        }
        if (call.Values.Has(FdtdOptions.Voxel))
        {
            throw call.Values.Invalid(
                FdtdOptions.Voxel, $"{call.Input} holds fibers, which are sampled by the Yee cells; give --cell");
        }
        ISample sample = MaxwellJob.SampleOf(model, settings);
        if (sample is FiberSample { Rods.Count: 0 })
        {
            call.Log.Warning(
                "{Input}: no fiber reaches the box {Box}, so the sample is empty", call.Input, sample.Box.Bounds.ToString());
        }
        return sample;
    }

    private static void Announce(Invocation call, MaxwellJob job, int ranks)
    {
        YeeGrid grid = job.Grid;
        double seconds = job.EstimateSeconds(call.Context.Threads);
        call.Report(Figure.Of("box", grid.Box.Bounds));
        call.Report(new Figure("cells", $"{Figure.Format(grid.Cells)} ({grid}, of which {grid.Box} are in the box)", grid.Cells));
        call.Report(
            new Figure("memory", MemoryBudget.Describe(job.Bytes) + (ranks > 1 ? $" on each of {ranks} ranks" : ""), job.Bytes));
        call.Report(new Figure("estimated time", $"{ProgressDisplay.Duration(seconds)} for {job.Plan.Expected} steps", seconds));
        if (grid.CellsPerWavelength < FewestCellsPerWavelength)
        {
            call.Log.Warning("a wavelength has only {Cells} cells, and below ten the phase errs badly; lower --cell to {Cell} µm",
                $"{grid.CellsPerWavelength:G2}",
                $"{0.95 * grid.Box.VoxelSize * grid.CellsPerWavelength / FewestCellsPerWavelength:G2}");
        }
        if (grid.Settings.CourantShare > 1)
        {
            call.Log.Warning(
                "beyond the Courant limit the product formula is stable, but not accurate; lower --time-step for a true field");
        }
    }

    private static void Report(Invocation call, MaxwellJob job, MaxwellResult result)
    {
        call.Report("status", result.IsSteady ? "steady" : job.Plan.IsFixed ? "not steady yet" : "not converged");
        call.Report("steps", result.Steps);
        call.Report("residual change", result.Residual);
        call.Report("transmitted", Math.Round(result.Transmitted, 7) + 0.0);
        call.Report("reflected", Math.Round(result.Reflected, 7) + 0.0);
        call.Report(job.Grid.HasSideAbsorbers ? "absorbed or lost sideways" : "absorbed", Math.Round(result.Absorbed, 7) + 0.0);
        call.Report("speed", job.Speed / 1e6, "million cell updates a second");
    }
}
