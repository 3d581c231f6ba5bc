using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>The virtual 3D-PLI measurement.</summary>
public static class Polarimeter
{
    /// <summary>Cuts a section from a model and images it. Only the result is held in memory, never the voxels.</summary>
    /// <exception cref="InputException">
    /// A setting is out of range, the box holds no fiber, or the result is too large.
    /// </exception>
    public static SimulatedMeasurement Simulate(FiberModel model, SimulationSettings settings, RunContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(settings);
        settings.AddTo(new SettingList());
        SettingList.Require(settings.Calculus != Calculus.Wave, "calculus",
            "this method traces rays; run a SimulateStage for waves");
        VoxelGrid grid = ModelSurvey.Of(model, settings.Tissue).ChooseGrid(settings.PixelSize);
        var tissue =
            new FiberTissue(model, grid, new LabelTable(model, settings.Tissue, sharesLabels: true), settings.Tissue.IsFlipped);
        return Simulate(new Simulation(grid, settings), tissue, context ?? RunContext.Default);
    }

    /// <summary>Images a speck, so that the kernels are compiled by the time a real section has been read.</summary>
    internal static void WarmUp()
    {
        FiberPoint[] fiber = [new(default, 1), new(Vec3.UnitX, 1)];
        var tissue = new TissueSettings { Box = Box.Around(default, 1), VoxelSize = 0.5 };
        var settings = new SimulationSettings { Tissue = tissue, PixelSize = 1, Blur = 0, Views = [default], Rotations = [0] };
        Simulate(new FiberModel([new Bundle([fiber])]), settings, new RunContext { Threads = 1 });
    }

    internal static SimulatedMeasurement Simulate(Simulation simulation, ITissue tissue, RunContext context)
    {
        var measurement = new SimulatedMeasurement(simulation);
        simulation.Run(tissue, simulation.Layout.Grid.AllRows, measurement.Take, context);
        return measurement;
    }
}
