using System.Runtime.CompilerServices;

namespace FiberSim.Core.Orientation;

/// <summary>How alike the shapes of two distributions are, whatever their counts.</summary>
internal static class Similarity
{
    /// <summary>
    /// The L2 distance of the coefficients, each scaled to length 1: 0 for one shape, and about √2 for no overlap.
    /// </summary>
    public static float Distance(ReadOnlySpan<float> first, ReadOnlySpan<float> second) =>
        (float)Math.Sqrt(Math.Max(0, 2 - 2 * Cosine(first, second)));

    /// <summary>
    /// The angular correlation, from −1 to 1, which leaves out degree 0. NaN if either is empty.
    /// </summary>
    public static float Correlation(ReadOnlySpan<float> first, ReadOnlySpan<float> second) =>
        (float)Cosine(first[1..], second[1..]);

    /// <summary>The coarsest blocks whose branch stays within the threshold (Hänel et al. 2017, 4.2), else the finest.</summary>
    /// <param name="levels">From the finest to that of one block.</param>
    /// <param name="threshold">A <see cref="Distance"/>; 0 joins nothing.</param>
    public static List<(OdfLevel Level, int Block)> Clusters(IReadOnlyList<OdfLevel> levels, double threshold)
    {
        List<(OdfLevel, int)> clusters = [];

        void Visit(int level, int block)
        {
            if (level == 0 || levels[level].Distances[block] < threshold)
            {
                clusters.Add((levels[level], block));
                return;
            }
            foreach (int child in levels[level].ChildrenOf(block, levels[level - 1], stackalloc int[8]))
                Visit(level - 1, child);
        }

        if (!levels[^1].IsEmpty(0))
            Visit(levels.Count - 1, 0);
        return clusters;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Cosine(ReadOnlySpan<float> first, ReadOnlySpan<float> second)
    {
        double product = 0, firstSquare = 0, secondSquare = 0;
        for (int i = 0; i < first.Length; i++)
        {
            double a = first[i], b = second[i];
            (product, firstSquare, secondSquare) = (product + a * b, firstSquare + a * a, secondSquare + b * b);
        }
        return product / Math.Sqrt(firstSquare * secondSquare);
    }
}
