using FiberSim.Core.Formats;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Storage.Maps;

/// <summary>Declares what credible intervals add to a file of the kind <c>maps</c>.</summary>
internal static class UncertaintyWriter
{
    public const string Level = "credible_level";

    /// <summary>The writer of all maps, those of the analysis included. Each band must hold them all.</summary>
    public static AnalysisWriter Declare(PictureWriter output, SectionUncertainty uncertainty)
    {
        var maps = new AnalysisWriter(output, uncertainty.Analysis);
        foreach ((string name, bool isAngle) in uncertainty.Maps)
            maps.Add(name, isAngle ? Units.Degrees : Units.None);
        output.File.Set("uncertainty_method", uncertainty.Method.ToString().ToLowerInvariant());
        output.File.Set(Level, uncertainty.Settings.Level);
        GamFile.Add(output.File, uncertainty.Gam);
        return maps;
    }

    public static string UnitsOf(Quantity quantity) => quantity.IsAngle ? Units.Degrees : Units.None;
}
