using FiberSim.Viz.Drawing;
using SkiaSharp;

namespace FiberSim.Viz.Report;

/// <summary>A result against two settings. Each cell has its value written in it, where there is room.</summary>
/// <param name="Label">The result, with its unit.</param>
/// <param name="Columns">The setting along x.</param>
/// <param name="Rows">The setting along y, from the bottom up.</param>
/// <param name="Values">[row, column]; NaN where there is none.</param>
public sealed record HeatMap(string Label, SettingAxis Columns, SettingAxis Rows, double[,] Values)
{
    private const int Width = 400, Height = 280, TextSize = 13, Footer = 54, KeyWidth = 86, LeastAngle = 10;

    public Chart Draw(string description, bool isForPrint)
    {
        (int rows, int columns) = (Values.GetLength(0), Values.GetLength(1));
        double[] known = [.. Values.Cast<double>().Where(double.IsFinite)];
        // A degree or two of noise must not fill the key.
        double reach = Math.Max(known.Max(Math.Abs), Label.EndsWith("(°)", StringComparison.Ordinal) ? LeastAngle : 0);
        ColorScale scale = known.Min() < 0 && known.Max() > 0
            ? new ColorScale(Palette.Diverging, -reach, reach)
            : new ColorScale(Palette.Viridis, known.Min(), Math.Max(known.Max(), known.Min() + 1e-9 * Math.Max(1, reach)));
        var area = SKRect.Create(
            46 + (int)Rows.Names.Max(name => Lettering.WidthOf(name, TextSize)), Picture.TitleHeight, Width, Height);
        var picture = new Picture((int)area.Right + KeyWidth, (int)area.Bottom + Footer, isForPrint ? 2 : 1) { Heading = Label };
        var cell = new SKSize(area.Width / columns, area.Height / rows);
        int decimals = Math.Clamp(1 - (int)Math.Floor(Math.Log10(Math.Max(known.Max(Math.Abs), 1e-9))), 0, 6);
        for (int index = 0; index < rows * columns; index++)
        {
            double value = Values[index / columns, index % columns];
            var place = SKRect.Create(
                new SKPoint(area.Left + index % columns * cell.Width, area.Bottom - (index / columns + 1) * cell.Height), cell);
            SKColor color = double.IsFinite(value) ? scale[value] : SKColors.WhiteSmoke;
            picture.Fill(SKRect.Inflate(place, -0.5f, -0.5f), color);
            string text = double.IsFinite(value) ? (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}") : "";
            if (cell.Height > 16 && Lettering.WidthOf(text, TextSize) < cell.Width - 4)
            {
                picture.Text(text, place.MidX, place.MidY, SKTextAlign.Center, TextSize,
                    color.Green > 150 ? Picture.Ink : SKColors.White);
            }
        }

        DrawAxes(picture, area, cell);
        scale.DrawBar(picture, SKRect.Create(area.Right + 14, area.Top + 1, 16, area.Height - 2), "");
        return Chart.Of(description, picture, isForPrint);
    }

    private void DrawAxes(Picture picture, SKRect area, SKSize cell)
    {
        int across = (int)((Columns.Names.Max(name => Lettering.WidthOf(name, TextSize)) + 6) / cell.Width) + 1;
        for (int column = 0; column < Columns.Names.Count; column += across)
        {
            picture.Text(Columns.Names[column], area.Left + (column + 0.5f) * cell.Width, area.Bottom + 12, SKTextAlign.Center,
                TextSize);
        }
        for (int row = 0; row < Rows.Names.Count; row += (int)(16 / cell.Height) + 1)
            picture.Text(Rows.Names[row], area.Left - 6, area.Bottom - (row + 0.5f) * cell.Height, SKTextAlign.Right, TextSize);
        picture.Text(Columns.Label, area.MidX, area.Bottom + 36, SKTextAlign.Center);
        using var turned = new SKAutoCanvasRestore(picture.Canvas);
        picture.Canvas.RotateDegrees(-90, 18, area.MidY);
        picture.Text(Rows.Label, 18, area.MidY, SKTextAlign.Center);
    }
}
