using FiberSim.Core.Analysis;

namespace FiberSim.Core.Uncertainty;

/// <summary>One of the values of a pixel that get an interval, and the names of that interval's maps.</summary>
/// <param name="Name">The map of its best fit.</param>
/// <param name="IsAngle">Whether it is in degrees.</param>
internal sealed record Quantity(string Name, bool IsAngle)
{
    public static Quantity Direction { get; } = new(MapName.Direction, IsAngle: true);
    public static Quantity Inclination { get; } = new(MapName.Inclination, IsAngle: true);
    public static Quantity Trel { get; } = new(MapName.Trel, IsAngle: false);

    /// <summary>In the order of all arrays that have one entry for each.</summary>
    public static IReadOnlyList<Quantity> All { get; } = [Direction, Inclination, Trel];

    public string Width { get; } = $"{Name}_ci";
    public string Low { get; } = $"{Name}_ci_low";
    public string High { get; } = $"{Name}_ci_high";
}
