using FiberSim.Core.Analysis;

namespace FiberSim.Core.Scattering;

/// <summary>The names of the maps of scattered light imaging, which are also their datasets' names.</summary>
internal static class SliMap
{
    public const string PeakCount = "peak_count", PeakProminence = "peak_prominence", PeakWidth = "peak_width";
    public const string PeakDistance = "peak_distance", Arrangement = "fiber_arrangement";

    /// <summary>The standard deviation of a profile. It is not stored.</summary>
    public const string Deviation = "deviation";

    public const string Pli = "pli/", PliDirection = Pli + MapName.Direction, PliInclination = Pli + MapName.Inclination;

    /// <summary>The most prominent first.</summary>
    public static IReadOnlyList<string> Directions { get; } = ["direction_1", "direction_2", "direction_3"];

    public static IReadOnlyList<string> TrueDirections { get; } = [.. Directions.Select(name => MapName.Truth + name)];

    /// <summary>What the peaks of a profile give.</summary>
    public static IReadOnlyList<string> OfPeaks { get; } =
        [.. Directions, PeakCount, PeakProminence, PeakWidth, PeakDistance, MapName.MeanIntensity];

    /// <summary>The angle between two directions, from 0° to 90°.</summary>
    public static float AngleBetween(float first, float second)
    {
        float difference = first - second;
        return MathF.Abs(difference - 180 * MathF.Round(difference / 180));
    }
}
