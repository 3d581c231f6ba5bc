using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>Intensities [view, rotation, row, column].</summary>
internal sealed class ImagesInMemory(MeasurementLayout layout, ReadOnlyMemory<float> values) : IMeasurement
{
    public MeasurementLayout Layout => layout;

    public void ReadBand(IndexRange rows, Span<float> images)
    {
        int columns = layout.Grid.Columns, pixels = rows.Count * columns;
        for (int image = 0; image < layout.ImageCount; image++)
            values.Span.Slice((image * layout.Grid.Rows + rows.First) * columns, pixels).CopyTo(images[(image * pixels)..]);
    }
}
