namespace FiberSim.Core.Polarimetry;

/// <summary>The directions of the fiber populations in a pixel, from a histogram of their voxels' directions.</summary>
internal static class DirectionPeaks
{
    /// <summary>Bin i is centred on i · 180° / Bins, and a voxel is shared between the two nearest.</summary>
    public const int Bins = 36;

    public const int Most = 3;

    /// <summary>A population has at least this share of the flat fibers.</summary>
    private const float LeastShare = 0.15f;

    /// <summary>Two peaks are one population unless the histogram between them falls below this share of the lower.</summary>
    private const float Dip = 0.7f;

    /// <summary>The mean cos²α below which the fibers stand too steep to have a direction: that of 80°.</summary>
    private const float LeastFlatness = 0.03f;

    /// <summary>Fills the directions in degrees, the strongest population's first, and NaN where there are no more.</summary>
    /// <param name="histogram">The sum of cos²α in each bin.</param>
    /// <param name="fibers">The number of voxels that went into it.</param>
    /// <param name="directions"><see cref="Most"/> values.</param>
    public static void Find(ReadOnlySpan<float> histogram, float fibers, Span<float> directions)
    {
        directions.Fill(float.NaN);
        Span<float> smooth = stackalloc float[Bins], strengths = stackalloc float[Most];
        (float total, int lowest) = (0, 0);
        for (int bin = 0; bin < Bins; bin++)
        {
            float sum = 0;
            for (int step = -2; step <= 2; step++)
                sum += (3 - Math.Abs(step)) * histogram[(bin + step + Bins) % Bins];
            (smooth[bin], total) = (sum, total + histogram[bin]);
            lowest = sum < smooth[lowest] ? bin : lowest;
        }
        if (!(total > LeastFlatness * fibers))
            return;

        strengths.Fill(LeastShare * total);
        for (int first = lowest, end; first < lowest + Bins; first = end)
        {
            end = EndOfPopulation(smooth, first, lowest + Bins);
            (float strength, float direction) = MeanOf(histogram, first, end);
            for (int rank = 0; rank < Most; rank++)
            {
                if (strength > strengths[rank])
                {
                    (strengths[rank], directions[rank], strength, direction) =
                        (strength, direction, strengths[rank], directions[rank]);
                }
            }
        }
    }

    /// <summary>The first valley after a peak that is deep against both its sides.</summary>
    private static int EndOfPopulation(ReadOnlySpan<float> smooth, int first, int end)
    {
        (float peak, int valley) = (smooth[first % Bins], first);
        for (int bin = first + 1; bin < end; bin++)
        {
            float height = smooth[bin % Bins], floor = smooth[valley % Bins];
            if (floor < Dip * Math.Min(peak, height))
                return valley;
            if (height > peak || height < floor)
                (peak, valley) = (Math.Max(peak, height), bin);
        }
        return end;
    }

    private static (float Strength, float Direction) MeanOf(ReadOnlySpan<float> histogram, int first, int end)
    {
        (double sum, double x, double y) = (0, 0, 0);
        for (int bin = first; bin < end; bin++)
        {
            (double sin, double cos) = double.SinCosPi(2.0 * bin / Bins);
            float weight = histogram[bin % Bins];
            (sum, x, y) = (sum + weight, x + weight * cos, y + weight * sin);
        }
        return ((float)sum, (float)(90 * double.Atan2Pi(y, x) + 180) % 180);
    }
}
