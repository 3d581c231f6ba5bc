using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Scattering;

/// <summary>
/// Tells the two instruments' stacks apart by their harmonics. Over a stack, 3D-PLI is one pure sinusoid in every pixel. The
/// peaks of scattered light come in pairs, so its harmonics are mostly even ones, and there are several.
/// </summary>
internal sealed class ModalityCheck
{
    private const int Rows = 12, Columns = 64;

    /// <summary>[pixel][periods over the stack]: each harmonic's share of the variance, in the pixels that vary most.</summary>
    private readonly List<double[]> _shares = [];

    private readonly double _harmonics;

    /// <summary>Reads a few rows of a stack of one view, whose images are taken to be at even steps.</summary>
    public ModalityCheck(IMeasurement stack)
    {
        (PixelGrid grid, int count) = (stack.Layout.Grid, stack.Layout.ImageCount);
        _harmonics = (count - 1) / 2.0;
        float[] images = new float[count * grid.Columns];
        List<double[]> profiles = [];
        for (int row = 0, rows = Math.Min(Rows, grid.Rows); row < rows; row++)
        {
            stack.ReadBand(IndexRange.OfCount((int)((row + 0.5) * grid.Rows / rows), 1), images);
            for (int column = 0; column < grid.Columns; column += 1 + grid.Columns / Columns)
                profiles.Add(Centered(images, column, count));
        }

        double[] variances = [.. profiles.ConvertAll(profile => SinusoidFit.Dot(profile, profile))];
        List<int> varying =
            [.. Enumerable.Range(0, variances.Length).Where(pixel => variances[pixel] is > 0 and < double.MaxValue)];
        double strong = varying.Quantile(0.8, pixel => variances[pixel]);
        foreach (int pixel in varying.FindAll(pixel => (float)variances[pixel] >= strong))
            _shares.Add(SharesOf(profiles[pixel], variances[pixel]));
    }

    /// <summary>
    /// Whether the even harmonics lead, and others than the second stand clear of the noise. The second alone is 3D-PLI over a
    /// full turn.
    /// </summary>
    public bool ShowsPairsOfPeaks => Median(shares => shares[2] + shares[4] + shares[6]) > 0.5
        && Median(shares => shares[1] + shares[3] + shares[4] + shares[6] - 4 * (shares[0] + shares[5])) > 0.02;

    /// <summary>The share of the variance that one sinusoid explains, which repeats so often over the stack, up to 6.</summary>
    public double Purity(int periods) => Median(shares => shares[periods]);

    /// <summary>
    /// Whether that sinusoid stands clear of the other harmonics, and the rest is no more even than noise is. Weakly retarding
    /// tissue looks so, where noise takes too much of the variance for the purity to tell.
    /// </summary>
    public bool ShowsSinusoidInNoise(int periods)
    {
        double Noise(double[] shares) => (1 - shares[periods]) / (_harmonics - 1);
        return Median(shares => shares[periods] - 5 * Noise(shares)) > 0
            && Median(shares => shares[2] + shares[4] - 3 * Noise(shares)) < 0;
    }

    private static double[] Centered(float[] images, int column, int count)
    {
        double[] profile = new double[count];
        double sum = 0;
        for (int image = 0; image < count; image++)
            sum += profile[image] = images[image * (images.Length / count) + column];
        foreach (ref double value in profile.AsSpan())
            value -= sum / count;
        return profile;
    }

    /// <summary>Harmonics 1 to 6, and at index 0 the mean of the higher ones, which is mostly noise.</summary>
    private static double[] SharesOf(double[] profile, double sumOfSquares)
    {
        const int Highest = 6;
        double[] shares = new double[Highest + 1];
        double rest = 1;
        for (int periods = 1; periods <= Highest; periods++)
        {
            (double cosines, double sines) = (0, 0);
            for (int image = 0; image < profile.Length; image++)
            {
                (double sin, double cos) = double.SinCosPi(2.0 * periods * image / profile.Length);
                (cosines, sines) = (cosines + profile[image] * cos, sines + profile[image] * sin);
            }
            int copies = 2 * periods == profile.Length ? 1 : 2;
            rest -= shares[periods] = copies * (cosines * cosines + sines * sines) / (profile.Length * sumOfSquares);
        }
        shares[0] = rest / Math.Max(1, (profile.Length - 1) / 2.0 - Highest);
        return shares;
    }

    private double Median(Func<double[], double> valueOf) =>
        Enumerable.Range(0, _shares.Count).ToList().Median(pixel => valueOf(_shares[pixel]));
}
