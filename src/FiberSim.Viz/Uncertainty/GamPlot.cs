using System.Globalization;
using FiberSim.Core.Uncertainty;
using FiberSim.Viz.Drawing;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace FiberSim.Viz.Uncertainty;

/// <summary>A GAM's fit over its training points, against its leading predictor.</summary>
internal static class GamPlot
{
    public static Picture Draw(IntervalGam gam, int width)
    {
        (GamTraining training, bool isRelative) = (gam.Training, gam.Design.IsRelative);
        string unit = gam.Quantity.IsAngle ? "°" : "", inUnit = gam.Quantity.IsAngle ? " (°)" : "";
        Plot plot = Plots.Create(
            $"GAM of the {gam.Quantity.Name} interval", LabelOf(gam.Design.Predictors[0], inUnit),
                $"width of the interval{inUnit}");
        int[] order = [.. Enumerable.Range(0, training.Predictor.Length).OrderBy(point => training.Predictor[point])];
        double[] Placed(float[] values, bool isLogarithmic) =>
            Array.ConvertAll(order, point => isLogarithmic ? Math.Log10(Math.Max(values[point], 1e-6)) : values[point]);

        double[] x = Placed(training.Predictor, isRelative);
        var sampled = plot.Add.ScatterPoints(x, Placed(training.Sampled, true), Color.FromHex("#1F77B4").WithAlpha(0.4));
        (sampled.MarkerSize, sampled.LegendText) = (5, "MCMC");
        // With further terms the fit is no curve over one predictor.
        var fitted = plot.Add.Scatter(x, Placed(training.Fitted, true), Color.FromHex("#D95F02"));
        (fitted.MarkerSize, fitted.LineWidth) = isRelative ? (2, 0) : (0, 2.5f);
        fitted.LegendText =
            $"fit: {training.DegreesOfFreedom:F1} degrees of freedom, {100 * training.ExplainedDeviance:F1} % explained";
        if (gam.Check is { } check)
        {
            string errors = $"median error {check.MedianError:G3}{unit}, 90th percentile {check.Percentile90Error:G3}{unit}";
            plot.Legend.ManualItems.Add(new LegendItem { LabelText = $"check: {errors}" });
        }
        plot.Legend.DisplayPlottableLegendItems = true;
        plot.ShowLegend(gam.Design.Regression.Shape == SplineShape.FallingConvex ? Alignment.UpperRight : Alignment.UpperLeft);

        plot.Axes.AutoScale();
        AxisLimits limits = plot.Axes.GetLimits();
        plot.Axes.SetLimitsY(limits.Bottom, limits.Top + 0.3 * limits.VerticalSpan);
        plot.Axes.Left.TickGenerator = LogarithmicTicks(limits.Bottom, limits.Top);
        if (isRelative)
            plot.Axes.Bottom.TickGenerator = LogarithmicTicks(limits.Left, limits.Right);
        width = Math.Max(width, 480);
        return plot.ToPicture(width, width * 4 / 5);
    }

    private static string LabelOf(Predictor predictor, string inUnit) => predictor switch
    {
        Predictor.Retardation => "retardation",
        Predictor.Trel => "trel",
        Predictor.Steepness => "|inclination| (°)",
        _ => $"width from the fit's curvature{inUnit}",
    };

    private static NumericManual LogarithmicTicks(double low, double high)
    {
        double[] steps = (high - low) switch { > 3 => [1], > 1 => [1, 2, 5], _ => [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9] };
        var ticks = new NumericManual();
        for (double decade = Math.Floor(low); decade <= high; decade++)
        {
            foreach (double step in steps)
            {
                ticks.AddMajor(
                    decade + Math.Log10(step), (step * Math.Pow(10, decade)).ToString("G4", CultureInfo.InvariantCulture));
            }
        }
        return ticks;
    }
}
