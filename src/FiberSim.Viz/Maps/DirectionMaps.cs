using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Scattering;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Drawing;
using SkiaSharp;

namespace FiberSim.Viz.Maps;

/// <summary>Up to three directions for each pixel of a window, as scattered light imaging gives them.</summary>
/// <param name="maps">The file.</param>
/// <param name="window">The pixels to show.</param>
/// <param name="group">Where the directions are, such as "truth/".</param>
/// <param name="colors">By default hues, since red and green would give the two diagonals one colour.</param>
internal sealed class DirectionMaps(MapsFile maps, MapWindow window, string group, OrientationScheme? colors)
{
    private readonly float[][] _directions =
        [.. SliMap.Directions.Select(name => group + name).Where(maps.Has).Select(name => window.Read(maps, name))];

    private readonly OrientationScheme _scheme = colors ?? OrientationScheme.HsvBlack;

    private string Title => MapLabels.TitleOf($"{group}fiber directions");

    public static bool AreIn(MapsFile maps, string group) => maps.Has(group + SliMap.Directions[0]);

    /// <summary>The fiber orientation map, in which a crossing is chequered in its directions' colours.</summary>
    /// <param name="cells">The squares along the edge of a pixel.</param>
    /// <param name="weight">A map that sets the brightness, or none.</param>
    public MapImage ToImage(int cells, string? weight)
    {
        PixelGrid grid = window.Grid;
        PixelGrid fine =
            grid with { Rows = cells * grid.Rows, Columns = cells * grid.Columns, PixelSize = grid.PixelSize / cells };
        Func<int, double> brightnessAt = MapImage.BrightnessOf(maps, window, weight);
        var squares = new SKColor[fine.Count];
        for (int square = 0; square < squares.Length; square++)
        {
            (int row, int column) = Math.DivRem(square, fine.Columns);
            int pixel = row / cells * grid.Columns + column / cells, count = Math.Max(1, CountAt(pixel));
            squares[square] = ColorOf(_directions[(row + column) % count][pixel]).Dimmed(brightnessAt(pixel));
        }
        return new MapImage(Title, fine, squares, DrawKey)
        {
            Note = weight is null ? "chequered: crossings" : $"chequered: crossings; brightness: {weight}",
        };
    }

    /// <summary>A line along each direction, over the mean intensity. Where pixels are small, every nth has lines.</summary>
    public MapFigure ToLines(int size)
    {
        const float LeastSpacing = 11;
        const double Dimming = 0.4;
        PixelGrid grid = window.Grid;
        float[] light = maps.Has(MapName.MeanIntensity) ? window.Read(maps[MapName.MeanIntensity]) : new float[grid.Count];
        var gray = new ColorScale(Palette.Gray, 0, Math.Max(ColorScale.Spread(light).Most, float.Epsilon));
        MapFigure figure =
            new MapImage(Title, grid, Array.ConvertAll(light, value => gray[value].Dimmed(Dimming)), DrawKey).ToFigure(size);
        float zoom = figure.Area.Width / grid.Columns;
        int step = (int)Math.Ceiling(LeastSpacing / zoom);
        using var pen = new SKPaint { IsAntialias = true, StrokeWidth = step * zoom / 8, StrokeCap = SKStrokeCap.Round };
        for (int row = Math.Min(step, grid.Rows) / 2; row < grid.Rows; row += step)
        {
            for (int column = Math.Min(step, grid.Columns) / 2; column < grid.Columns; column += step)
            {
                var center = new SKPoint(figure.Area.Left + (column + 0.5f) * zoom, figure.Area.Top + (row + 0.5f) * zoom);
                foreach (float direction in _directions.Reverse().Select(map => map[row * grid.Columns + column])
                    .Where(float.IsFinite))
                {
                    (float sin, float cos) = float.SinCosPi(direction / 180);
                    var half = new SKPoint(0.42f * step * zoom * cos, -0.42f * step * zoom * sin);
                    pen.Color = ColorOf(direction);
                    figure.Picture.Canvas.DrawLine(center - half, center + half, pen);
                }
            }
        }
        figure.Note(step * window.Step == 1 ? "" : $"1 in {step * window.Step} pixels across");
        return figure;
    }

    private int CountAt(int pixel)
    {
        int count = 0;
        while (count < _directions.Length && float.IsFinite(_directions[count][pixel]))
            count++;
        return count;
    }

    private SKColor ColorOf(float direction) => _scheme.ColorOf(new AxisAngles(direction, 0));

    private void DrawKey(MapFigure figure)
    {
        if (_scheme == OrientationScheme.HsvBlack)
            figure.DrawKey(new ColorScale(Palette.Hue, 0, 180), "°");
        else
            figure.DrawKey(_scheme);
    }
}
