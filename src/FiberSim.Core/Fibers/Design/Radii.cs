using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>The distributions from which each fiber draws its radius.</summary>
public enum RadiusDistribution
{
    /// <summary>All are equal.</summary>
    Constant,

    /// <summary>Uniform within √3 deviations of the mean.</summary>
    Uniform,

    /// <summary>Gaussian.</summary>
    Normal,

    /// <summary>The logarithm is Gaussian.</summary>
    LogNormal,

    /// <summary>Gamma, with the shape (mean / deviation)².</summary>
    Gamma,
}

/// <summary>A distribution of radii, given by the mean and the standard deviation of the radius itself.</summary>
/// <param name="Mean">In µm.</param>
/// <param name="Distribution">Its kind.</param>
/// <param name="Deviation">In µm.</param>
public sealed record Radii(double Mean, RadiusDistribution Distribution = RadiusDistribution.Constant, double Deviation = 0)
{
    private const int MostDraws = 10_000;

    /// <summary>A radius below this is drawn again. By default it is a twentieth of the mean.</summary>
    public double? Least { get; init; }

    /// <summary>A radius above this is drawn again.</summary>
    public double Most { get; init; } = double.PositiveInfinity;

    /// <summary>See <see cref="Beading.Swelling"/>.</summary>
    internal double Swelling { get; init; } = 1;

    internal void AddTo(SettingList list)
    {
        list.Number("radius", Mean, Interval.Positive);
        list.Choice("radius-distribution", Distribution);
        list.Number("radius-deviation", Deviation, Interval.NotNegative);
        bool isOpen = Least is null && double.IsPositiveInfinity(Most);
        list.Range("radius-range", isOpen ? null : (Least ?? 0, Math.Min(Most, double.MaxValue)), Interval.NotNegative);
    }

    /// <summary>The mean of π r², with the limits applied.</summary>
    internal double MeanCrossSection() => Math.PI * Sample().Average(radius => radius * radius) * Swelling;

    /// <summary>Enough radii to tell the distribution's moments and tails, and always the same.</summary>
    internal IEnumerable<double> Sample()
    {
        int samples = Distribution == RadiusDistribution.Constant ? 1 : 20_000;
        var random = new RandomStream(0, "mean cross-section");
        return Enumerable.Range(0, samples).Select(index => Draw(random.For(index)));
    }

    internal double Draw(RandomStream random)
    {
        double least = Least ?? Mean / 20;
        for (int draw = 0; draw < MostDraws; draw++)
        {
            if (DrawUnlimited(ref random) is > 0 and var radius && radius >= least && radius <= Most)
                return radius;
        }
        throw new InputException($"hardly any radius around {Mean} µm lies within {least} to {Most} µm; widen radius-range");
    }

    private double DrawUnlimited(ref RandomStream random)
    {
        double relativeVariance = Deviation * Deviation / (Mean * Mean);
        switch (Distribution)
        {
            case RadiusDistribution.Uniform:
                return Mean + Math.Sqrt(3) * Deviation * random.NextUniform(-1, 1);
            case RadiusDistribution.Normal:
                return Mean + Deviation * random.NextNormal();
            case RadiusDistribution.LogNormal:
                double logVariance = Math.Log(1 + relativeVariance);
                return Mean * Math.Exp(Math.Sqrt(logVariance) * random.NextNormal() - logVariance / 2);
            case RadiusDistribution.Gamma when relativeVariance is > 1e-12 and < 1e12:
                return Mean * relativeVariance * random.NextGamma(1 / relativeVariance);
            default:
                return Mean;
        }
    }
}
