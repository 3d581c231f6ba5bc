using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;

namespace FiberSim.Core.Uncertainty;

/// <summary>Figures of all bands so far. They are counts, so the order of the bands does not show in them.</summary>
/// <param name="quantities">Those that have intervals.</param>
/// <param name="target">The effective sample size that was asked for.</param>
internal sealed class UncertaintySummary(IReadOnlyList<Quantity> quantities, int target)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Quantity, Histogram> _widths =
        quantities.ToDictionary(quantity => quantity, _ => new Histogram());
    private readonly Histogram _effectiveSamples = new();

    /// <summary>Null until all bands are done.</summary>
    public AnalysisSummary? Analysis { get; set; }

    /// <summary>The pixels whose first chain was too short.</summary>
    public long SampledLonger { get; private set; }

    /// <summary>The pixels whose longest chain was too short.</summary>
    public long ShortOfTarget { get; private set; }

    public double MedianEffectiveSamples => _effectiveSamples.Median;

    public double MedianWidth(Quantity quantity) => _widths[quantity].Median;

    public void Add(Band band)
    {
        lock (_gate)
        {
            foreach ((Quantity quantity, Histogram histogram) in _widths)
                histogram.Add(band.Values(quantity.Width));
        }
    }

    public void Add(PixelEstimate[] estimates)
    {
        lock (_gate)
        {
            _effectiveSamples.Add(Array.ConvertAll(estimates, estimate => estimate.EffectiveSamples));
            SampledLonger += estimates.Count(estimate => estimate.Doublings > 0);
            ShortOfTarget += estimates.Count(estimate => estimate.EffectiveSamples < target);
        }
    }

    /// <summary>Counts positive numbers by their leading bits, which keeps three digits at any magnitude.</summary>
    private sealed class Histogram
    {
        private const int DroppedBits = 13;

        private readonly long[] _counts = new long[(int.MaxValue >> DroppedBits) + 1];
        private long _total;

        /// <summary>NaN without values.</summary>
        public double Median
        {
            get
            {
                int bin = 0;
                for (long below = _counts[0]; below < (_total + 1) / 2; below += _counts[bin])
                    bin++;
                return _total == 0 ? double.NaN : BitConverter.Int32BitsToSingle((2 * bin + 1) << (DroppedBits - 1));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<float> values)
        {
            foreach (float value in values)
            {
                if (float.IsNaN(value))
                    continue;
                _counts[BitConverter.SingleToInt32Bits(Math.Abs(value)) >> DroppedBits]++;
                _total++;
            }
        }
    }
}
