using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>Whether one view's images follow a sinusoid at their angles, and if they do not, why.</summary>
internal sealed class RotationCheck
{
    /// <summary>As the root mean square of a share of the mean. Real instruments leave 1 to 2 %.</summary>
    public const double MostMisfit = 0.03;

    /// <summary>What counts with a known cause: over all images, and in a single one.</summary>
    private const double LeastMisfit = 0.002, LeastDeviation = 0.08;

    private const int MostValues = 1 << 13, FewestPixels = 256, MostLooked = 2048, Suspects = 4;

    private readonly Band _lattice;
    private readonly MeasurementLayout _layout;
    private readonly int _view, _count;
    private readonly SinusoidFit _fit;
    private readonly double[] _residuals;
    private readonly ResidualPattern _found;

    /// <param name="lattice">Pixels from all over the section.</param>
    /// <param name="layout">With more than three rotations.</param>
    /// <param name="view">The view to check.</param>
    /// <param name="gain">The camera's.</param>
    public RotationCheck(Band lattice, MeasurementLayout layout, int view, double gain)
    {
        (_lattice, _layout, _view, _count) = (lattice, layout, view, layout.Rotations.Count);
        _fit = new SinusoidFit(Images, _count, Telling());
        _residuals = _fit.Residuals(layout.Rotations);
        double noise = 0;
        for (int pixel = 0; pixel < _fit.Pixels; pixel++)
            noise += gain / _fit.Means[pixel] / _fit.Pixels;
        _found = _fit.Pixels == 0 ? default : ResidualPattern.Of(_residuals, _count, noise);
    }

    private ReadOnlySpan<float> Images => _lattice.Images.AsSpan(_view * _count * _lattice.Pixels, _count * _lattice.Pixels);

    private double Misfit => Math.Sqrt(_found.Pattern / _count);

    /// <summary>The finding and its likely cause; null if the images fit.</summary>
    public string? Problem() => FromPattern() ?? FaintClosingImage();

    private static string Told(double misfit, string cause) =>
        $"do not follow a sinusoid at their angles, by {100 * misfit:F1} % of their mean: {cause}";

    /// <summary>
    /// A closing image turns all directions by half a step, also where the signal is too weak to leave a clear pattern. A count
    /// such as 19, which has steps of whole degrees only with that image, needs no more than a fit that is better beyond chance.
    /// </summary>
    private string? FaintClosingImage()
    {
        const double Rounding = 1e-8;
        if (180 % (_count - 1) != 0 || 180 % _count == 0)
            return null;
        var slip = AngleSlip.Closing(_count);
        double gain = _fit.Unexplained(_layout.Rotations) - _fit.Unexplained(slip.Angles);
        // Five standard deviations of the noise's product with the signal, and of that with itself.
        double chance = _found.Noise * (25.0 / _fit.Pixels + 20 / (_count * Math.Sqrt(_fit.Pixels)));
        return gain > chance + Rounding ? Told(Math.Sqrt(gain / _count), slip.Advice) : null;
    }

    private string? FromPattern()
    {
        if (!(Misfit > LeastMisfit))
            return null;
        bool isLarge = Misfit > MostMisfit;
        (double[] gains, double[] freedoms) = GainsWithoutEach();
        int[] suspects = [.. Enumerable.Range(0, _count).OrderByDescending(image => gains[image]).Take(Suspects)];
        (double slipGain, string slip) = BestSlip(suspects);
        (int worst, double ownGain) = (suspects[0], gains[suspects[0]] - _found.Noise);

        // Among few images, an instrument's small errors can look like any cause by chance.
        double convincing = _found.Pattern * (isLarge ? 0.6 : _count > 12 ? 0.8 : _count > 7 ? 0.93 : double.PositiveInfinity);
        bool isOneImage = _count > 4 && ownGain > 0.8 * _found.Pattern && Math.Sqrt(ownGain / freedoms[worst]) > LeastDeviation;
        string? cause = slipGain > Math.Max(convincing, _found.Chance) && !(isOneImage && 0.95 * ownGain > slipGain) ? slip
            : isOneImage ? AboutImage(worst, freedoms[worst])
            : !isLarge ? null
            : Clipping() ?? $"most of all in image {worst + 1}; look for images that are dim, foreign or out of order, " +
                "and check `angles` and `axes`";
        return cause is null ? null : Told(Misfit, cause);
    }

