using System.Runtime.InteropServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>Figures of all bands so far. The order of the bands does not show in them.</summary>
/// <param name="quantities">Those that have intervals.</param>
/// <param name="target">The effective sample size that was asked for.</param>
internal sealed class UncertaintySummary(IReadOnlyList<Quantity> quantities, int target)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Quantity, MedianTally> _widths =
        quantities.ToDictionary(quantity => quantity, _ => new MedianTally());
    private readonly Dictionary<double, double> _effectiveSamples = [];

    /// <summary>Null until all bands are done.</summary>
    public AnalysisSummary? Analysis { get; set; }

    /// <summary>The pixels whose first chain was too short.</summary>
    public long SampledLonger { get; private set; }

    /// <summary>The pixels whose longest chain was too short.</summary>
    public long ShortOfTarget { get; private set; }

    public Tally MedianEffectiveSamples => Tally.Median(_effectiveSamples);

    public double MedianWidth(Quantity quantity) => _widths[quantity].Median;

    /// <summary>Adds the widths in the tissue, or without a mask all.</summary>
    public void Add(Band band, bool isMasked = true)
    {
        lock (_gate)
        {
            foreach ((Quantity quantity, MedianTally widths) in _widths)
                widths.Add(band.Values(quantity.Width), isMasked ? band[MapName.TissueMask] : null);
        }
    }

    public void Add(PixelEstimate[] estimates)
    {
        lock (_gate)
        {
            foreach (PixelEstimate estimate in estimates.Where(estimate => float.IsFinite(estimate.EffectiveSamples)))
                CollectionsMarshal.GetValueRefOrAddDefault(_effectiveSamples, Math.Round(estimate.EffectiveSamples), out _)++;
            SampledLonger += estimates.Count(estimate => estimate.Doublings > 0);
            ShortOfTarget += estimates.Count(estimate => estimate.EffectiveSamples < target);
        }
    }
}
