using FiberSim.Core.Numerics;
using FiberSim.Core.Scattering;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Drawing;
using SkiaSharp;

namespace FiberSim.Viz.Maps;

/// <summary>A map in colours, and the key to them.</summary>
internal sealed record MapImage(string Title, PixelGrid Grid, SKColor[] Colors, Action<MapFigure> DrawKey)
{
    public string Note { get; init; } = "";
    public Raster Raster => new(Grid.Columns, Grid.Rows, Colors);

    public static MapImage OfValues(string title, PixelGrid grid, float[] values, ColorScale scale, string? units) =>
        new(title, grid, Array.ConvertAll(values, value => scale[value]),
            figure => figure.DrawKey(scale, MapLabels.UnitOf(units, scale.High)));

    /// <summary>The fiber orientation map. Without an inclination, all fibers are drawn flat.</summary>
    /// <param name="maps">The file.</param>
    /// <param name="window">The pixels to show.</param>
    /// <param name="scheme">The colours.</param>
    /// <param name="group">Where the angles are, such as "truth/".</param>
    /// <param name="weight">A map that sets the brightness, or none.</param>
    public static MapImage OfOrientations(
        MapsFile maps, MapWindow window, OrientationScheme scheme, string group = "", string? weight = null)
    {
        float[] direction = window.Read(maps, $"{group}direction");
        float[]? inclination = maps.Has($"{group}inclination") ? window.Read(maps[$"{group}inclination"]) : null;
        Func<int, double> brightnessAt = BrightnessOf(maps, window, weight);
        var colors = new SKColor[direction.Length];
        for (int i = 0; i < colors.Length; i++)
            colors[i] = scheme.ColorOf(new AxisAngles(direction[i], inclination?[i] ?? 0)).Dimmed(brightnessAt(i));
        return new MapImage(
            MapLabels.TitleOf($"{group}fiber orientation"), window.Grid, colors,
            figure => figure.DrawKey(scheme))
        {
            Note = weight is null ? "" : $"brightness: {weight}",
        };
    }

    /// <summary>Flat, steep and crossing fibers, each in a colour of its own.</summary>
    public static MapImage OfArrangements(PixelGrid grid, float[] values)
    {
        SKColor[] colors = [SKColors.Gray, CategoryColors.Of(0), CategoryColors.Of(1), CategoryColors.Of(3)];
        return new MapImage(MapLabels.TitleOf(SliMap.Arrangement), grid,
            Array.ConvertAll(values, value => value >= 0 && value < colors.Length ? colors[(int)value] : SKColors.Black),
            figure => figure.DrawKey([.. FiberArrangement.Names.Zip(colors)]));
    }

    /// <summary>
    /// From 0 to 1 for each pixel. The root undoes most of a display's gamma, so that weak tissue stays visible.
    /// </summary>
    public static Func<int, double> BrightnessOf(MapsFile maps, MapWindow window, string? weight)
    {
        if (weight is null)
            return _ => 1;
        float[] weights = window.Read(maps[weight]);
        double full = ColorScale.Spread(weights).Most;
        return pixel => weights[pixel] > 0 ? Math.Sqrt(Math.Min(1, weights[pixel] / full)) : 0;
    }

    /// <summary>The framed map, on which more can be drawn.</summary>
    public MapFigure ToFigure(int size)
    {
        var figure = new MapFigure(Title, Grid, size);
        figure.Draw(Raster);
        DrawKey(figure);
        figure.Note(Note);
        return figure;
    }
}
