using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>The choice of one level of an odf, to show or to export.</summary>
internal static class OdfLevels
{
    public static Interval Range { get; } = Interval.Whole(0, 32);

    /// <summary>The level that was asked for, if any, among those that a file has.</summary>
    public static int? In(OdfFile file, int? level) => level >= file.Grids.Count
        ? throw InputException.OfSetting("level", $"{file.Path} has no such level; give 0 to {file.Grids.Count - 1}")
        : level;
}
