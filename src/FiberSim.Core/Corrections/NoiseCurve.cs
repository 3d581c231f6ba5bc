using FiberSim.Core.Analysis;
using MathNet.Numerics.Distributions;

namespace FiberSim.Core.Corrections;

/// <summary>The variance of the values about their sinusoids against their mean, in classes with equally many pixels.</summary>
/// <param name="Means">Each class's mean intensity, in counts.</param>
/// <param name="Variances">Each class's variance.</param>
internal sealed record NoiseCurve(double[] Means, double[] Variances)
{
    private const int MostClasses = 24, FewestInClass = 200, FewestResiduals = 300;

    /// <summary>Variances beyond this quantile of their χ² distribution are taken for outliers.</summary>
    private const double Kept = 0.99;

    /// <summary>Rounding to whole counts alone leaves 1/12, and single precision a little of the mean.</summary>
    private const double RoundingVariance = 0.12, RoundingShare = 1e-5;

    /// <summary>The mean of the middle half of the classes' ratios, so that a few odd classes do not count.</summary>
    public double Gain => Means.Zip(Variances, (mean, variance) => variance / mean).Order()
        .Skip(Means.Length / 4).SkipLast(Means.Length / 4).Average();

    /// <summary>Null if there are too few pixels or rotations, or the images have no noise beyond their rounding.</summary>
    public static NoiseCurve? Measure(IEnumerable<Spot[]> views, int rotations)
    {
        List<double> allMeans = [], allRatios = [];
        foreach (Spot[] view in views)
        {
            foreach (Spot spot in view)
            {
                if (spot.Variance >= 0)
                {
                    allMeans.Add(spot.Mean);
                    allRatios.Add(spot.Variance / spot.Mean);
                }
            }
        }
        if (allMeans.Count * (rotations - 3) < FewestResiduals)
            return null;
        (double[] means, double[] ratios) = ([.. allMeans], [.. allRatios]);
        Array.Sort(means, ratios);

        int classes = Math.Clamp(means.Length / FewestInClass, 1, MostClasses), freedom = rotations - 3;
        double cut = ChiSquared.InvCDF(freedom, Kept), median = ChiSquared.InvCDF(freedom, 0.5) / freedom;
        double keptMean = ChiSquared.CDF(freedom + 2, cut) / Kept;
        var curve = new NoiseCurve(new double[classes], new double[classes]);
        for (int index = 0; index < classes; index++)
        {
            var members = new Range(index * means.Length / classes, (index + 1) * means.Length / classes);
            double[] own = ratios[members];
            double gain = LinearFit.Quantile(own, 0.5) / median;
            for (int round = 0; round < 3; round++)
                gain = Array.FindAll(own, ratio => ratio <= gain * cut / freedom).DefaultIfEmpty().Average() / keptMean;
            curve.Means[index] = means[members].Average();
            curve.Variances[index] = gain * curve.Means[index];
        }
        double typical = curve.Means[classes / 2], rounding = Math.Pow(RoundingShare * typical, 2);
        // Intensities that are scaled to 1 have no whole counts.
        return curve.Gain * typical > rounding + (typical > 10 ? RoundingVariance : 0) ? curve : null;
    }
}
