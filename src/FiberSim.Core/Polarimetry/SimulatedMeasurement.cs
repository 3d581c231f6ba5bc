using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>A simulation's result in memory.</summary>
public sealed class SimulatedMeasurement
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
    internal float this[int view, int rotation, int row, int column] =>
        _images[((view * Layout.Rotations.Count + rotation) * Layout.Grid.Rows + row) * Layout.Grid.Columns + column];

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

    private Span<float> RowsOf(float[] pictures, int picture, IndexRange rows) =>
        pictures.AsSpan((picture * Layout.Grid.Rows + rows.First) * Layout.Grid.Columns, rows.Count * Layout.Grid.Columns);
}
