using FiberSim.Viz.Drawing;

namespace FiberSim.Viz.Report;

public sealed record PlotLine(string Name, IReadOnlyList<(double X, double Y)> Points);

/// <summary>A result against a setting, with a line for each combination of the others.</summary>
public sealed record LinePlot(string Title, string XLabel, string YLabel)
{
    private const int MostNamedLines = 10;

    public IReadOnlyList<PlotLine> Lines { get; init; } = [];

    /// <summary>The names that stand at x = 0, 1, …, where the setting is no number.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    public byte[] ToPng()
    {
        ScottPlot.Plot plot = Plots.Create(Title, XLabel, YLabel);
        foreach (PlotLine line in Lines)
        {
            plot.Add.Scatter(line.Points.Select(point => point.X).ToArray(), [.. line.Points.Select(point => point.Y)])
                .LegendText = Lines.Count <= MostNamedLines ? line.Name : "";
        }

        if (Categories.Count > 0)
            plot.Axes.Bottom.SetTicks([.. Categories.Select((_, index) => (double)index)], [.. Categories]);
        if (Lines.Count is > 1 and <= MostNamedLines)
            plot.ShowLegend(ScottPlot.Edge.Bottom);
        using Picture picture = plot.ToPicture(520, 420);
        return picture.ToPng();
    }
}
