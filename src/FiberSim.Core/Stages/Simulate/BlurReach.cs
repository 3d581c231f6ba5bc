using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using MathNet.Numerics.Distributions;

namespace FiberSim.Core.Stages;

/// <summary>Beyond a model there is nothing, and a blur that reaches there weakens the signal without showing an edge.</summary>
internal static class BlurReach
{
    /// <summary>The share of the picture's signal that may be lost; the cut of the blur, in standard deviations.</summary>
    private const double MostLoss = 0.05, Cut = 4;

    /// <param name="run">Gets the warning.</param>
    /// <param name="simulation">The picture and its blur.</param>
    /// <param name="model">The model's bounds; null if it has none.</param>
    public static void Check(StageRun run, Simulation simulation, Box? model)
    {
        PixelGrid grid = simulation.Layout.Grid;
        double sigma = simulation.Settings.Blur * (simulation.Settings.PixelSize ?? 0);
        if (model is not { } bounds || !(sigma > 0))
            return;
        (double width, double height) = (grid.Columns * grid.PixelSize, grid.Rows * grid.PixelSize);
        double loss = 1 - Kept(bounds.Low.X - grid.Left, bounds.High.X - grid.Left, width, sigma)
            * Kept(bounds.Low.Y - grid.Bottom, bounds.High.Y - grid.Bottom, height, sigma);
        if (loss > MostLoss)
        {
            run.Warn("blur-beyond-model", $"the blur reaches {Cut * sigma:F0} µm past the picture and beyond the model, which " +
                $"costs about {100 * loss:F0} % of the signal; make the model {Math.Ceiling(width + 2 * Cut * sigma)} × " +
                $"{Math.Ceiling(height + 2 * Cut * sigma)} µm wide around `box`, or lower `pixel`");
        }
    }

    /// <summary>What a picture from 0 to its size shows of a model from low to high with the blur, over that without.</summary>
    private static double Kept(double low, double high, double size, double sigma)
    {
        (low, high) = (Math.Max(low, -2 * Cut * sigma), Math.Min(high, size + 2 * Cut * sigma));
        double Ramp(double x) => x * Normal.CDF(0, sigma, x) + sigma * sigma * Normal.PDF(0, sigma, x);

        double sharp = Math.Min(high, size) - Math.Max(low, 0);
        return sharp > 0 ? (Ramp(high) - Ramp(high - size) - Ramp(low) + Ramp(low - size)) / sharp : 1;
    }
}
