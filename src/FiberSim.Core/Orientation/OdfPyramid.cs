using System.Numerics;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>How the blocks of a band compare with those of a reference. NaN where either is empty.</summary>
/// <param name="Correlations">The angular correlation.</param>
/// <param name="LostPeaks">How many more peaks the reference has; negative where it has fewer.</param>
internal sealed record Agreement(float[] Correlations, float[] LostPeaks);

/// <summary>
/// Builds the octree from the finest level up, with peaks, and compares it with a reference on the same grid. The fine
/// levels pass through in bands, so that only a small share of the tree is ever held.
/// </summary>
internal sealed class OdfPyramid(OdfSource source, OdfSettings settings, OdfSource? reference = null)
{
    private const int FewestBandedLevels = 4;

    private readonly Lazy<PeakSeeds> _seeds = new(() => new PeakSeeds(settings.Degree));

    /// <summary>Hands over every row of every level once. The bands' height does not change any value.</summary>
    public void Run(RunContext context, Action<OdfLevel, Agreement?> take)
    {
        OdfGrid[] grids = [.. source.Grid.Pyramid()];
        OdfSource[] sources = reference is null ? [source] : [source, reference];
        int banded = Math.Min(Math.Max(FewestBandedLevels, BitOperations.Log2((uint)context.Threads) + 2), grids.Length - 1);
        OdfLevel[] held = Array.ConvertAll(sources, _ => new OdfLevel(grids[banded], settings.Degree));

        OdfLevel[] Pass(OdfLevel[] levels)
        {
            FindPeaks(levels[0], context);
            take(levels[0], levels is [var own, var other] ? Compare(own, other, context) : null);
            return Array.ConvertAll(levels, level => level.Coarser(context));
        }

        foreach (IndexRange rows in source.Grid.AllRows.Bands(1 << banded))
        {
            OdfLevel[] bands = Array.ConvertAll(sources, from => Read(from, rows, context));
            for (int level = 0; level < banded; level++)
                bands = Pass(bands);
            for (int i = 0; i < bands.Length; i++)
                bands[i].CopyTo(held[i]);
            context.Report("summing", (double)rows.End / source.Grid.Rows);
        }
        for (int level = banded; level < grids.Length; level++)
            held = Pass(held);
    }

    private OdfLevel Read(OdfSource from, IndexRange rows, RunContext context)
    {
        var band = new OdfLevel(source.Grid, settings.Degree, rows);
        from.Fill(band, context);
        return band;
    }

    private void FindPeaks(OdfLevel band, RunContext context)
    {
        int values = 3 * settings.Peaks;
        if (values == 0)
            return;
        band.Peaks = new float[band.BlockCount * values];
        band.ForEachBlock(context, () =>
        {
            PeakFinder find = _seeds.Value.CreateFinder(settings.PeakThreshold);
            return block => find(band[block], band.Peaks.AsSpan(block * values, values));
        });
    }

    private Agreement Compare(OdfLevel own, OdfLevel other, RunContext context)
    {
        var agreement = new Agreement(new float[own.BlockCount], new float[own.BlockCount]);
        own.ForEachBlock(context, () =>
        {
            PeakFinder find = _seeds.Value.CreateFinder(settings.PeakThreshold);
            float[] first = new float[own.Terms], second = new float[own.Terms], peaks = new float[3 * OdfSettings.MostPeaks];
            return block =>
            {
                own[block].CopyTo(first);
                other[block].CopyTo(second);
                // What one side cannot know must not count against it.
                if (!source.IsSigned || !reference!.IsSigned)
                {
                    SphericalHarmonics.Mirror(first);
                    SphericalHarmonics.Mirror(second);
                }
                bool isMissing = own.IsEmpty(block) || other.IsEmpty(block);
                agreement.Correlations[block] = isMissing ? float.NaN : Similarity.Correlation(first, second);
                agreement.LostPeaks[block] = isMissing ? float.NaN : find(second, peaks) - find(first, peaks);
            };
        });
        return agreement;
    }
}
