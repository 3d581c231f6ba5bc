using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>What the images of a measurement are: one for each view and rotation.</summary>
/// <param name="Grid">The pixels of each image.</param>
/// <param name="Views">The positions of the stage.</param>
/// <param name="Rotations">The filters' angles ρ, or the azimuths that scattered light comes from, in degrees.</param>
public sealed record MeasurementLayout(PixelGrid Grid, IReadOnlyList<View> Views, IReadOnlyList<double> Rotations)
{
    /// <summary>The camera's variance for each unit of intensity, where it is known.</summary>
    public double? Gain { get; init; }

    /// <summary>The instrument that took them.</summary>
    public Modality Modality { get; init; }

    internal int ImageCount => Views.Count * Rotations.Count;

    /// <summary>The view of least tilt.</summary>
    internal int PlanarView => Enumerable.Range(0, Views.Count).MinBy(view => Math.Abs(Views[view].Tilt));

    /// <summary>Angles from 0° in steps of 180° / count.</summary>
    public static IReadOnlyList<double> EvenRotations(int count) =>
        [.. Enumerable.Range(0, count).Select(i => i * 180.0 / count)];

    /// <summary>Angles from 0° in steps of 360° / count, as the lamp of scattered light imaging takes them.</summary>
    public static IReadOnlyList<double> EvenAzimuths(int count) => [.. EvenRotations(count).Select(angle => 2 * angle)];
}
