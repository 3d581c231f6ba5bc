using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>A pixel that a GAM may be trained or checked on.</summary>
/// <param name="pixel">Its posterior.</param>
/// <param name="predictors">By <see cref="Predictor"/>.</param>
internal sealed class Candidate(FittedPixel pixel, float[] predictors)
{
    public FittedPixel Pixel => pixel;
    public float[] Predictors => predictors;

    /// <summary>Null until it is sampled.</summary>
    public PixelEstimate? Estimate { get; set; }
}

/// <summary>
/// Chooses the pixels of a GAM from an even lattice over the section, whose size does not grow with the section's.
/// </summary>
internal static class Candidates
{
    private const int UsualCount = 1 << 16, CountForEachTrained = 16, FewestRows = 32;

    /// <summary>
    /// The lattice's pixels of tissue, or with glass all valid ones. A sparse section gets a denser lattice, which ends at all
    /// its pixels.
    /// </summary>
    public static List<Candidate> Draw<T>(
        SectionAnalysis analysis, Func<PredictorKernel<T>> createKernel, int trainingSize, bool withGlass, RunContext context)
        where T : unmanaged, ILanes<T>
    {
        const int Refinement = 4;
        long wanted = Math.Max(UsualCount, CountForEachTrained * trainingSize);
        for (long count = wanted; ; count *= Refinement)
        {
            List<Candidate> found = DrawLattice(analysis, createKernel, count, withGlass, context);
            if (found.Count >= wanted / Refinement || count >= analysis.Section.Grid.Count)
                return found;
        }
    }

    /// <summary>
    /// For each point of an even grid over a predictor's range, the nearest pixel (Schmitz et al. 2022, 2.3.2.1). None is taken
    /// twice, since cross-validation would trust it twice.
    /// </summary>
    public static Candidate[] NearestToGrid(IReadOnlyList<Candidate> candidates, Predictor predictor, int count)
    {
        float[] values = new float[candidates.Count];
        Candidate[] sorted = [.. candidates], chosen = new Candidate[count];
        for (int i = 0; i < values.Length; i++)
            values[i] = float.ExpM1(sorted[i].Predictors[(int)predictor]);
        Array.Sort(values, sorted);
        bool[] isTaken = new bool[values.Length];
        for (int point = 0; point < count; point++)
        {
            float place = values[0] + (values[^1] - values[0]) * point / (count - 1);
            int found = Array.BinarySearch(values, place), start = found < 0 ? ~found : found;
            int below = isTaken.AsSpan(0, start).LastIndexOf(false), above = Array.IndexOf(isTaken, false, start);
            int nearest = above < 0 || (below >= 0 && place - values[below] < values[above] - place) ? below : above;
            (chosen[point], isTaken[nearest]) = (sorted[nearest], true);
        }
        return chosen;
    }

    /// <summary>So many at random, or all if there are fewer.</summary>
    public static Candidate[] AtRandom(IEnumerable<Candidate> candidates, int count, RandomStream random)
    {
        Candidate[] shuffled = [.. candidates];
        count = Math.Min(count, shuffled.Length);
        for (int i = 0; i < count; i++)
        {
            int other = i + (int)(random.NextUniform() * (shuffled.Length - i));
            (shuffled[i], shuffled[other]) = (shuffled[other], shuffled[i]);
        }
        return shuffled[..count];
    }

    private static List<Candidate> DrawLattice<T>(
        SectionAnalysis analysis, Func<PredictorKernel<T>> createKernel, long count, bool withGlass, RunContext context)
        where T : unmanaged, ILanes<T>
    {
        PixelGrid grid = analysis.Section.Grid;
        int rows = (int)Math.Min(grid.Rows, Math.Max(FewestRows, 2 * count / grid.Columns)), done = 0;
        int step = (int)Math.Max(1, Math.Round((double)rows * grid.Columns / count));
        var drawn = new List<Candidate>[rows];
        context.For(rows, () => (Band: analysis.CreateBand(1), Kernel: createKernel()), (index, worker) =>
        {
            analysis.Analyze<T>(IndexRange.OfCount((int)((index + 0.5) * grid.Rows / rows), 1), worker.Band);
            drawn[index] = DrawRow(worker.Band, worker.Kernel, index % step, step, withGlass);
            context.Report("choosing pixels", (double)Interlocked.Increment(ref done) / rows);
        });
        return [.. drawn.SelectMany(row => row)];
    }

    private static List<Candidate> DrawRow<T>(Band band, PredictorKernel<T> kernel, int column, int step, bool withGlass)
        where T : unmanaged, ILanes<T>
    {
        List<Candidate> drawn = [];
        float[] isTissue = band[MapName.TissueMask];
        while (column < band.Pixels)
        {
            int first = column;
            for (uint valid = T.Bits(kernel.Read(band, first)); column < first + T.Count; column += step)
            {
                if ((valid >> (column - first) & 1) == 0 || !(withGlass || isTissue[column] > 0))
                    continue;
                float[] predictors = new float[kernel.Values.Length];
                for (int i = 0; i < predictors.Length; i++)
                    predictors[i] = kernel.Values[i][column - first];
                drawn.Add(new Candidate(kernel.Pixels.Extract(column - first, band.FirstPixel + column), predictors));
            }
        }
        return drawn;
    }
}
