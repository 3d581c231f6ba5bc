using FiberSim.Core.Formats;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Importing;

/// <summary>
/// Where a section's files are, and what they leave open. What is null comes from the files, or has its default.
/// </summary>
/// <param name="Inputs">One file of FiberSim's own, or one stack for each view, or none where there are only maps.</param>
internal sealed record SectionImport(IReadOnlyList<string> Inputs)
{
    public const double DefaultTilt = 5.5;

    /// <summary>The files of ready-made maps, the mask and the myelin thickness, by the map's name.</summary>
    public IReadOnlyList<(string Map, string Path)> Maps { get; init; } = [];

    /// <summary>One for all HDF5 inputs, or one for each input, or several views in one input.</summary>
    public IReadOnlyList<string> Datasets { get; init; } = [];

    public IReadOnlyList<ImageAxis>? Axes { get; init; }
    public ColorChannel? Channel { get; init; }

    /// <summary>The instrument's own readings, in degrees. With them, ready-made maps stand for images.</summary>
    public IReadOnlyList<double>? Angles { get; init; }

    public IReadOnlyList<View> Views { get; init; } = [];

    /// <summary>The tilt of the five usual views, in degrees.</summary>
    public double? Tilt { get; init; }

    /// <summary>In µm.</summary>
    public double? PixelSize { get; init; }

    /// <summary>In µm.</summary>
    public double? Thickness { get; init; }

    public double? Saturation { get; init; }
    public IReadOnlyList<string> Flats { get; init; } = [];
    public IReadOnlyList<string> Darks { get; init; } = [];

    /// <summary>The intensity that the flat field stands for.</summary>
    public double? FlatLevel { get; init; }

    /// <summary>The direction of the instrument's 0°, in degrees.</summary>
    public double DirectionOffset { get; init; }

    public bool IsClockwise { get; init; }

    /// <summary>Whether a ready-made direction is in radians.</summary>
    public bool IsInRadians { get; init; }

    /// <summary>
    /// Whether one of FiberSim's own files gives all its maps, and not only those that an analysis starts from.
    /// </summary>
    public bool KeepsAllMaps { get; init; }

    /// <summary>An angle that the instrument read, in degrees anticlockwise from the picture's x axis.</summary>
    public double Corrected(double angle) => DirectionOffset + (IsClockwise ? -angle : angle);
}
