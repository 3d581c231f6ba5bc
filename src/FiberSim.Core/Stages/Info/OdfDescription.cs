using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>An odf's degree and levels.</summary>
internal static class OdfDescription
{
    public static IEnumerable<ResultValue> Of(OdfFile file) =>
    [
        ResultValue.Of("degree", file.Degree),
        ResultValue.Of("levels", file.Grids.Count),
        .. file.Grids.Select(grid => new ResultValue($"grid {grid.Level}", grid.ToString())),
    ];
}
