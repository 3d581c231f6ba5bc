using System.Collections.Concurrent;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>The credible intervals of one section. A pixel's do not depend on the band that it is in.</summary>
/// <param name="analysis">Gives the best fits.</param>
/// <param name="settings">How to sample, and how to train.</param>
internal sealed class SectionUncertainty(SectionAnalysis analysis, UncertaintySettings settings)
{
    public const string EffectiveSamples = "effective_samples";

    private readonly Likelihood _likelihood = new(analysis);

    public SectionAnalysis Analysis => analysis;
    public UncertaintySettings Settings => settings;

    /// <inheritdoc cref="Likelihood.Quantities"/>
    public IReadOnlyList<Quantity> Quantities => _likelihood.Quantities;

    /// <summary>Predicts the widths. While it is null, every pixel is sampled.</summary>
    public Gam? Gam { get; set; }

    public UncertaintyMethod Method => Gam is null ? UncertaintyMethod.Mcmc : UncertaintyMethod.Gam;

    /// <summary>The maps that each band gets beside those of the analysis.</summary>
    public IEnumerable<(string Name, bool IsAngle)> Maps => Gam is not null
        ? Quantities.Select(quantity => (quantity.Width, quantity.IsAngle))
        : Quantities.SelectMany(
            quantity => new[] { quantity.Width, quantity.Low, quantity.High }.Select(name => (name, quantity.IsAngle)))
            .Append((EffectiveSamples, false));

    /// <inheritdoc cref="GamTrainer{T}.Train"/>
    public Gam? Train(RunContext context) => WideLanes.IsAccelerated
        ? new GamTrainer<WideLanes>(analysis, _likelihood, settings, context).Train()
        : new GamTrainer<PortableLanes>(analysis, _likelihood, settings, context).Train();

    /// <summary>Another section's GAM, cut to the quantities of this one, and with its errors here.</summary>
    public Gam Adopt(Gam gam, RunContext context)
    {
        gam = gam with { Intervals = [.. gam.Intervals.Take(Quantities.Count)] };
        return WideLanes.IsAccelerated
            ? new GamTrainer<WideLanes>(analysis, _likelihood, settings, context).Check(gam)
            : new GamTrainer<PortableLanes>(analysis, _likelihood, settings, context).Check(gam);
    }

    /// <summary>The very samples from which MCMC takes this pixel's intervals; null if it gets none.</summary>
    public PixelSamples? SamplesAt(int column, int row, RunContext context) =>
        WideLanes.IsAccelerated ? SamplesAt<WideLanes>(column, row, context) : SamplesAt<PortableLanes>(column, row, context);

    /// <inheritdoc cref="SectionAnalysis.Run"/>
    public UncertaintySummary Run(IndexRange rows, RunContext context, Action<Band> consume) =>
        WideLanes.IsAccelerated ? Run<WideLanes>(rows, context, consume) : Run<PortableLanes>(rows, context, consume);

    /// <inheritdoc cref="SectionAnalysis.Run"/>
    public UncertaintySummary Run<T>(IndexRange rows, RunContext context, Action<Band> consume) where T : unmanaged, ILanes<T>
    {
        var summary = new UncertaintySummary(Quantities, settings.EffectiveSampleTarget);
        // A worker keeps its band, so the band finds the worker's other room.
        var workers = new ConcurrentDictionary<Band, IntervalKernel<T>>();
        summary.Analysis = analysis.Run(rows, context, band =>
        {
            IntervalKernel<T> kernel = workers.GetOrAdd(band, _ => new IntervalKernel<T>(_likelihood, settings));
            if (Gam is null)
                summary.Add(kernel.Sample(band, context.Cancellation));
            else
                kernel.Predict(band, Gam);
            summary.Add(band);
            consume(band);
        });
        return summary;
    }

    private PixelSamples? SamplesAt<T>(int column, int row, RunContext context) where T : unmanaged, ILanes<T>
    {
        Band band = analysis.CreateBand(1);
        analysis.Analyze<T>(IndexRange.OfCount(row, 1), band);
        var lanes = new PixelLanes<T>(_likelihood.Model.Views);
        if ((T.Bits(_likelihood.Read(band, column, lanes)) & 1) == 0)
            return null;
        FittedPixel pixel = lanes.Extract(0, band.FirstPixel + column);
        var sampler = new PixelSampler<T>(_likelihood, settings);
        PixelEstimate estimate = sampler.Estimate([pixel], context.Cancellation)[0];
        float[][] samples = sampler.SamplesOf(pixel, estimate, context.Cancellation);
        return new PixelSamples(column, row, settings.Level, estimate.EffectiveSamples,
            [.. Quantities.Select((quantity, index) =>
                new Marginal(quantity, samples[index], band[quantity.Name][column], estimate.Intervals[index]))]);
    }
}
