namespace FiberSim.Core.Uncertainty;

/// <summary>Where the credible intervals come from.</summary>
public enum UncertaintyMethod
{
    /// <summary>A generalised additive model predicts their widths, after it has learnt them from a few sampled pixels.</summary>
    Gam,

    /// <summary>Markov chain Monte Carlo samples the posterior of every pixel.</summary>
    Mcmc,
}

/// <summary>The terms and the loss of the generalised additive model.</summary>
public enum GamModel
{
    /// <summary>Several terms for each interval, the curvature of the fit among them, and Huber's loss.</summary>
    Extended,

    /// <summary>One monotonic, convex term for each interval, and least squares (Schmitz et al. 2022, table 1).</summary>
    Paper,
}

/// <summary>How credible intervals are estimated.</summary>
public sealed record UncertaintySettings
{
    internal const int LeastEffectiveSamples = 100, UsualEffectiveSamples = 1000, MostEffectiveSamples = 100_000;
    internal const int LeastTrainingSize = 20, MostTrainingSize = 20_000;
    internal const double LeastLevel = 0.01, MostLevel = 0.999;

    /// <summary>The fewest effective samples outside an interval and inside it; with fewer, it comes out too short.</summary>
    private const int SamplesOutside = 20, SamplesInside = 500;

    /// <summary>With too few valid pixels for a GAM, all are sampled.</summary>
    public UncertaintyMethod Method { get; init; } = UncertaintyMethod.Gam;

    /// <summary>The share of the posterior that an interval holds, from 0.01 to 0.999.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The effective samples that each pixel is to reach. If null, 1000; more for a level outside 0.5 to 0.98.</summary>
    public int? EffectiveSamples { get; init; }

    /// <summary>The number of pixels that are sampled for each predictor of the GAM, and for its check.</summary>
    public int TrainingSize { get; init; } = 800;

    /// <summary>Which GAM is trained.</summary>
    public GamModel GamModel { get; init; } = GamModel.Extended;

    /// <summary>The seed of all random numbers.</summary>
    public long Seed { get; init; }

    internal int EffectiveSampleTarget => EffectiveSamples
        ?? Math.Max(UsualEffectiveSamples, (int)Math.Round(Math.Max(SamplesOutside / (1 - Level), SamplesInside / Level)));

    internal void Check()
    {
        static void Require(double value, double least, double most, string name)
        {
            if (!(value >= least && value <= most))
                throw new ArgumentOutOfRangeException(name, value, $"It must be from {least} to {most}.");
        }

        Require(Level, LeastLevel, MostLevel, nameof(Level));
        Require(EffectiveSampleTarget, LeastEffectiveSamples, MostEffectiveSamples, nameof(EffectiveSamples));
        Require(TrainingSize, LeastTrainingSize, MostTrainingSize, nameof(TrainingSize));
    }
}