    /// <summary>
    /// The pixels that change most from image to image, since glass fits any angles. Those few that fit worst stay out: they are
    /// dust and faulty pixels.
    /// </summary>
    private List<int> Telling()
    {
        const double Strong = 0.4, Kept = 0.95;
        List<int> looked = _lattice.Where(_ => true).Thinned(MostLooked);
        float[] changes = new float[_lattice.Pixels];
        foreach (int pixel in looked)
            changes[pixel] = ChangeOf(pixel);
        double least = Strong * looked.Quantile(0.98, pixel => changes[pixel]);
        List<int> strong = looked.FindAll(pixel => changes[pixel] >= least).Thinned(Math.Max(FewestPixels, MostValues / _count));
        double[] residuals = new SinusoidFit(Images, _count, strong).Residuals(_layout.Rotations);
        double Squares(int i) => SinusoidFit.Dot(residuals.AsSpan(i * _count, _count), residuals.AsSpan(i * _count, _count));

        List<int> places = [.. Enumerable.Range(0, strong.Count)];
        double most = places.Quantile(Kept, Squares);
        return places.FindAll(i => (float)Squares(i) <= most).ConvertAll(i => strong[i]);
    }

    /// <summary>The range of a pixel's values without the highest, in units of shot noise; NaN if it cannot be fitted.</summary>
    private float ChangeOf(int pixel)
    {
        ReadOnlySpan<float> images = Images;
        float low = float.MaxValue, high = 0, second = 0, sum = 0;
        for (int at = pixel; at < images.Length; at += _lattice.Pixels)
        {
            float value = images[at];
            (low, sum) = (float.MinNative(low, value), sum + value);
            (high, second) = (float.MaxNative(high, value), float.MaxNative(second, float.MinNative(high, value)));
        }
        return sum is > 0 and < float.PositiveInfinity ? (second - low) / MathF.Sqrt(sum) : float.NaN;
    }

    /// <summary>By how much leaving out each image lowers the sum of squares, and 1 − its leverage.</summary>
    private (double[] Gains, double[] Freedoms) GainsWithoutEach()
    {
        double[] gains = new double[_count], freedoms = new double[_count];
        List<double[]> basis = SinusoidFit.Basis(_layout.Rotations);
        for (int image = 0; image < _count; image++)
        {
            freedoms[image] = Math.Max(1e-6, 1 - basis.Sum(vector => vector[image] * vector[image]));
            for (int at = image; at < _residuals.Length; at += _count)
                gains[image] += _residuals[at] * _residuals[at] / (freedoms[image] * _fit.Pixels);
        }
        return (gains, freedoms);
    }

    private (double Gain, string Advice) BestSlip(int[] suspects)
    {
        IEnumerable<AngleSlip> swaps = suspects.SelectMany(
            first => suspects.Where(second => second > first).Select(second => AngleSlip.Swap(_layout.Rotations, first, second)));
        double given = _fit.Unexplained(_layout.Rotations);
        (double Gain, string Advice) best = (0, "");
        foreach (AngleSlip slip in AngleSlip.Usual(_layout, _view).Concat(swaps))
        {
            // Of causes that fit alike, the likelier stays.
            if (given - _fit.Unexplained(slip.Angles) is var gain && gain > 1.001 * best.Gain)
                best = (gain, slip.Advice);
        }
        return best;
    }

    /// <summary>An image of another exposure is a constant share of what the others predict.</summary>
    private string AboutImage(int image, double freedom)
    {
        double Share(int pixel) =>
            (1 + _fit[pixel][image]) / (1 + _fit[pixel][image] - _residuals[pixel * _count + image] / freedom);

        List<int> pixels = [.. Enumerable.Range(0, _fit.Pixels)];
        double share = pixels.Median(Share), scatter = pixels.Median(pixel => Math.Abs(Share(pixel) - share));
        string name = $"image {image + 1} of {_count}, at {_layout.Rotations[image]:G5}°,";
        return scatter < Math.Abs(share - 1) / 3
            ? $"{name} is too {(share < 1 ? "dim" : "bright")}, with {100 * share:F0} % of the exposure of the others; " +
                "take it again, or correct it with a `flat` for each rotation"
            : $"{name} is foreign to the others or out of order; sort the images, or take it out and give the rest their `angles`";
    }

    private string? Clipping()
    {
        float highest = 0;
        foreach (float value in Images)
            highest = value > highest ? value : highest;
        double share = (double)Images.Count(highest) / Images.Length;
        return share > 0.01 && Images.Count(highest) > _count
            ? $"{100 * share:F0} % of the values are clipped at {highest:G7}; give that as `saturation`, or lower the exposure"
            : null;
    }
}
