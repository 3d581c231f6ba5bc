using FiberSim.Cli.Settings;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;

namespace FiberSim.Cli.Rendering;

/// <summary>The options of <c>render</c> that several kinds of picture share.</summary>
internal static class PictureSettings
{
    public static readonly Setting<int> Size =
        Define.Integer("size", "PIXELS", "the longer side of the picture, without its frame", 64, 8192, 800);

    public static readonly Setting<PixelRegion> Region = new("region", "COLUMN,ROW,WIDTH,HEIGHT",
        "the pixels of a map to show, from their top left corner", ParseRegion)
    {
        Otherwise = "all",
    };

    public static readonly Setting<OrientationScheme> Colors =
        Define.Choice<OrientationScheme>("colors", "the colours of orientations", OrientationScheme.Rgb);

    public static readonly Setting<Palette> Palette =
        Define.Choice<Palette>("palette", "the colours of a map's values") with { Otherwise = "the map's usual ones" };

    public static readonly Setting<double[]> Range =
        Define.Numbers("range", "LOW,HIGH", "the values at the ends of the colour key, in the map's unit", Interval.Any) with
        {
            Otherwise = "the map's own",
        };

    public static readonly Setting<bool> Bare =
        Define.Switch("bare", "draw a map alone, one pixel for each, without title, key and scale bar");

    public static IReadOnlyList<Setting> All { get; } = [Size, Region, Colors, Palette, Range, Bare];

    /// <summary>The pixels to read: twice as many as are shown, at most, so that shrinking them smooths.</summary>
    public static MapWindow WindowOf(SettingValues values, PixelGrid grid) =>
        MapWindow.Of(grid, values.Optional(Region), values.Get(Bare) ? 16384 : 2 * values.Get(Size));

    public static double[]? RangeOf(SettingValues values) => values.Optional(Range) is [double low, double high] && low >= high
        ? throw values.Invalid(Range, "give the lower value first")
        : values.Optional(Range);

    public static ColorScale ScaleOf(SettingValues values, string name, float[] map) =>
        ColorScale.For(name, map, values.Optional(Palette), RangeOf(values));

    public static Picture Finish(SettingValues values, MapImage image) =>
        values.Get(Bare) ? Picture.Of(image.Raster) : image.ToFigure(values.Get(Size)).Picture;

    private static PixelRegion ParseRegion(string text)
    {
        int[] numbers = Define.ParseIndices(text, Region.Placeholder);
        return new PixelRegion(numbers[0], numbers[1], numbers[2], numbers[3]);
    }
}
