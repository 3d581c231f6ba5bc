using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>The standard deviations that noise gives a pixel of glass.</summary>
/// <param name="Transmittance">As a share of it.</param>
/// <param name="Retardation">Of each of its two components.</param>
internal readonly record struct PixelNoise(double Transmittance, double Retardation)
{
    private const int MostPixels = 1024, FewestPixels = 256;

    /// <summary>
    /// From what a sinusoid leaves of the lattice's brightest pixels, so it needs no gain. Null if the rotations are too few.
    /// </summary>
    public static PixelNoise? Measure(Band lattice, MeasurementLayout layout, int view)
    {
        int count = layout.Rotations.Count, freedom = count - 3;
        float[] light = lattice[MapName.Transmittance];
        double share = Math.Clamp((double)FewestPixels / lattice.Pixels, 0.25, 1);
        double bright = lattice.Where(_ => true).Quantile(1 - share, pixel => light[pixel]);
        var fit = new SinusoidFit(lattice.Images.AsSpan(view * count * lattice.Pixels, count * lattice.Pixels), count,
            lattice.Where(pixel => light[pixel] >= bright).Thinned(MostPixels));
        if (freedom < 1 || fit.Pixels == 0)
            return null;

        // What all pixels share, such as a lamp's flicker, scatters none of them, but gives them all some retardation.
        double[] residuals = fit.Residuals(layout.Rotations), shared = new double[count], squares = new double[fit.Pixels];
        List<int> pixels = [.. Enumerable.Range(0, fit.Pixels)];
        for (int image = 0; image < count; image++)
        {
            shared[image] = pixels.Median(pixel => residuals[pixel * count + image]);
            for (int pixel = 0; pixel < fit.Pixels; pixel++)
                squares[pixel] += Math.Pow(residuals[pixel * count + image] - shared[image], 2);
        }

        // The median of χ², after Wilson and Hilferty (1931).
        double variance = pixels.Median(pixel => squares[pixel]) / (freedom * Math.Pow(1 - 2.0 / (9 * freedom), 3));
        float[] weights = new HarmonicBasis(layout.Rotations, 2).Weights;
        double[] gains = new double[3];
        for (int i = 0; i < weights.Length; i++)
            gains[i / count] += weights[i] * weights[i];
        return new PixelNoise(
            Math.Sqrt(variance * gains[0]),
            Math.Sqrt((variance + SinusoidFit.Dot(shared, shared) / freedom) * Math.Max(gains[1], gains[2])));
    }

    /// <summary>The noise if the lattice's brightest pixels are glass, whose retardation follows Rayleigh's law.</summary>
    public static PixelNoise Guess(Band lattice)
    {
        const double RayleighMedian = 1.1774;
        float[] light = lattice[MapName.Transmittance], retardation = lattice[MapName.Retardation];
        double bright = lattice.Where(_ => true).Quantile(0.98, pixel => light[pixel]);
        double noise = lattice.Where(pixel => light[pixel] >= bright).Median(pixel => retardation[pixel]) / RayleighMedian;
        return new PixelNoise(noise / Math.Sqrt(2), noise);
    }
}
