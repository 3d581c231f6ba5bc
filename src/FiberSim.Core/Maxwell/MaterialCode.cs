using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// A cell's material in one word: a byte of 1/ε for each of Ex, Ey and Ez, and one of the conductivity. A byte is a level
/// on an even scale, so the kernels decode it by arithmetic and look nothing up.
/// </summary>
internal sealed class MaterialCode
{
    private const int HighestLevel = 255;

    /// <param name="media">All that occur in the box.</param>
    /// <param name="surrounding">The permittivity around the box, which is coded exactly.</param>
    public MaterialCode(IReadOnlyList<Medium> media, double surrounding)
    {
        double[] inverses = [1 / surrounding, .. media.Select(medium => 1 / medium.Permittivity).Distinct()];
        Spacing = BestSpacing(inverses);
        int level = (int)Math.Round((inverses[0] - inverses.Min()) / Spacing);
        Lowest = inverses[0] - level * Spacing;
        Surrounding = level * 0x010101;
        (LeastIndex, GreatestIndex) = (1 / Math.Sqrt(inverses.Max()), 1 / Math.Sqrt(inverses.Min()));
        IsLossy = media.Any(medium => medium.Conductivity > 0);
        LossSpacing = BestSpacing([0, .. media.Select(medium => medium.Conductivity).Distinct()]);
    }

    /// <summary>1/ε at level 0.</summary>
    public double Lowest { get; }

    public double Spacing { get; }
    public double LossSpacing { get; }
    public bool IsLossy { get; }
    public double LeastIndex { get; }
    public double GreatestIndex { get; }

    /// <summary>The word of a cell outside the box.</summary>
    public int Surrounding { get; }

    /// <summary>The level in one byte of each word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Level<T>(T words, Site site) where T : unmanaged, ILanes<T> =>
        T.IntegerToFloat((words >>> (8 * (int)site)) & T.Integer(HighestLevel));

    /// <summary>Replaces one byte in each word of a row. Both spans hold whole registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Encode<T>(ReadOnlySpan<float> values, Site site, Span<float> words) where T : unmanaged, ILanes<T>
    {
        (T lowest, T scale) = site == Site.Loss ? (0f, (float)(1 / LossSpacing)) : ((float)Lowest, (float)(1 / Spacing));
        int shift = 8 * (int)site;
        T others = ~(T.Integer(HighestLevel) << shift);
        for (int i = 0; i < values.Length; i += T.Count)
        {
            T level = T.Min(T.Max(T.Round((T.Load(values, i) - lowest) * scale), 0f), HighestLevel);
            ((T.Load(words, i) & others) | (T.TruncateToInteger(level) << shift)).Store(words, i);
        }
    }

    /// <summary>The spacing that brings the pure media closest to a level, so that only mixtures are rounded by much.</summary>
    private static double BestSpacing(double[] values)
    {
        double low = values.Min(), range = values.Max() - low, best = 1, leastError = double.PositiveInfinity;
        for (int levels = HighestLevel; range > 0 && levels > HighestLevel / 2; levels--)
        {
            double spacing = range / levels, error = 0;
            foreach (double value in values)
                error = Math.Max(error, Math.Abs(Math.IEEERemainder(value - low, spacing)));
            if (error < leastError - 1e-9 * range)
                (best, leastError) = (spacing, error);
        }
        return best;
    }
}
