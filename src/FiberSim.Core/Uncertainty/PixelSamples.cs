namespace FiberSim.Core.Uncertainty;

/// <summary>The samples of one pixel's posterior.</summary>
/// <param name="Column">The pixel's, in the whole section.</param>
/// <param name="Row">The pixel's, in the whole section.</param>
/// <param name="Level">The share of the samples that an interval holds.</param>
/// <param name="EffectiveSamples">The least among the quantities.</param>
/// <param name="Marginals">One for each quantity.</param>
internal sealed record PixelSamples(
    int Column, int Row, double Level, double EffectiveSamples, IReadOnlyList<Marginal> Marginals);

/// <summary>One quantity's samples, [step, walker], with its best fit and its interval.</summary>
internal sealed record Marginal(Quantity Quantity, float[] Samples, float BestFit, CredibleInterval Interval);
