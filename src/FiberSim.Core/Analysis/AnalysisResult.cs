using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>The maps of a section.</summary>
public sealed class AnalysisResult
{
    internal AnalysisResult(PixelGrid grid, IReadOnlyDictionary<string, float[]> maps, AnalysisSettings settings) =>
        (Grid, Maps, Settings) = (grid, maps, settings);

    /// <summary>Their pixels.</summary>
    public PixelGrid Grid { get; }

    /// <summary>[row, column] under the names of the datasets in a file of maps, such as "direction"; NaN is no value.</summary>
    public IReadOnlyDictionary<string, float[]> Maps { get; }

    /// <summary>The settings that were used, with the method and the reference values filled in.</summary>
    public AnalysisSettings Settings { get; }

    /// <summary>Where the images do not fit the model, with the likely cause.</summary>
    public IReadOnlyList<StageWarning> Warnings { get; internal init; } = [];
}
