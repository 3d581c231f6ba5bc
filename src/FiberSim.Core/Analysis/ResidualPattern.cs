namespace FiberSim.Core.Analysis;

/// <summary>
/// Parts what sinusoids leave of some pixels into noise and pattern. Noise spreads evenly over the residuals' dimensions, while a
/// wrong image or angle puts its error into one or two of them: the leading principal components. That needs no gain.
/// </summary>
/// <param name="Noise">The variance of one image, relative to the squared mean.</param>
/// <param name="Pattern">The sum of squares over a pixel's images beyond that noise, likewise.</param>
/// <param name="Chance">The most by which chance lowers that sum, when another model is fitted.</param>
internal readonly record struct ResidualPattern(double Noise, double Pattern, double Chance)
{
    private const int MostComponents = 3, PowerSteps = 8, PixelsForEachDimension = 8;

    /// <summary>Bright images are noisier than dark ones, which raises a component of pure noise by up to this factor.</summary>
    private const double Unevenness = 1.3;

    /// <param name="residuals">[pixel, image].</param>
    /// <param name="images">At least 4.</param>
    /// <param name="expectedNoise">By the gain. It serves where the pixels or images are too few to measure the noise.</param>
    public static ResidualPattern Of(double[] residuals, int images, double expectedNoise)
    {
        int pixels = residuals.Length / images, freedom = images - 3;
        double[] rest = [.. residuals], components = new double[Math.Clamp(freedom - 1, 1, MostComponents)];
        for (int i = 0; i < components.Length; i++)
            components[i] = RemoveLeading(rest, images);
        double noise = freedom == 1 ? 0 : SinusoidFit.Dot(rest, rest) / pixels / (freedom - components.Length);
        double spread = Math.Sqrt((double)freedom / pixels);
        // Among few pixels, the leading components take more than their share of the noise.
        noise /= Math.Max(0.5, 1 - 1.7 * spread * components.Length / freedom);
        if (freedom == 1 || pixels < PixelsForEachDimension * freedom)
            noise = Math.Max(noise, expectedNoise);

        // The largest eigenvalue of pure noise (Marchenko and Pastur 1967), with a margin for its scatter.
        double edge = Unevenness * noise * Math.Pow(1 + spread + 1.5 / Math.Sqrt(pixels), 2), pattern = 0;
        foreach (double component in components)
            pattern += component > edge ? component - noise : 0;
        return new ResidualPattern(noise, pattern, noise * (0.1 + 6 * Math.Sqrt(8.0 / pixels)));
    }

    /// <summary>Finds the leading component by power iteration, takes it out, and returns its mean square.</summary>
    private static double RemoveLeading(double[] residuals, int images)
    {
        int pixels = residuals.Length / images;
        Span<double> Row(int pixel) => residuals.AsSpan(pixel * images, images);

        int largest = 0;
        double most = 0;
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            if (SinusoidFit.Dot(Row(pixel), Row(pixel)) is var squares && squares > most)
                (largest, most) = (pixel, squares);
        }
        double[] axis = Row(largest).ToArray();
        for (int step = 0; step < PowerSteps; step++)
        {
            double[] next = new double[images];
            for (int pixel = 0; pixel < pixels; pixel++)
            {
                Span<double> row = Row(pixel);
                double along = SinusoidFit.Dot(row, axis);
                for (int image = 0; image < images; image++)
                    next[image] += along * row[image];
            }
            SinusoidFit.Normalize(axis = next);
        }
        double before = SinusoidFit.Dot(residuals, residuals);
        List<double[]> leading = [axis];
        for (int pixel = 0; pixel < pixels; pixel++)
            SinusoidFit.Remove(leading, Row(pixel));
        return (before - SinusoidFit.Dot(residuals, residuals)) / pixels;
    }
}
