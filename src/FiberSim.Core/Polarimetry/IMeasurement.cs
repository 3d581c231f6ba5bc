using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>The images of a measurement, wherever they are kept.</summary>
internal interface IMeasurement
{
    MeasurementLayout Layout { get; }

    /// <summary>Fills [view, rotation, row, column] for a band of rows. Several threads may read at once.</summary>
    void ReadBand(IndexRange rows, Span<float> images);
}
