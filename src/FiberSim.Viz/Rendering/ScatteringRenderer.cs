using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Measurements;
using FiberSim.Viz.Drawing;
using ScottPlot;

namespace FiberSim.Viz.Rendering;

/// <summary>The Maxwell solver's scattering pattern, on a logarithmic scale.</summary>
internal sealed class ScatteringRenderer : IRenderer
{
    private const string Title = "scattering pattern", Quantity = "log10 of the share of the incident power";
    private const double Decades = 8;

    public IReadOnlyList<string> PicturesOf(ProbedFile file)
    {
        if (file.Kind != FileKind.Measurement)
            return [];
        using Hdf5Reader reader = Hdf5Reader.Open(file.Path);
        return reader.Arrays().Any(array => array.Name == MaxwellWriter.Power) ? ["scattering"] : [];
    }

    public bool IsHighlight(string picture) => true;

    public Picture Draw(string picture, string path, RenderStage settings, RunContext context)
    {
        using Hdf5Reader file = Hdf5Reader.Open(path);
        double[] x = file.Array(MaxwellWriter.DirectionX).ReadAll<double>();
        double[] y = file.Array(MaxwellWriter.DirectionY).ReadAll<double>();
        Hdf5Array power = file.Array(MaxwellWriter.Power).RequireShape($"{y.Length}, {x.Length}", y.Length, x.Length);
        if (power.All.Length == 0 || !x.Concat(y).All(double.IsFinite))
            throw power.Invalid("has no directions; make the measurement again");
        double[] range = settings.Limits ?? [-Decades, 0];
        double[] logarithms =
            Array.ConvertAll(power.ReadAll<double>(), share => share > 0 ? Math.Max(range[0], Math.Log10(share)) : range[0]);

        int size = settings.Size;
        return x.Length > 1 && y.Length > 1
            ? DrawDisc(x, y, logarithms, range).ToPicture(size + 75, size)
            : DrawLine(x.Length > 1 ? x : y, x.Length > 1 ? "x" : "y", logarithms, range).ToPicture(size, size * 3 / 4);
    }

    private static Plot DrawDisc(double[] x, double[] y, double[] logarithms, double[] range)
    {
        double[,] values = new double[y.Length, x.Length];
        for (int i = 0; i < logarithms.Length; i++)
            values[i / x.Length, i % x.Length] = double.Hypot(x[i % x.Length], y[i / x.Length]) < 1 ? logarithms[i] : double.NaN;
        (double halfX, double halfY) = ((x[1] - x[0]) / 2, (y[0] - y[1]) / 2);

        Plot plot = Plots.Create(Title, "sin θ cos φ", "sin θ sin φ");
        ScottPlot.Plottables.Heatmap map = plot.Add.Heatmap(values);
        (map.Colormap, map.ManualRange) = (new ScottPlot.Colormaps.Viridis(), new ScottPlot.Range(range[0], range[1]));
        map.Rectangle = new CoordinateRect(x[0] - halfX, x[^1] + halfX, y[^1] - halfY, y[0] + halfY);
        plot.Add.ColorBar(map).Label = Quantity;
        plot.HideGrid();
        plot.Axes.SetLimits(-1.05, 1.05, -1.05, 1.05);
        return plot;
    }

    /// <summary>A sample that is thin in x or y scatters into one plane.</summary>
    private static Plot DrawLine(double[] sines, string axis, double[] logarithms, double[] range)
    {
        Plot plot = Plots.Create(Title, $"angle towards {axis} (°)", Quantity);
        plot.Add.Scatter(Array.ConvertAll(sines, sine => 180 * double.AsinPi(Math.Clamp(sine, -1, 1))), logarithms);
        plot.Axes.SetLimits(-90, 90, range[0], range[1] + 0.2);
        return plot;
    }
}
