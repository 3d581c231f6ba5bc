using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>A direction's ends lie within 90° of the best fit, so they may be below 0° or above 180°.</summary>
internal readonly record struct CredibleInterval(float Low, float High, float Width);

/// <summary>What sampling found for one pixel.</summary>
/// <param name="Intervals">One for each quantity.</param>
/// <param name="EffectiveSamples">The least among the quantities.</param>
/// <param name="Thinning">The sweeps for each sample that was kept.</param>
internal sealed record PixelEstimate(CredibleInterval[] Intervals, float EffectiveSamples, int Thinning);

/// <summary>
/// One worker's sampler. Every chain keeps equally many samples. Pixels whose chains fall short of the effective sample
/// size are gathered into registers again, and run longer, with more sweeps between their samples.
/// </summary>
internal sealed class PixelSampler<T> where T : unmanaged, ILanes<T>
{
    /// <summary>The longest chain is 2⁶ times the shortest.</summary>
    private const int MostDoublings = 6;

    private const int Walkers = Ensemble<T>.Walkers, FewestKept = 512;

    private readonly Ensemble<T> _ensemble;
    private readonly AlignedArray<T> _samples;
    private readonly RandomStream _random;
    private readonly int _kept, _target, _quantities;
    private readonly double _level;

    public PixelSampler(Likelihood likelihood, UncertaintySettings settings)
    {
        (_target, _level, _quantities) = (settings.EffectiveSampleTarget, settings.Level, likelihood.Quantities.Count);
        _kept = Math.Max(FewestKept, (int)BitOperations.RoundUpToPowerOf2((uint)(2 * _target)));
        _ensemble = new Ensemble<T>(likelihood);
        _samples = new AlignedArray<T>(Quantity.All.Count * _kept);
        _random = new RandomStream(settings.Seed, "posterior");
    }

    /// <summary>One estimate for each pixel. It does not depend on the other pixels.</summary>
    public PixelEstimate[] Estimate(IReadOnlyList<FittedPixel> pixels, CancellationToken cancellation)
    {
        var estimates = new PixelEstimate[pixels.Count];
        List<int>[] waiting = [[.. BySignal(pixels)], .. Enumerable.Range(0, MostDoublings).Select(_ => new List<int>())];
        for (int doublings = 0; doublings <= MostDoublings; doublings++)
        {
            foreach (int[] group in waiting[doublings].Chunk(T.Count))
            {
                Run(Array.ConvertAll(group, index => pixels[index]), 1 << doublings, cancellation);
                PixelEstimate[] found = Summarize(group.Length, 1 << doublings);
                for (int lane = 0; lane < group.Length; lane++)
                {
                    estimates[group[lane]] = found[lane];
                    if (found[lane].EffectiveSamples < _target && doublings < MostDoublings)
                        waiting[Math.Min(doublings + DoublingsFor(found[lane]), MostDoublings)].Add(group[lane]);
                }
            }
        }
        return estimates;
    }

    /// <summary>The samples behind a pixel's estimate: for each quantity, [step, walker].</summary>
    public float[][] SamplesOf(FittedPixel pixel, PixelEstimate estimate, CancellationToken cancellation)
    {
        Run([pixel], estimate.Thinning, cancellation);
        float[][] samples = new float[_quantities][];
        for (int quantity = 0; quantity < _quantities; quantity++)
        {
            float origin = OriginOf(quantity)[0];
            samples[quantity] = Array.ConvertAll(SamplesOf(quantity).ToArray(), lanes => origin + lanes[0]);
        }
        return samples;
    }

    /// <summary>Weak signals take a further move, which costs all lanes of their register; so they share registers.</summary>
    private static int[] BySignal(IReadOnlyList<FittedPixel> pixels)
    {
        int[] order = [.. Enumerable.Range(0, pixels.Count)];
        Array.Sort(Array.ConvertAll(order, index => pixels[index].Signal), order);
        return order;
    }

    /// <summary>A longer warm-up also mends the proposal, so chains gain more than their length: grow by 4 at most.</summary>
    private int DoublingsFor(PixelEstimate estimate) => 2 * estimate.EffectiveSamples >= _target ? 1 : 2;

    private Span<T> SamplesOf(int quantity) => _samples.Span.Slice(quantity * _kept, _kept);

    /// <summary>Directions are sampled as differences from the best fit.</summary>
    private T OriginOf(int quantity) => quantity == 0 ? _ensemble.Pixels.Direction : 0f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(FittedPixel[] group, int thinning, CancellationToken cancellation)
    {
        Span<ulong> seeds = stackalloc ulong[T.Count];
        for (int lane = 0; lane < T.Count; lane++)
        {
            FittedPixel pixel = group[Math.Min(lane, group.Length - 1)];
            _ensemble.Pixels.Insert(lane, pixel);
            seeds[lane] = _random.For(pixel.Index).For(thinning).NextBits();
        }
        _ensemble.WarmUp(seeds, thinning);
        for (int first = 0; first < _kept; first += Walkers)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int sweep = 0; sweep < thinning; sweep++)
                _ensemble.Sweep();
            _ensemble.Record(SamplesOf(0)[first..], SamplesOf(1)[first..], SamplesOf(2)[first..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PixelEstimate[] Summarize(int lanes, int thinning)
    {
        T size = float.PositiveInfinity;
        for (int quantity = 0; quantity < _quantities; quantity++)
            size = T.Min(size, ChainStatistics.EffectiveSize<T>(SamplesOf(quantity), Walkers));
        var estimates = new PixelEstimate[lanes];
        for (int lane = 0; lane < lanes; lane++)
            estimates[lane] = new PixelEstimate(new CredibleInterval[_quantities], size[lane], thinning);
        for (int quantity = 0; quantity < _quantities; quantity++)
        {
            (T low, T high) = ChainStatistics.ShortestInterval(SamplesOf(quantity), _level);
            T origin = OriginOf(quantity);
            for (int lane = 0; lane < lanes; lane++)
                estimates[lane].Intervals[quantity] = new(origin[lane] + low[lane], origin[lane] + high[lane], high[lane] - low[lane]);
        }
        return estimates;
    }
}
