using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats;

/// <summary>What other programs' model files leave open.</summary>
public sealed record ModelImport
{
    /// <summary>The radius of all fibers in µm, in place of the file's.</summary>
    public double? Radius { get; init; }

    /// <summary>The file's unit of length in µm. By default it is 1, and 1000 for tractograms, which are in mm.</summary>
    public double? UnitScale { get; init; }

    /// <summary>The HDF5 group that holds fastPLI's bundles. By default it is the only one that does.</summary>
    public string? Group { get; init; }

    /// <summary>Takes what a reader finds doubtful.</summary>
    internal Action<StageWarning>? Warn { get; init; }

    internal static IReadOnlyList<string> Names { get; } = ["radius", "unit-scale", "group"];

    internal void AddTo(SettingList list)
    {
        list.Number("radius", Radius, Interval.Positive);
        list.Number("unit-scale", UnitScale, Interval.Positive);
        list.Text("group", Group);
    }
}
