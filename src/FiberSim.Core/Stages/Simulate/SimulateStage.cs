using FiberSim.Core.Corrections;
using FiberSim.Core.Formats;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;
using FiberSim.Core.Tissue;
using FiberSim.Core.Waves;

namespace FiberSim.Core.Stages;

/// <summary>Simulates the 3D-PLI measurement of fibers or of a volume, band by band.</summary>
public sealed record SimulateStage : Stage
{
    /// <summary>Days on a core. Beyond it, a length is far more likely in the wrong unit than meant.</summary>
    private const double MostVoxels = 1e14;

    /// <summary>A voxel below one wrap of myelin, in µm, was most likely given in mm, so only small jobs may have it.</summary>
    private const double FineVoxel = 0.01, MostFineVoxels = 1e11;

    /// <summary>In widths of the box. All that a pixel sees is traced, also beyond the box.</summary>
    private const double WidestPixel = 100;

    /// <summary>The section and the instrument. Unless they set a calculus, the simplest that fits is taken.</summary>
    public SimulationSettings Settings { get; init; } = new();

    /// <summary>The refractive indices, the objective and the sides, for the wave calculus.</summary>
    public WaveSettings Wave { get; init; } = new();

    /// <summary>
    /// In place of the settings' views: the usual five, for a stage that is tilted by this many degrees in air.
    /// </summary>
    public double? StageTilt { get; init; }

    /// <summary>The tissue's refractive index, for <see cref="StageTilt"/>.</summary>
    public double TissueIndex { get; init; } = 1.45;

    /// <summary>What a real instrument would add to the images.</summary>
    public FaultSettings Faults { get; init; } = new();

    /// <summary>What another program's model leaves open.</summary>
    public ModelImport Import { get; init; } = new();

    /// <inheritdoc/>
    public override StageAbilities Abilities => StageAbilities.Parts | StageAbilities.DryRun;

    private SimulationSettings Tilted => StageTilt is { } tilt
        ? Settings with { Views = View.Standard(SimulationSettings.TiltInTissue(tilt, TissueIndex)) }
        : Settings;

    /// <inheritdoc/>
    public override void WarmUp()
    {
        if (Settings.Calculus == Calculus.Wave)
            WaveSimulation.WarmUp(Settings);
        else
            Polarimeter.WarmUp();
    }

    internal override void AddTo(SettingList list)
    {
        list.Number("stage-tilt", StageTilt, new Interval(0, SimulationSettings.SteepestTilt));
        list.Number("tissue-index", TissueIndex, Interval.AtLeast(1));
        Tilted.WithCalculus(depolarizes: false).AddTo(list);
        Wave.AddTo(list, Tilted);
        Faults.AddTo(list, Tilted);
        Import.AddTo(list);
    }

    internal override void Make(StageRun run)
    {
        bool usesWaves = Settings.Calculus == Calculus.Wave;
        TissueSettings section = usesWaves ? WaveSteps.WithVoxel(run.Input, Settings, Wave) : Settings.Tissue;
        using var input = new TissueInput(run, section, Import, Settings.PixelSize);
        var simulation = new Simulation(input.Grid, Tilted.WithCalculus(input.Depolarizes), addsNoise: Faults.IsIdeal);
        WaveSettings wave = usesWaves ? WaveSteps.WithFormBirefringence(run, input, Settings, Wave) : Wave;
        SimulateStage completed = this with { Settings = simulation.Settings with { Tissue = input.Completed }, Wave = wave };
        Part? part = run.PartOf(completed);
        IndexRange rows = part?.RowsOf(simulation.Layout.Grid) ?? simulation.Layout.Grid.AllRows;
        using FaultyRecording? faults = Faults.IsIdeal
            ? null
            : new FaultyRecording(new FaultyCamera(Faults, simulation.Layout, TissueIndex, Settings.Seed), simulation.Layout,
                rows);
        rows = faults?.SourceRows ?? rows;
        WaveSteps? waves = usesWaves ? new WaveSteps(run, simulation, wave) : null;
        VoxelRange voxels = waves?.VoxelsFor(rows) ?? simulation.VoxelsFor(rows);
        if (!run.IsDryRun)
            RequireRoom(run, simulation, voxels, input);
        if (!run.IsDryRun && waves is null)
            simulation.RequireMemory(rows, run.Context.Threads);
        ITissue tissue = input.Open(voxels, sharesLabels: true);
        if (run.IsDryRun)
        {
            Report(run, input, simulation);
            if (waves is not null)
                waves.Foretell(tissue, rows);
            else
                Foretell(run, simulation, tissue, rows);
            return;
        }

        History history = run.HistoryAfter(input.History, completed);
        using var file = new PictureWriter(run.Output, FileKind.Measurement, history, simulation.Layout.Grid, part);
        file.File.RequireSpace(simulation.BytesOfRow * file.Rows.Count);
        Report(run, input, simulation);
        SimulationWriter.SetBirefringence(file, tissue.Materials);
        if (waves is not null)
            waves.Simulate(tissue, rows, file, faults);
        else
            Trace(run, simulation, tissue, rows, file, faults);
        faults?.Finish(run.Context);
        file.Commit();
    }

