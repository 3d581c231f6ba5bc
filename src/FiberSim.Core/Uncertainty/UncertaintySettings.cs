using FiberSim.Core.Numerics;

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
    private const int UsualEffectiveSamples = 1000;

    /// <summary>The fewest effective samples outside an interval and inside it; with fewer, it comes out too short.</summary>
    private const int SamplesOutside = 20, SamplesInside = 500;

    /// <summary>With too few valid pixels for a GAM, all are sampled.</summary>
    public UncertaintyMethod Method { get; init; } = UncertaintyMethod.Gam;

    /// <summary>The share of the posterior that an interval holds, from 0.01 to 0.999.</summary>
    public double Level { get => GivenLevel ?? 0.95; init => GivenLevel = value; }

    /// <summary>The effective samples that each pixel is to reach. If null, 1000; more for a level outside 0.5 to 0.98.</summary>
    public int? EffectiveSamples { get; init; }

    /// <summary>The number of pixels that are sampled for each predictor of the GAM, and for its check.</summary>
    public int TrainingSize { get; init; } = 800;

    /// <summary>Which GAM is trained.</summary>
    public GamModel GamModel { get => GivenGamModel ?? GamModel.Extended; init => GivenGamModel = value; }

    /// <summary>The seed of all random numbers.</summary>
    public long Seed { get; init; }

    internal int EffectiveSampleTarget => EffectiveSamples
        ?? Math.Max(UsualEffectiveSamples, (int)Math.Round(Math.Max(SamplesOutside / (1 - Level), SamplesInside / Level)));

    /// <summary>Null leaves it to a GAM that was trained before.</summary>
    internal double? GivenLevel { get; private init; }

    /// <summary>Likewise.</summary>
    internal GamModel? GivenGamModel { get; private init; }

    internal void AddTo(SettingList list)
    {
        list.Choice("method", Method);
        list.Number("level", Level, new Interval(0.01, 0.999));
        list.Number("effective-samples", EffectiveSamples, Interval.Whole(100, 100_000));
        list.Number("training-size", TrainingSize, Interval.Whole(20, 20_000));
        list.Choice("gam-model", GamModel);
        list.Seed(Seed);
    }
}
