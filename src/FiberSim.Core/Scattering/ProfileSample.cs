using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Scattering;

/// <summary>One valid pixel of a lattice over a section.</summary>
/// <param name="Mean">The mean of its intensities.</param>
/// <param name="Deviation">Their standard deviation.</param>
/// <param name="Peaks">The number of peaks.</param>
/// <param name="Width">Their mean width, in degrees.</param>
/// <param name="Disagreement">Where both instruments see one flat population, the angle between their directions.</param>
internal sealed record ProfileSample(float Mean, float Deviation, float Peaks, float Width, float Disagreement)
{
    private const int Pixels = 1 << 12, FewestRows = 48;

    /// <summary>The lattice depends on the grid alone, so all parts of a job draw the same.</summary>
    public static List<ProfileSample> Draw<T>(SliAnalysis analysis, RunContext context) where T : unmanaged, ILanes<T>
    {
        PixelGrid grid = analysis.Section.Grid;
        int rows = Math.Min(grid.Rows, Math.Max(FewestRows, Pixels / grid.Columns));
        int step = (int)Math.Max(1, (long)rows * grid.Columns / Pixels);
        var drawn = new List<ProfileSample>[rows];
        context.For(rows, () => analysis.CreateWorker<T>(1), (index, worker) =>
        {
            analysis.FindPeaks(IndexRange.OfCount((int)((index + 0.5) * grid.Rows / rows), 1), worker);
            Band band = worker.Band;
            float[] means = band[MapName.MeanIntensity], deviations = band[SliMap.Deviation], peaks = band[SliMap.PeakCount];
            float[] widths = band[SliMap.PeakWidth];
            drawn[index] = [];
            for (int column = index % step; column < grid.Columns; column += step)
            {
                float disagreement = analysis.HasPli ? FiberArrangement.Disagreement(band, column) : float.NaN;
                if (peaks[column] >= 0)
                    drawn[index].Add(new(means[column], deviations[column], peaks[column], widths[column], disagreement));
            }
        });
        return [.. drawn.SelectMany(row => row)];
    }

    /// <summary>The value below which this share of the pixels' values lies; NaN without pixels.</summary>
    public static double Quantile(List<ProfileSample> pixels, double share, Func<ProfileSample, double> valueOf) =>
        Enumerable.Range(0, pixels.Count).ToList().Quantile(share, pixel => valueOf(pixels[pixel]));
}