    private static void Foretell(StageRun run, Simulation simulation, ITissue tissue, IndexRange rows) =>
        DryRun.Report(run, simulation.Memory(rows, run.Context.Threads), simulation.BytesOfRow * rows.Count,
            () => SimulationCost.Estimate(simulation, tissue, rows, run.Context));

    private static void Trace(StageRun run, Simulation simulation, ITissue tissue, IndexRange rows, PictureWriter file,
        FaultyRecording? faults)
    {
        var writer = new SimulationWriter(file, simulation, tissue.HasFiberAxes, faults);
        double rays = simulation.Camera.OwnSamplesOf(rows).Count;
        double overwound = Math.Round(simulation.Run(tissue, rows, writer.Write, run.Context) * rays);
        run.Warn("retardance-beyond-90",
            "the retardance passes 90° in {0} % of the rays, where the inclination is ambiguous; lower Δn or thin the section",
            0, Tally.Ratio(100 * overwound, rays));
    }

    private static void RequireRoom(StageRun run, Simulation simulation, VoxelRange voxels, TissueInput input)
    {
        double pixel = simulation.Layout.Grid.PixelSize, voxel = input.Grid.VoxelSize;
        if (pixel > WidestPixel * input.Width)
        {
            throw new InputException($"{run.Input}: a pixel of {pixel} µm is over {WidestPixel} times as wide as the section; " +
                "lower `pixel` (in µm), or enlarge `box`");
        }

        double most = voxel < FineVoxel ? MostFineVoxels : MostVoxels;
        if (voxels.Count > most)
        {
            throw new InputException($"{run.Input}: the job has {voxels.Count:G3} voxels of {voxel} µm, " +
                $"and the most of that size are {most:G3}; raise `voxel` (in µm), or split it with `part`");
        }
    }

    private void Report(StageRun run, TissueInput input, Simulation simulation)
    {
        (PixelGrid grid, SimulationSettings settings) = (simulation.Layout.Grid, simulation.Settings);
        if (grid.PixelSize > 1.001 * input.Grid.VoxelSize * Math.Min(input.Grid.Columns, input.Grid.Rows))
        {
            run.Warn("pixel-wider-than-box",
                $"a pixel of {grid.PixelSize} µm is wider than the box, so it also shows what lies beyond");
        }

        BlurReach.Check(run, simulation, input.ModelBounds);
        input.Report();
        run.Report("pixel", grid.PixelSize, "µm");
        run.Report("images", $"{simulation.Layout.ImageCount} of {grid.Columns} × {grid.Rows} pixels " +
            $"(views: {settings.Views.Count}, rotations: {settings.Rotations.Count})");
        if (StageTilt is not null)
            run.Report("tilt in the tissue", settings.Views[^1].Tilt, "°");
        run.Report("calculus", SettingList.NameOf(settings.Calculus));
    }
}
