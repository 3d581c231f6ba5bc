using System.Buffers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>The images of a measurement, wherever they are kept.</summary>
internal interface IMeasurement
{
    MeasurementLayout Layout { get; }

    /// <summary>Fills [view, rotation, row, column] for a band of rows. Several threads may read at once.</summary>
    void ReadBand(IndexRange rows, Span<float> images);

    /// <summary>The same for one view. Files that can read it without the others do so.</summary>
    void ReadView(int view, IndexRange rows, Span<float> images)
    {
        int length = Layout.Rotations.Count * rows.Count * Layout.Grid.Columns;
        float[] all = ArrayPool<float>.Shared.Rent(Layout.Views.Count * length);
        ReadBand(rows, all.AsSpan(0, Layout.Views.Count * length));
        all.AsSpan(view * length, length).CopyTo(images);
        ArrayPool<float>.Shared.Return(all);
    }
}
