using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>Figures about a whole octree, gathered from its bands.</summary>
/// <param name="threshold">The distance below which blocks cluster.</param>
internal sealed class OdfSummary(double threshold)
{
    /// <summary>Among fewer axes, a single stray one makes a peak.</summary>
    private const int FewestPixels = 4;

    private double _correlations;

    /// <summary>Whether the blocks hold pixels, of which a crossing needs enough.</summary>
    public bool CountsPixels { get; init; }

    /// <summary>The blocks of the finest level that are not empty.</summary>
    public long FilledBlocks { get; private set; }

    /// <summary>Those of them with more than one peak, and enough pixels to tell.</summary>
    public long Crossings { get; private set; }

    /// <summary>Those that have a correlation with the reference.</summary>
    public long ComparedBlocks { get; private set; }

    /// <summary>Those with fewer peaks than the reference has.</summary>
    public long LostCrossings { get; private set; }

    /// <summary>The blocks of any level that clustering leaves.</summary>
    public long Clusters { get; private set; }

    public double MeanCorrelation => _correlations / ComparedBlocks;

    /// <summary>The level of a single block.</summary>
    public OdfLevel? Root { get; private set; }

    public void Add(OdfLevel band, Agreement? agreement)
    {
        Root = band.Grid.Count == 1 ? band : Root;
        for (int block = 0; block < band.BlockCount; block++)
        {
            if (band.IsEmpty(block))
                continue;
            if (band.Grid.Level == 0)
                AddFinest(band, block, agreement);
            else if (band.Distances[block] < threshold)
                Clusters -= band.FilledChildren[block] - 1;
        }
    }

    /// <summary>A block that is mostly empty holds the tissue's rim, where weak signals and parallax scatter the axes.</summary>
    private bool HasEnough(OdfLevel band, int block)
    {
        Vec3 size = band.BoxOf(block).Size / band.Grid.Stack.Pixels.PixelSize;
        return !CountsPixels || band.Counts[block] >= Math.Max(FewestPixels, Math.Round(size.X * size.Y) / 2);
    }

    private void AddFinest(OdfLevel band, int block, Agreement? agreement)
    {
        int peakValues = band.Peaks.Length / band.BlockCount;
        FilledBlocks++;
        Clusters++;
        Crossings += peakValues > 3 && float.IsFinite(band.Peaks[block * peakValues + 3]) && HasEnough(band, block) ? 1 : 0;
        if (agreement is not null && float.IsFinite(agreement.Correlations[block]))
        {
            ComparedBlocks++;
            _correlations += agreement.Correlations[block];
            LostCrossings += agreement.LostPeaks[block] > 0 ? 1 : 0;
        }
    }
}
