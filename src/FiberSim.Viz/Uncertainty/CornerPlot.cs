using FiberSim.Core.Uncertainty;
using FiberSim.Viz.Drawing;
using ScottPlot;

namespace FiberSim.Viz.Uncertainty;

/// <summary>
/// One pixel's posterior: each marginal with its interval on the diagonal, and each pair of quantities below it.
/// </summary>
internal static class CornerPlot
{
    private const int Bins = 32, MostPoints = 4096, LeastCell = 250;

    private static readonly Color Samples = Color.FromHex("#1F77B4"), BestFit = Color.FromHex("#D95F02");

    /// <param name="pixel">Its samples.</param>
    /// <param name="size">The height of the picture.</param>
    public static Picture Draw(PixelSamples pixel, int size)
    {
        IReadOnlyList<Marginal> marginals = pixel.Marginals;
        int count = marginals.Count, cell = Math.Max(LeastCell, size / Math.Max(2, count));
        List<Picture> tiles = [];
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column < Math.Max(2, count); column++)
            {
                tiles.Add(column == row ? Framed(Histogram(marginals[row]), marginals[column], cell)
                    : column < row ? Framed(Cloud(marginals[column], marginals[row]), marginals[column], cell)
                    : (row, column) == (0, 1) ? Caption(pixel, cell)
                    : new Picture(cell, cell));
            }
        }
        return Picture.Tiled(tiles, Math.Max(2, count));
    }

    private static string LabelOf(Marginal marginal) => marginal.Quantity.Name + (marginal.Quantity.IsAngle ? " (°)" : "");

    private static (double Low, double High) RangeOf(Marginal marginal)
    {
        (double least, double most) = (marginal.Samples.Min(), marginal.Samples.Max());
        double margin = Math.Max(0.04 * (most - least), 1e-6 * (1 + Math.Abs(most)));
        return (least - margin, most + margin);
    }

    private static Picture Framed(Plot plot, Marginal along, int cell)
    {
        (double low, double high) = RangeOf(along);
        plot.Axes.SetLimitsX(low, high);
        plot.Layout.Fixed(new PixelPadding(left: 68, right: 10, bottom: 52, top: 12));
        plot.HideGrid();
        return plot.ToPicture(cell, cell);
    }

    private static Plot Histogram(Marginal marginal)
    {
        (double low, double high) = RangeOf(marginal);
        double[] counts = new double[Bins + 1];
        double[] edges = [.. Enumerable.Range(0, Bins + 1).Select(bin => low + (high - low) * bin / Bins)];
        foreach (float sample in marginal.Samples)
            counts[(int)((sample - low) / (high - low) * Bins)]++;
        Plot plot = Plots.Create("", LabelOf(marginal), "samples");
        var interval = plot.Add.HorizontalSpan(marginal.Interval.Low, marginal.Interval.High, Samples.WithAlpha(0.15));
        interval.LineWidth = 0;
        var outline = plot.Add.ScatterLine(edges, counts, Samples);
        (outline.ConnectStyle, outline.LineWidth) = (ConnectStyle.StepHorizontal, 1.5f);
        if (float.IsFinite(marginal.BestFit))
            plot.Add.VerticalLine(marginal.BestFit, 1.5f, BestFit);
        plot.Axes.SetLimitsY(0, 1.08 * counts.Max());
        return plot;
    }

    private static Plot Cloud(Marginal x, Marginal y)
    {
        Plot plot = Plots.Create("", LabelOf(x), LabelOf(y));
        plot.Add.ScatterPoints(x.Samples.Take(MostPoints).ToArray(), y.Samples.Take(MostPoints).ToArray(), Samples.WithAlpha(0.3))
            .MarkerSize = 2.5f;
        if (float.IsFinite(x.BestFit + y.BestFit))
            plot.Add.Marker(x.BestFit, y.BestFit, MarkerShape.FilledCircle, 7, BestFit);
        (double low, double high) = RangeOf(y);
        plot.Axes.SetLimitsY(low, high);
        return plot;
    }

    private static Picture Caption(PixelSamples pixel, int cell)
    {
        const int Left = 20, LineHeight = 22;
        var picture = new Picture(cell, cell);
        picture.Text($"column {pixel.Column}, row {pixel.Row}", Left, LineHeight, size: Picture.TitleSize);
        string[] lines =
        [
            $"{pixel.Marginals[0].Samples.Length} samples, {pixel.EffectiveSamples:F0} effective",
            $"shaded: {100 * pixel.Level:G4} % intervals",
            .. pixel.Marginals.Select(
                marginal => $"{marginal.Quantity.Width}: {marginal.Interval.Width:G3}{(marginal.Quantity.IsAngle ? "°" : "")}"),
        ];
        foreach ((int line, string text) in lines.Index())
            picture.Text(text, Left, (line + 2.5f) * LineHeight);
        picture.Text("best fit", Left, (lines.Length + 2.5f) * LineHeight, color: BestFit.ToSKColor());
        return picture;
    }
}
