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
        settings.Check();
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

/// <summary>A simulation's result in memory.</summary>
public sealed class SimulatedMeasurement : IMeasurement
{
    private readonly float[] _images, _muellerMatrices;
    private readonly GroundTruth[] _truth;

    internal SimulatedMeasurement(Simulation simulation)
    {
        (Layout, SectionThickness) = (simulation.Layout, simulation.Grid.Thickness);
        double pixels = Layout.Grid.Count;
        string what = $"a measurement of {Layout.Grid.Columns} × {Layout.Grid.Rows} pixels";
        string remedy = "take larger pixels or a smaller box";
        _images = MemoryBudget.Allocate<float>(pixels * Layout.ImageCount, what, remedy);
        _muellerMatrices = MemoryBudget.Allocate<float>(pixels * SimulatedBand.MatrixValues(simulation.Settings), what, remedy);
        _truth = MemoryBudget.Allocate<GroundTruth>(simulation.Settings.WithTruth ? pixels : 0, what, remedy);
    }

    /// <summary>The pixels, views and rotations.</summary>
    public MeasurementLayout Layout { get; }

    /// <summary>In µm.</summary>
    public double SectionThickness { get; }

    /// <summary>[view, rotation, row, column], in counts.</summary>
    public ReadOnlyMemory<float> Images => _images;

    /// <summary>[view, 4, 4, row, column] of the section alone; empty unless they were asked for.</summary>
    public ReadOnlyMemory<float> MuellerMatrices => _muellerMatrices;

    /// <summary>[row, column], with NaN where a pixel sees no fiber; empty if it was turned off.</summary>
    public ReadOnlyMemory<GroundTruth> Truth => _truth;

    /// <summary>One pixel of one image, in counts.</summary>
    public float this[int view, int rotation, int row, int column] =>
        _images[((view * Layout.Rotations.Count + rotation) * Layout.Grid.Rows + row) * Layout.Grid.Columns + column];

    void IMeasurement.ReadBand(RowRange rows, Span<float> images)
    {
        int size = rows.Count * Layout.Grid.Columns;
        for (int image = 0; image < Layout.ImageCount; image++)
            RowsOf(_images, image, rows).CopyTo(images[(image * size)..]);
    }

    internal void Take(SimulatedBand band)
    {
        int size = band.Rows.Count * Layout.Grid.Columns;
        for (int image = 0; image < Layout.ImageCount; image++)
            band.Images.Slice(image * size, size).CopyTo(RowsOf(_images, image, band.Rows));
        for (int element = 0; element < band.MuellerMatrices.Length / size; element++)
            band.MuellerMatrices.Slice(element * size, size).CopyTo(RowsOf(_muellerMatrices, element, band.Rows));
        for (int i = 0; _truth.Length > 0 && i < size; i++)
        {
            _truth[band.Rows.First * Layout.Grid.Columns + i] =
                new(band.Truth(0)[i], band.Truth(1)[i], band.Truth(2)[i], band.Truth(3)[i]);
        }
    }

    private Span<float> RowsOf(float[] pictures, int picture, RowRange rows) =>
        pictures.AsSpan((picture * Layout.Grid.Rows + rows.First) * Layout.Grid.Columns, rows.Count * Layout.Grid.Columns);
}
