using FiberSim.Viz.Drawing;
using ScottPlot;

namespace FiberSim.Viz.Report;

/// <summary>A result at one value of a setting: its mean and standard deviation over the repeats, and the truth.</summary>
public readonly record struct PlotPoint(int Index, double Mean, double Deviation, double Truth);

public sealed record PlotLine(string Name, IReadOnlyList<PlotPoint> Points);

/// <summary>A result against a setting, with a line for each combination of the others, and its truth dashed.</summary>
public sealed record LinePlot(string Label, SettingAxis Axis, IReadOnlyList<PlotLine> Lines)
{
    private const int Width = 470, Height = 380, LegendLine = 18, LegendRows = 19, LegendTextSize = 13, Sample = 26;

    /// <summary>What the lines' names are values of.</summary>
    public string LegendTitle { get; init; } = "";

    public Chart Draw(string description, bool isForPrint)
    {
        Plot plot = Plots.Create("", Axis.Label, Label);
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.06);
        // Where all lines have one truth, it is drawn once.
        bool sharesTruth = Lines.SelectMany(line => line.Points).GroupBy(point => point.Index)
            .All(alike => !(alike.Max(point => point.Truth) - alike.Min(point => point.Truth) > 0.03 * Span()));
        foreach ((int index, PlotLine line) in Lines.Index())
        {
            Color color = Color.FromSKColor(ColorOf(index));
            if (!sharesTruth || index == 0)
                AddTruth(plot, line, sharesTruth ? Colors.Black : color);
            AddMeans(plot, line, color);
        }

        if (Axis.Numbers is null || Axis.Names.Count <= 8)
            plot.Axes.Bottom.SetTicks([.. Axis.Names.Select((_, index) => Axis[index])], [.. Axis.Names]);
        return Chart.Of(description, WithLegend(plot, isForPrint ? 2 : 1), isForPrint);
    }

    private double Span()
    {
        double[] all = [.. Lines.SelectMany(line => line.Points).SelectMany(point => new[] { point.Mean, point.Truth })
            .Where(double.IsFinite)];
        return all.Max() - all.Min();
    }

    /// <summary>Beyond the colours that can be told apart, the lines run through a palette in their order.</summary>
    private SkiaSharp.SKColor ColorOf(int line) => Lines.Count <= CategoryColors.Count
        ? CategoryColors.Of(line)
        : new ColorScale(Drawing.Palette.Viridis, 0, 1.1 * (Lines.Count - 1))[line];

    private void AddTruth(Plot plot, PlotLine line, Color color)
    {
        PlotPoint[] known = [.. line.Points.Where(point => double.IsFinite(point.Truth))];
        if (known.Length == 0)
            return;
        var truth = plot.Add.Scatter(Array.ConvertAll(known, point => Axis[point.Index]),
            Array.ConvertAll(known, point => point.Truth), color);
        (truth.LinePattern, truth.LineWidth, truth.MarkerSize) = (LinePattern.DenselyDashed, 1.3f, known.Length > 1 ? 0 : 9);
        truth.MarkerShape = MarkerShape.OpenCircle;
    }

    private void AddMeans(Plot plot, PlotLine line, Color color)
    {
        double[] x = [.. line.Points.Select(point => Axis[point.Index])], y = [.. line.Points.Select(point => point.Mean)];
        if (line.Points.Any(point => point.Deviation > 0))
        {
            var bars = plot.Add.ErrorBar(x, y, line.Points.Select(point => point.Deviation > 0 ? point.Deviation : 0).ToArray());
            (bars.Color, bars.LineWidth) = (color, 1.2f);
        }

        var means = plot.Add.Scatter(x, y, color);
        (means.LineWidth, means.MarkerSize) = (2, 6);
    }

    /// <summary>The picture grows until it holds every name.</summary>
    private Picture WithLegend(Plot plot, float scale)
    {
        List<(string Name, SkiaSharp.SKColor Color, bool IsDashed)> entries =
            [.. Lines.Count > 1 ? Lines.Select((line, index) => (line.Name, ColorOf(index), false)) : []];
        if (Lines.Any(line => line.Points.Any(point => double.IsFinite(point.Truth))))
            entries.Add(("truth", Picture.Ink, true));
        int rows = Math.Max(LegendRows, (entries.Count + 2) / 3), columns = (entries.Count + rows - 1) / rows;
        string title = Lines.Count > 1 ? LegendTitle : "";
        float column =
            Sample + 14 + entries.Select(entry => Lettering.WidthOf(entry.Name, LegendTextSize)).DefaultIfEmpty().Max();
        float width = Math.Max(columns * column, Lettering.WidthOf(title, LegendTextSize) + 8);
        var picture = new Picture(Width + (int)width, Math.Max(Height, (rows + 2) * LegendLine), scale);
        plot.DrawOn(picture, Width, Height);
        picture.Text(title, Width, 1.3f * LegendLine, size: LegendTextSize);
        foreach ((int index, (string name, SkiaSharp.SKColor color, bool isDashed)) in entries.Index())
        {
            float x = Width + index / rows * column, y = (index % rows + (title.Length > 0 ? 2.3f : 1.3f)) * LegendLine;
            for (int dash = 0; dash < Sample; dash += isDashed ? 10 : Sample)
                picture.Fill(SkiaSharp.SKRect.Create(x + dash, y - 1, isDashed ? 6 : Sample, 2), color);
            picture.Text(name, x + Sample + 6, y, size: LegendTextSize);
        }

        return picture;
    }
}
