using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Voxelizing;
using FiberSim.Core;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;
using FiberSim.Core.Tissue;

namespace FiberSim.Cli.Commands;

internal sealed class SimulateCommand : Command
{
    /// <summary>Days on a core. Beyond it, a length is far more likely in the wrong unit than meant.</summary>
    private const double MostVoxels = 1e14;

    /// <summary>A voxel below one wrap of myelin, in µm, was most likely given in mm, so only small jobs may have it.</summary>
    private const double FineVoxel = 0.01, MostFineVoxels = 1e11;

    /// <summary>In widths of the box. All that a pixel sees is traced, also beyond the box.</summary>
    private const double WidestPixel = 100;

    public override string Summary => "Simulates the 3D-PLI measurement of a section, by Jones or Müller calculus.";
    public override string Example =>
        "fibersim simulate solved.h5 --myelin microscopic --voxel 0.1 --pixel 1.33 --noise-gain 3 -o measurement.h5";
    public override Operands Operands => new("FIBERS|TISSUE", "a fiber model, or a volume of voxelize, h5py or fastPLI");
    public override Output Output => new("F", "the measurement") { IsOptional = true };
    public override IReadOnlyList<Setting> Settings => [.. TissueOptions.All, .. SimulateOptions.All, CommonSettings.Part];
    public override Action WarmUp => Polarimeter.WarmUp;

    public override ExitCode Run(Invocation call)
    {
        bool isDryRun = DryRun.IsAskedFor(call);
        SimulationSettings settings = SimulateOptions.From(call.Values);
        using var input = new TissueInput(call, settings.Tissue, settings.PixelSize, call.Values.Has(CommonSettings.Part));
        Calculus calculus = SimulateOptions.ChooseCalculus(call.Values, settings.NeedsMueller || input.Depolarizes);
        var simulation = new Simulation(input.Grid, settings with { Calculus = calculus });
        History history = call.HistoryAfter(input.History);
        Part? part = call.PartOf(history);
        IndexRange rows = part?.RowsOf(simulation.Layout.Grid) ?? simulation.Layout.Grid.AllRows;
        VoxelRange voxels = simulation.VoxelsFor(rows);
        if (!isDryRun)
            RequireRoom(call, simulation, rows, voxels, input);

        ITissue tissue = input.Open(voxels, sharesLabels: true);
        if (isDryRun)
        {
            Report(call, input, simulation);
            DryRun.Report(call, simulation.Memory(rows, call.Context.Threads), simulation.BytesOfRow * rows.Count,
                () => SimulationCost.Estimate(simulation, tissue, rows, call.Context));
            return ExitCode.Done;
        }

        using var file = new PictureWriter(call.Output, FileKind.Measurement, history, simulation.Layout.Grid, part);
        var writer = new SimulationWriter(file, simulation, tissue.HasFiberAxes);
        Report(call, input, simulation);
        if (simulation.Run(tissue, rows, writer.Write, call.Context) is > 0 and double overwound)
        {
            call.Log.Warning("the retardance passes 90° in {Percent} % of the rays, where the inclination is ambiguous; " +
                "lower Δn or thin the section", Figure.Format(100 * overwound));
        }
        file.Commit();
        return ExitCode.Done;
    }

    private static void RequireRoom(Invocation call, Simulation simulation, IndexRange rows, VoxelRange voxels, TissueInput input)
    {
        double pixel = simulation.Layout.Grid.PixelSize, voxel = input.Grid.VoxelSize;
        if (pixel > WidestPixel * input.Width)
        {
            throw new InputException($"{call.Input}: a pixel of {pixel} µm is over {WidestPixel} times as wide as the section; " +
                "lower --pixel (in µm), or enlarge --box");
        }
        double most = voxel < FineVoxel ? MostFineVoxels : MostVoxels;
        if (voxels.Count > most)
        {
            throw new InputException($"{call.Input}: the job has {voxels.Count:G3} voxels of {voxel} µm, " +
                $"and the most of that size are {most:G3}; raise --voxel (in µm), or split it with --part");
        }
        simulation.RequireMemory(rows, call.Context.Threads);
    }

    private static void Report(Invocation call, TissueInput input, Simulation simulation)
    {
        (PixelGrid grid, SimulationSettings settings) = (simulation.Layout.Grid, simulation.Settings);
        if (grid.PixelSize > 1.001 * input.Grid.VoxelSize * Math.Min(input.Grid.Columns, input.Grid.Rows))
            call.Log.Warning("a pixel of {Pixel} µm is wider than the box, so it also shows what lies beyond", grid.PixelSize);
        input.Report();
        call.Report("pixel", grid.PixelSize, "µm");
        call.Report("images", $"{simulation.Layout.ImageCount} of {grid.Columns} × {grid.Rows} pixels " +
            $"(views: {settings.Views.Count}, rotations: {settings.Rotations.Count})");
        if (call.Values.Has(SimulateOptions.StageTilt))
            call.Report("tilt in the tissue", call.Values.Get(SimulateOptions.Tilt), "°");
        call.Report("calculus", Words.Hyphenated(settings.Calculus));
    }
}
