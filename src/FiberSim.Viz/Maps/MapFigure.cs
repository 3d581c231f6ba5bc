using System.Collections.Concurrent;
using FiberSim.Core.Numerics;
using FiberSim.Viz.Drawing;
using SkiaSharp;

namespace FiberSim.Viz.Maps;

/// <summary>The frame round a map: a title above, a colour key beside and a scale bar below.</summary>
internal sealed class MapFigure
{
    private const int Margin = Picture.Margin, TitleHeight = Picture.TitleHeight;
    private const int KeyWidth = 150, FooterHeight = 44, LeastHeight = 210, LeastWidth = 240;

    private const int DiscRadius = 44;

    private static readonly ConcurrentDictionary<(OrientationScheme, int), Raster> Discs = [];

    private readonly PixelGrid _grid;

    /// <param name="title">The heading.</param>
    /// <param name="grid">The map's pixels; with a pixel size of 0 there is no scale bar.</param>
    /// <param name="size">The longer side of the map in the picture.</param>
    public MapFigure(string title, PixelGrid grid, int size)
    {
        _grid = grid;
        // A whole zoom keeps all of a small map's pixels equally wide.
        float zoom = (float)size / Math.Max(grid.Rows, grid.Columns);
        zoom = zoom >= 3 ? MathF.Floor(zoom) : zoom;
        float scale = Picture.ScaleFor(size);
        Pixels = new SKSizeI((int)Math.Max(1, MathF.Round(zoom * grid.Columns)), (int)Math.Max(1, MathF.Round(zoom * grid.Rows)));
        (Zoom, Area) = (zoom / scale, SKRect.Create(Margin, TitleHeight, Pixels.Width / scale, Pixels.Height / scale));
        Picture = new Picture(
            Margin + Math.Max(LeastWidth, (int)Area.Width) + KeyWidth,
            TitleHeight + Math.Max(LeastHeight, (int)Area.Height) + FooterHeight, scale)
        {
            Heading = title,
        };
        if (grid.PixelSize > 0)
            DrawScaleBar();
    }

    public Picture Picture { get; }

    /// <summary>Where the map is in the picture.</summary>
    public SKRect Area { get; }

    /// <summary>The size of that area in the finished picture.</summary>
    public SKSizeI Pixels { get; }

    /// <summary>Units of the drawing for each pixel of the map.</summary>
    private float Zoom { get; }

    private float KeyLeft => Picture.Width - KeyWidth + 20;

    /// <summary>Fills the map's area with a raster of any resolution.</summary>
    public void Draw(Raster raster) => Picture.Draw(raster, Area);

    public void DrawKey(ColorScale scale, string unit) =>
        scale.DrawBar(Picture, SKRect.Create(KeyLeft, TitleHeight + 8, 18, Math.Clamp(Area.Height, LeastHeight, 400) - 16), unit);

    /// <summary>The sphere of axes as seen from above: flat fibers on its rim, and steep ones in its centre.</summary>
    public void DrawKey(OrientationScheme scheme)
    {
        var disc = SKRect.Create(KeyLeft, TitleHeight + 24, 2 * DiscRadius, 2 * DiscRadius);
        Picture.Draw(Discs.GetOrAdd((scheme, (int)Math.Ceiling(4 * DiscRadius * Picture.Scale)), DiscOf), disc);
        Picture.Text("90°", disc.MidX + 2, disc.Top - 13, SKTextAlign.Center);
        Picture.Text("0°", disc.Right + 6, disc.MidY);
        Picture.Text("rim: flat", disc.Left, disc.Bottom + 20, size: 13);
        Picture.Text("centre: steep", disc.Left, disc.Bottom + 38, size: 13);
    }

    /// <summary>A list of names, each with its colour.</summary>
    public void DrawKey(IReadOnlyList<(string Name, SKColor Color)> entries)
    {
        const int LineHeight = 18, MostLetters = 17;
        foreach ((int line, (string name, SKColor color)) in entries.Index())
        {
            var swatch = SKRect.Create(KeyLeft - 6, TitleHeight + line * LineHeight, 12, 12);
            Picture.Fill(swatch, color);
            Picture.Text(
                name.Length > MostLetters ? $"{name[..(MostLetters - 1)]}…" : name, swatch.Right + 5, swatch.MidY, size: 13);
        }
    }

    /// <summary>A remark in the lower right corner.</summary>
    public void Note(string text) =>
        Picture.Text(text, Picture.Width - Margin, Picture.Height - FooterHeight / 2f, SKTextAlign.Right,
            13, new SKColor(0x66, 0x6C, 0x74));

    private void DrawScaleBar()
    {
        double length = ColorScale.RoundNumberUpTo(_grid.Columns * _grid.PixelSize / 4);
        var bar = SKRect.Create(Area.Left, Area.Bottom + FooterHeight / 2f - 3, (float)(length / _grid.PixelSize * Zoom), 6);
        Picture.Fill(bar, Picture.Ink);
        string label = _grid.IsSizeUnknown ? $"{length:0.###} {(length == 1 ? "pixel" : "pixels")}"
            : length >= 1000 ? $"{length / 1000:G4} mm" : $"{length:G4} µm";
        Picture.Text(label, bar.Right + 8, bar.MidY);
    }

    private static Raster DiscOf((OrientationScheme Scheme, int Samples) key)
    {
        SKColor ColorAt(int sample)
        {
            double x = (sample % key.Samples + 0.5) * 2 / key.Samples - 1, y = 1 - (sample / key.Samples + 0.5) * 2 / key.Samples;
            double zSquared = 1 - x * x - y * y;
            return zSquared < 0 ? SKColors.White : key.Scheme.ColorOf(new Vec3(x, y, Math.Sqrt(zSquared)));
        }

        return new Raster(key.Samples, key.Samples, [.. Enumerable.Range(0, key.Samples * key.Samples).Select(ColorAt)]);
    }
}
