using FiberSim.Core.Numerics;
using FiberSim.Studies.Settings;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Cli.Options;

/// <summary>The options that mean the same for a picture and for a page.</summary>
internal static class PictureOptions
{
    public static readonly Setting<int[]> Region =
        Define.WholeNumbers("region", "COLUMN,ROW,WIDTH,HEIGHT", "the pixels of a map to show, from their top left corner") with
        {
            Otherwise = "all",
        };

    public static readonly Setting<Box> Box = Define.Box("box", "the part of a model to show, in µm") with { Otherwise = "all" };

    public static readonly Setting<OrientationScheme> Colors =
        Define.Choice<OrientationScheme>("colors", "the colours of orientations", OrientationScheme.Rgb);

    public static readonly Setting<string> Weight =
        Define.Text("weight", "MAP", "a map, such as retardation, that sets the brightness of the orientation map") with
        {
            Otherwise = "full brightness",
        };

    public static readonly Setting<bool> KeepBackground =
        Define.Switch("keep-background", "show the orientations outside the maps' tissue_mask too");

    /// <summary>Those that a study's page takes from its picture.</summary>
    public static IReadOnlyList<Setting> Looks { get; } = [Colors, Weight, KeepBackground];

    public static PixelRegion? RegionFrom(SettingValues values) =>
        values.Optional(Region) is [int column, int row, int width, int height] ? new PixelRegion(column, row, width, height)
            : null;
}
