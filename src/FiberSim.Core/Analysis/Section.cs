using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>Fills [row, column] for a band of a map. Several threads may read at once.</summary>
internal delegate void MapReader(IndexRange rows, Span<float> values);

/// <summary>All that is known of a section before its analysis: its images, or maps that were made from them.</summary>
/// <param name="Name">What messages call it: its file, as a rule.</param>
/// <param name="Grid">The pixels of all its images and maps.</param>
internal sealed record Section(string Name, PixelGrid Grid)
{
    /// <summary>Null where only ready-made maps are at hand.</summary>
    public IMeasurement? Images { get; init; }

    /// <summary>Ready-made maps, a mask, the myelin thickness and a simulation's truth, by <see cref="MapName"/>.</summary>
    public IReadOnlyDictionary<string, MapReader> Maps { get; init; } = new Dictionary<string, MapReader>();

    /// <summary>In µm: the user's, or else a simulation's.</summary>
    public MapReader? MyelinThickness =>
        Maps.GetValueOrDefault(MapName.MyelinThickness) ?? Maps.GetValueOrDefault(MapName.TrueMyelinThickness);

    public bool IsSli => Images?.Layout.Modality == Modality.Sli;

    /// <summary>The intensity from which on the camera clips.</summary>
    public float Saturation { get; init; } = float.PositiveInfinity;

    /// <summary>
    /// After resampling, [view, row, column]: the camera's variance over that of the values, and 0 where a view does not reach.
    /// </summary>
    public MapReader? ViewWeights { get; init; }

    /// <summary>In µm, where it is known.</summary>
    public double? Thickness { get; init; }

    /// <summary>Whether an inclination among its maps has no sign.</summary>
    public bool IsUnsigned { get; init; }

    /// <summary>Whether its files are read much faster in tall bands, because they do not keep rows together.</summary>
    public bool PrefersTallBands { get; init; }

    /// <summary>The section of intensities [view, rotation, row, column].</summary>
    public static Section InMemory(MeasurementLayout layout, ReadOnlyMemory<float> images)
    {
        ArgumentNullException.ThrowIfNull(layout);
        ArgumentOutOfRangeException.ThrowIfZero(images.Length, nameof(images));
        ArgumentOutOfRangeException.ThrowIfNotEqual(images.Length, layout.Grid.Count * layout.ImageCount, nameof(images));
        return new Section("the measurement", layout.Grid) { Images = new ImagesInMemory(layout, images) };
    }
}
