using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Options;

/// <summary>The options that choose among an odf's levels of detail.</summary>
internal static class LevelOptions
{
    public static readonly Setting<int> Level = Define.WholeNumber("level", "K", "an odf's level; 0 is the finest") with
    {
        Otherwise = "0, or for a picture the finest whose glyphs can be told apart",
    };

    public static readonly Setting<double> Cluster = Define.Number("cluster", "D",
        "join blocks whose normalised coefficients all lie within this L2 distance of their parent's") with
    {
        Otherwise = "no clustering",
    };
}
