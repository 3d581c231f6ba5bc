using ScottPlot;
using SkiaSharp;

namespace FiberSim.Viz.Drawing;

/// <summary>ScottPlot's plots in the style and typeface of all pictures.</summary>
internal static class Plots
{
    private static readonly Lock Gate = new();

    static Plots()
    {
        Fonts.FontResolvers.Insert(0, new OwnTypeface());
        Fonts.Default = Lettering.Typeface.FamilyName;
    }

    public static Plot Create(string title, string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.Title(title, Picture.TitleSize);
        plot.XLabel(xLabel, Picture.TextSize);
        plot.YLabel(yLabel, Picture.TextSize);
        plot.Axes.Bottom.TickLabelStyle.FontSize = plot.Axes.Left.TickLabelStyle.FontSize = 13;
        plot.Legend.FontSize = 13;
        return plot;
    }

    /// <summary>Draws the plot, and disposes of it.</summary>
    public static Picture ToPicture(this Plot plot, int width = 720, int height = 480)
    {
        float scale = Picture.ScaleFor(Math.Min(width, height * 4 / 3));
        var picture = new Picture((int)(width / scale), (int)(height / scale), scale);
        plot.DrawOn(picture, picture.Width, picture.Height);
        return picture;
    }

    /// <summary>Draws the plot into a picture's top left corner, and disposes of it.</summary>
    public static void DrawOn(this Plot plot, Picture picture, int width, int height)
    {
        // ScottPlot keeps its typefaces in a dictionary without a lock.
        lock (Gate)
        {
            using (plot)
            using (new SKAutoCanvasRestore(picture.Canvas))
            {
                // It would clear the whole canvas that the picture is played on.
                plot.RenderManager.ClearCanvasBeforeEachRender = false;
                plot.Render(picture.Canvas, width, height);
            }
        }
    }

    private sealed class OwnTypeface : IFontResolver
    {
        public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Lettering.Typeface;

        public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
            Lettering.Typeface;
    }
}
