using FiberSim.Core;
using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Viz.Drawing;
using FiberSim.Viz.Maps;
using ScottPlot;
using SkiaSharp;

namespace FiberSim.Viz.Rendering;

/// <summary>What the corrections of raw images have found: the views' maps, the background, the flicker and the gain.</summary>
internal sealed class CorrectionsRenderer : IRenderer
{
    private const string Registration = "registration", Background = "background", Flicker = "flicker", Gain = "gain";

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind is not (FileKind.Maps or FileKind.Measurement or FileKind.Prepared))
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        FoundCorrections? found = CorrectionsFile.Read(reader);
        (string Name, object? Part)[] parts =
            [(Registration, found?.Registration), (Background, found?.Background), (Flicker, found?.Flicker),
                (Gain, found?.Noise)];
        return [.. parts.Where(part => part.Part is not null).Select(part => part.Name)];
    }

    public bool IsHighlight(string picture) => true;

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        FoundCorrections found = CorrectionsFile.Read(file)!;
        if (picture == Background)
            return DrawBackground(found.Background!, settings);
        Plot plot = picture switch
        {
            Registration => PlotMaps(found.Registration!, found.Grid),
            Flicker => PlotFlicker(found.Flicker!),
            _ => PlotNoise(found.Noise!, file.Number("gain")),
        };
        int width = Math.Max(settings.Size, 480);
        return plot.ToPicture(width + 120, picture == Registration ? width : width * 4 / 5);
    }

    private static Color ColorOf(int view) => Color.FromSKColor(CategoryColors.Of(view));

    /// <summary>A line from each of some pixels to where each view shows it, lengthened until it can be seen.</summary>
    private static Plot PlotMaps(ViewMap[] views, PixelGrid grid)
    {
        const int Places = 5;
        double reach = Math.Max(views.Max(view => view.Map.Reach(grid.Rows, grid.Columns)), 1e-3);
        double stretch = Math.Max(1, ColorScale.RoundNumberUpTo(0.5 * Math.Max(grid.Rows, grid.Columns) / Places / reach));
        Plot plot =
            Plots.Create(stretch > 1 ? $"the views' shifts, {stretch} times enlarged" : "the views' shifts", "column", "row");
        foreach ((int index, ViewMap view) in views.Index().Where(view => !view.Item.Map.IsIdentity))
        {
            for (int place = 0; place < Places * Places; place++)
            {
                double column = (place % Places + 0.5) * grid.Columns / Places, row = (place / Places + 0.5) * grid.Rows / Places;
                (double u, double v) = view.Map.Apply(column, row);
                var end = new Coordinates(column + stretch * (u - column), row + stretch * (v - row));
                var line = plot.Add.Line(new Coordinates(column, row), end);
                (line.LineColor, line.LineWidth) = (ColorOf(index), 2);
                line.LegendText = place == 0 ? $"view {index + 1}: match {view.Match:F3}, ± {view.Error:G2} px" : "";
                plot.Add.Marker(end, MarkerShape.FilledCircle, 6, line.LineColor);
            }
        }
        plot.Axes.SetLimits(0, grid.Columns, grid.Rows, 0);
        plot.ShowLegend(Edge.Bottom);
        return plot;
    }

    private static Plot PlotFlicker(double[][] views)
    {
        Plot plot = Plots.Create("the lamp's flicker", "image of the view", "brightness − mean (%)");
        foreach ((int view, double[] levels) in views.Index())
        {
            double[] images = [.. Enumerable.Range(0, levels.Length).Select(image => image + 1.0)];
            plot.Add.Scatter(images, Array.ConvertAll(levels, level => 100 * (level - 1)), ColorOf(view)).LegendText =
                $"view {view + 1}";
        }
        plot.ShowLegend(Edge.Right);
        return plot;
    }

    private static Plot PlotNoise(NoiseCurve noise, double? used)
    {
        Plot plot = Plots.Create("the camera's noise", "mean intensity (counts)", "variance about the sinusoid (counts²)");
        double end = 1.1 * noise.Means.Max();
        void AddLine(double gain, string name, int color)
        {
            var line = plot.Add.Line(0, 0, end, gain * end);
            (line.LineColor, line.LineWidth, line.LegendText) = (ColorOf(color), 2, $"{name}: {gain:G3}");
        }

        AddLine(noise.Gain, "measured gain", 1);
        if (used is { } gain && Math.Abs(gain / noise.Gain - 1) > 1e-6)
            AddLine(gain, "gain in use", 2);
        var points = plot.Add.ScatterPoints(noise.Means, noise.Variances, ColorOf(0));
        (points.MarkerSize, points.LegendText) = (8, "classes of pixels");
        plot.Axes.SetLimits(0, end, 0, 1.3 * Math.Max(noise.Variances.Max(), noise.Gain * end));
        plot.ShowLegend(ScottPlot.Alignment.UpperLeft);
        return plot;
    }

    /// <summary>The first view's retardation in colours, and its direction as strokes.</summary>
    private static Picture DrawBackground(BackgroundField field, RenderStage settings)
    {
        const int Strokes = 12, Samples = 256;
        double step = Math.Max(1, (double)Math.Max(field.Grid.Rows, field.Grid.Columns) / Samples);
        var grid = new PixelGrid(
            (int)Math.Ceiling(field.Grid.Rows / step), (int)Math.Ceiling(field.Grid.Columns / step), field.Grid.PixelSize * step);
        float[] values = [.. Enumerable.Range(0, (int)grid.Count)
            .Select(at => field.At(0, BackgroundField.Centered(at % grid.Columns, grid.Columns),
                BackgroundField.Centered(at / grid.Columns, grid.Rows)))
            .Select(own => (float)double.Hypot(own.A, own.B))];
        ColorScale scale =
            ColorScale.For(Background, values, settings.Palette, settings.Limits ?? [0, Math.Max(values.Max(), 1e-4)]);
        MapFigure figure =
            (MapImage.OfValues("retardation of the optics", grid, values, scale, null) with { Note = "strokes: its direction" })
            .ToFigure(settings.Size);
        SKRect area = figure.Area;
        float cell = Math.Max(area.Width, area.Height) / Strokes;
        using var paint = new SKPaint { Color = SKColors.White, StrokeWidth = 2, IsAntialias = true };
        for (float y = cell / 2; y < area.Height - cell / 4; y += cell)
        {
            for (float x = cell / 2; x < area.Width - cell / 4; x += cell)
            {
                (double a, double b) = field.At(0, 2 * x / area.Width - 1, 2 * y / area.Height - 1);
                (float sin, float cos) = MathF.SinCos((float)Math.Atan2(-b, a) / 2);
                SKPoint center = new(area.Left + x, area.Top + y), half = new(0.25f * cell * cos, -0.25f * cell * sin);
                figure.Picture.Canvas.DrawLine(center - half, center + half, paint);
            }
        }
        return figure.Picture;
    }
}
