using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace FiberSim.Core.Uncertainty;

/// <summary>A direction's ends lie within 90° of the best fit, so they may be below 0° or above 180°.</summary>
internal readonly record struct CredibleInterval(float Low, float High, float Width);

/// <summary>What sampling found for one pixel.</summary>
/// <param name="Intervals">One for each quantity.</param>
/// <param name="EffectiveSamples">The least among the quantities.</param>
/// <param name="Doublings">How often the length of the shortest chain was doubled for it.</param>
/// <param name="Shortfall">The effective samples that it needs, over those that it has.</param>
internal sealed record PixelEstimate(CredibleInterval[] Intervals, float EffectiveSamples, int Doublings, float Shortfall);

/// <summary>
/// One worker's sampler. All pixels get a short chain. Those that need more samples, because their walkers mix slowly or
/// an interval ends on a long tail, are gathered into registers again and get longer ones.
/// </summary>
internal sealed class PixelSampler<T> where T : unmanaged, ILanes<T>
{
    private const int Walkers = Ensemble<T>.Walkers, MostDoublings = 6;

    /// <summary>
    /// A chain that is longer than this, and than the shortest, is thinned, so that memory and sorting stay small.
    /// </summary>
    private const int UsualMostKept = 1 << 14, FewestKept = 512;

    /// <summary>
    /// A width's error may be this many times that of a normal distribution's width with the same effective samples.
    /// </summary>
    private const double ToleratedError = 1.4;

    /// <summary>
    /// A width that jumps at the level never settles, so a tail gets this many times the effective samples at most.
    /// </summary>
    private const float MostForTails = 4;

    private readonly Ensemble<T> _ensemble;
    private readonly AlignedBuffer<T> _samples;
    private readonly RandomStream _random;
    private readonly int _shortest, _mostKept, _target, _quantities;
    private readonly double _level;
    private readonly float _toleratedSensitivity;
    private int _kept;

    public PixelSampler(Likelihood likelihood, UncertaintySettings settings)
    {
        (_target, _level, _quantities) = (settings.EffectiveSampleTarget, settings.Level, likelihood.Quantities.Count);
        _shortest = Math.Max(FewestKept, (int)BitOperations.RoundUpToPowerOf2((uint)(2 * _target)));
        _mostKept = Math.Max(_shortest, UsualMostKept);
        double reach = Normal.InvCDF(0, 1, (1 + _level) / 2);
        _toleratedSensitivity = (float)(ToleratedError / (2 * reach * Normal.PDF(0, 1, reach)));
        _ensemble = new Ensemble<T>(likelihood);
        _samples = new AlignedBuffer<T>(Quantity.All.Count * _mostKept);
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
                Run(Array.ConvertAll(group, index => pixels[index]), doublings, cancellation);
                PixelEstimate[] found = Summarize(group.Length, doublings);
                for (int lane = 0; lane < group.Length; lane++)
                {
                    estimates[group[lane]] = found[lane];
                    // A longer warm-up also mends the proposal, so a chain gains more than its length: it grows by 4 at most.
                    if (found[lane].Shortfall > 1 && doublings < MostDoublings)
                        waiting[Math.Min(doublings + (found[lane].Shortfall > 1.8f ? 2 : 1), MostDoublings)].Add(group[lane]);
                }
            }
        }
        return estimates;
    }

    /// <summary>The samples behind a pixel's estimate: for each quantity, [step, walker].</summary>
    public float[][] SamplesOf(FittedPixel pixel, PixelEstimate estimate, CancellationToken cancellation)
    {
        Run([pixel], estimate.Doublings, cancellation);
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

    private Span<T> SamplesOf(int quantity) => _samples.Span.Slice(quantity * _kept, _kept);

    /// <summary>Directions are sampled as differences from the best fit.</summary>
    private T OriginOf(int quantity) => quantity == 0 ? _ensemble.Pixels.Direction : 0f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(FittedPixel[] group, int doublings, CancellationToken cancellation)
    {
        Span<ulong> seeds = stackalloc ulong[T.Count];
        for (int lane = 0; lane < T.Count; lane++)
        {
            FittedPixel pixel = group[Math.Min(lane, group.Length - 1)];
            _ensemble.Pixels.Insert(lane, pixel);
            seeds[lane] = _random.For(pixel.Index).For(doublings).NextBits();
        }
        _ensemble.WarmUp(seeds, 1 << doublings);
        _kept = Math.Min(_shortest << doublings, _mostKept);
        for (int first = 0, thinning = (_shortest << doublings) / _kept; first < _kept; first += Walkers)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int sweep = 0; sweep < thinning; sweep++)
                _ensemble.Sweep();
            _ensemble.Record(SamplesOf(0)[first..], SamplesOf(1)[first..], SamplesOf(2)[first..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PixelEstimate[] Summarize(int lanes, int doublings)
    {
        var intervals = new CredibleInterval[lanes][];
        for (int lane = 0; lane < lanes; lane++)
            intervals[lane] = new CredibleInterval[_quantities];
        T leastSize = float.PositiveInfinity, shortfall = 0f;
        for (int quantity = 0; quantity < _quantities; quantity++)
        {
            Span<T> samples = SamplesOf(quantity);
            T size = ChainStatistics.EffectiveSize<T>(samples, Walkers), origin = OriginOf(quantity);
            LaneSort.Sort(samples);
            (T low, T high) = ChainStatistics.ShortestInterval<T>(samples, _level);
            T excess = ChainStatistics.Sensitivity<T>(samples, _level) / _toleratedSensitivity;
            // A chain that cannot keep more samples gains nothing for its tails by running longer.
            T needed = _kept < _mostKept ? LaneMath.Clamp<T>(excess * excess, 1f, MostForTails) * _target : _target;
            (leastSize, shortfall) = (T.Min(leastSize, size), T.Max(shortfall, needed / size));
            for (int lane = 0; lane < lanes; lane++)
                intervals[lane][quantity] = new(origin[lane] + low[lane], origin[lane] + high[lane], high[lane] - low[lane]);
        }
        var estimates = new PixelEstimate[lanes];
        for (int lane = 0; lane < lanes; lane++)
            estimates[lane] = new PixelEstimate(intervals[lane], leastSize[lane], doublings, shortfall[lane]);
        return estimates;
    }
}
