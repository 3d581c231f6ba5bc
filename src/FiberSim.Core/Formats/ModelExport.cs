using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats;

/// <summary>Whose layout a model's HDF5 file has.</summary>
public enum ModelLayout
{
    /// <summary>The kind <c>fibers</c>.</summary>
    Fibersim,

    /// <summary>A group for each bundle, with a dataset for each fiber.</summary>
    Fastpli,
}

/// <summary>The two surfaces of a sheath.</summary>
public enum FiberSurface
{
    /// <summary>That of the whole fiber.</summary>
    Outer,

    /// <summary>That of its axon.</summary>
    Inner,
}

/// <summary>How a model is written for another program.</summary>
public sealed record ModelExport
{
    private const int UsualTubeSides = 12;

    /// <summary>The waist between two spheres then has 97 % of their radius.</summary>
    private const double UsualSphereSpacing = 0.5;

    /// <summary>By default FiberSim's, or fastPLI's with a <see cref="Group"/>.</summary>
    public ModelLayout? Layout { get; init; }

    /// <inheritdoc cref="ModelImport.UnitScale"/>
    public double? UnitScale { get; init; }

    /// <summary>The HDF5 group that takes fastPLI's bundles; by default the root.</summary>
    public string? Group { get; init; }

    /// <summary>The corners of a tube's cross-section in a mesh.</summary>
    public int TubeSides { get; init; } = UsualTubeSides;

    /// <summary>Whose radii are written.</summary>
    public FiberSurface Surface { get; init; }

    /// <summary>The most distance between the spheres of a chain, in radii; with 0 there are only the model's points.</summary>
    public double SphereSpacing { get; init; } = UsualSphereSpacing;

    internal void AddTo(SettingList list)
    {
        list.Choice("model-layout", Layout);
        list.Text("output-group", Group);
        list.Number("output-unit-scale", UnitScale, Interval.Positive);
        list.Number("tube-sides", TubeSides, Interval.Whole(3, 256), UsualTubeSides);
        list.Choice("surface", Surface);
        list.Number("sphere-spacing", SphereSpacing, Interval.NotNegative, UsualSphereSpacing);
    }
}
