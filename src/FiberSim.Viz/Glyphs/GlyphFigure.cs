using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;
using SkiaSharp;

namespace FiberSim.Viz.Glyphs;

/// <summary>One value for each block of a slice, and its colours.</summary>
internal sealed record BlockValues(string Title, float[] Values, ColorScale Scale);

/// <summary>Glyphs in the colours of their axes over a dimmed map, or in white over a value of their blocks.</summary>
/// <param name="pixels">The part of the section that is shown.</param>
/// <param name="size">Its longer side in the picture.</param>
/// <param name="scheme">The colours of axes.</param>
internal sealed class GlyphFigure(PixelGrid pixels, int size, OrientationScheme scheme)
{
    private const int LargestSmoothedSize = 2048;
    private const double MapBrightness = 0.4;

    private static readonly SKColor Ground = new(0x10, 0x12, 0x16);

    private (Raster Raster, Box Place)? _underlay;
    private BlockValues? _values;
    private string _title = "orientation distributions";

    public void Underlay(MapImage map)
    {
        _title += $" over {map.Title}";
        SKColor[] dimmed = Array.ConvertAll(map.Colors, color => color.Dimmed(MapBrightness));
        _underlay = (map.Raster with { Colors = dimmed }, new SectionVolume(map.Grid, 1).Bounds);
    }

    public void Underlay(OdfGrid blocks, BlockValues values)
    {
        (_title, _values) = (values.Title, values);
        // The last blocks are drawn whole, and the picture's edge cuts them.
        Box all = blocks.Stack.Bounds;
        var place = new Box(
            all.Low with { Y = all.High.Y - blocks.Rows * blocks.Edges.Y },
            all.High with { X = all.Low.X + blocks.Columns * blocks.Edges.X });
        _underlay =
            (new Raster(blocks.Columns, blocks.Rows, Array.ConvertAll(values.Values, value => values.Scale[value])), place);
    }

    public Picture Draw(IReadOnlyList<Glyph> glyphs, string note, bool isBare)
    {
        var figure = new MapFigure(_title, pixels, size);
        int oversampling = size <= LargestSmoothedSize ? 2 : 1, width = figure.Pixels.Width, height = figure.Pixels.Height;
        Raster raster = Paint(glyphs, oversampling * width, oversampling * height);
        if (isBare)
        {
            figure.Picture.Dispose();
            return Picture.Of(raster, width, height);
        }
        figure.Draw(raster);
        if (_values is not null)
            figure.DrawKey(_values.Scale, "");
        else
            figure.DrawKey(scheme);
        figure.Note(note);
        return figure.Picture;
    }

    private Raster Paint(IReadOnlyList<Glyph> glyphs, int width, int height)
    {
        using var picture = new Picture(width, height);
        double zoom = Math.Max(width, height) / (Math.Max(pixels.Columns, pixels.Rows) * pixels.PixelSize);
        SKPoint PointAt(double x, double y) => new((float)((x - pixels.Left) * zoom), (float)((pixels.Top - y) * zoom));

        picture.Canvas.Clear(Ground);
        if (_underlay is (Raster raster, Box place))
        {
            picture.Draw(raster, SKRect.Create(
                PointAt(place.Low.X, place.High.Y), new SKSize((float)(place.Size.X * zoom), (float)(place.Size.Y * zoom))));
        }
        Dictionary<int, GlyphMesh> meshes = [];
        foreach (Glyph glyph in glyphs)
        {
            double radius = glyph.Radius * glyph.Fullness * zoom;
            int rings = radius < 8 ? 12 : radius < 24 ? 32 : radius < 80 ? 56 : 96;
            GlyphMesh mesh = meshes.GetValueOrDefault(rings)
                ?? (meshes[rings] = new(glyph.Level.Degree, rings, _values is null ? scheme : null));
            mesh.Draw(
                picture.Canvas, glyph.Level[glyph.Block], PointAt(glyph.Center.X, glyph.Center.Y), radius, TintAt(glyph.Center));
        }
        return picture.ToRaster();
    }

    /// <summary>Over a bright value a glyph is dark.</summary>
    private SKColor TintAt(Vec3 point)
    {
        if (_values is null || _underlay is not (Raster raster, Box place))
            return SKColors.White;
        int column = (int)((point.X - place.Low.X) / place.Size.X * raster.Width);
        int row = (int)((place.High.Y - point.Y) / place.Size.Y * raster.Height);
        return raster.Colors[row * raster.Width + column].Green > 140 ? Picture.Ink : SKColors.White;
    }
}
