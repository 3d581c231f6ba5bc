namespace FiberSim.Core.Formats;

/// <summary>How a model is written for another program.</summary>
internal sealed record ModelExport
{
    /// <inheritdoc cref="ModelImport.UnitScale"/>
    public double? UnitScale { get; init; }

    /// <summary>The HDF5 group that takes fastPLI's bundles.</summary>
    public string Group { get; init; } = "/";

    /// <summary>The corners of a tube's cross-section in a mesh.</summary>
    public int TubeSides { get; init; } = 12;
}
