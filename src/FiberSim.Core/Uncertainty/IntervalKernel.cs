using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>One worker's room for adding the maps of the intervals to analysed bands.</summary>
internal sealed class IntervalKernel<T>(Likelihood likelihood, UncertaintySettings settings) where T : unmanaged, ILanes<T>
{
    private readonly PredictorKernel<T> _predictors = new(likelihood, settings.GamModel, settings.Level);
    private PixelSampler<T>? _sampler;

    /// <summary>Fills the widths, the ends and the effective sample size.</summary>
    public PixelEstimate[] Sample(Band band, CancellationToken cancellation)
    {
        List<FittedPixel> pixels = likelihood.PixelsOf(band, _predictors.Pixels);
        _sampler ??= new PixelSampler<T>(likelihood, settings);
        PixelEstimate[] estimates = _sampler.Estimate(pixels, cancellation);

        void Fill(string name, Func<PixelEstimate, float> value)
        {
            Span<float> map = band.Values(name);
            map.Fill(float.NaN);
            for (int i = 0; i < estimates.Length; i++)
                map[(int)(pixels[i].Index - band.FirstPixel)] = value(estimates[i]);
        }

        foreach ((int index, Quantity quantity) in likelihood.Quantities.Index())
        {
            Fill(quantity.Width, estimate => estimate.Intervals[index].Width);
            Fill(quantity.Low, estimate => estimate.Intervals[index].Low);
            Fill(quantity.High, estimate => estimate.Intervals[index].High);
        }
        Fill(SectionUncertainty.EffectiveSamples, estimate => estimate.EffectiveSamples);
        return estimates;
    }

    /// <summary>Fills the widths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(Band band, Gam gam)
    {
        float[][] maps = [.. gam.Intervals.Select(interval => band[interval.Quantity.Width])];
        for (int pixel = 0; pixel < band.Pixels; pixel += T.Count)
        {
            T isValid = _predictors.Read(band, pixel);
            for (int i = 0; i < maps.Length; i++)
            {
                T width = T.Bits(isValid) == 0 ? 0f : gam.Intervals[i].Predict<T>(_predictors.Values, likelihood.MaxTrel);
                T.Select(isValid, width, float.NaN).Store(maps[i], pixel);
            }
        }
    }
}
