using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>One valid pixel of a sample. What the section does not have is NaN.</summary>
internal readonly record struct SampledPixel(float Transmittance, float Retardation, float MyelinThickness);

/// <summary>An even lattice over a whole section. It depends on the grid alone, so all parts of a job draw the same.</summary>
internal static class SectionSample
{
    private const int Pixels = 1 << 16, FewestRows = 32, MostRows = 256;

    public static IndexRange[] RowsOf(PixelGrid grid)
    {
        int count = Math.Min(grid.Rows, Math.Clamp(4 * Pixels / grid.Columns, FewestRows, MostRows));
        return [.. Enumerable.Range(0, count).Select(index => IndexRange.OfCount((int)((index + 0.5) * grid.Rows / count), 1))];
    }

    public static List<SampledPixel> Draw(Section section, SignalReader reader, RunContext context)
    {
        IndexRange[] rows = RowsOf(section.Grid);
        int step = (int)Math.Max(1, (long)rows.Length * section.Grid.Columns / Pixels);
        var drawn = new List<SampledPixel>[rows.Length];
        bool hasTransmittance = reader.Maps.Contains(MapName.Transmittance);
        context.For(rows.Length, () => reader.CreateBand(1), (index, band) =>
        {
            reader.Read(rows[index], band);
            float[] transmittance = band[MapName.Transmittance];
            float[] retardation = band[MapName.Retardation], myelin = band[MapName.MyelinThickness];
            Array.Fill(myelin, float.NaN);
            section.MyelinThickness?.Invoke(rows[index], band.Values(MapName.MyelinThickness));
            drawn[index] = [];
            for (int column = index % step; column < band.Pixels; column += step)
            {
                float light = hasTransmittance ? transmittance[column] : float.NaN;
                if (retardation[column] >= 0)
                    drawn[index].Add(new SampledPixel(light, retardation[column], myelin[column]));
            }
        });
        List<SampledPixel> sample = [];
        Array.ForEach(drawn, sample.AddRange);
        return sample;
    }

    /// <summary>The value below which this share of the values lies, leaving out NaN; NaN if there are no others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Quantile(this List<SampledPixel> sample, double share, Func<SampledPixel, double> valueOf)
    {
        float[] values = new float[sample.Count];
        int count = 0;
        foreach (SampledPixel pixel in sample)
        {
            values[count] = (float)valueOf(pixel);
            count += float.IsNaN(values[count]) ? 0 : 1;
        }
        return count == 0 ? double.NaN : Select(values.AsSpan(0, count), (int)Math.Round(share * (count - 1)));
    }

    /// <summary>The same for values that are in rising order.</summary>
    public static double Quantile(this float[] sorted, double share) =>
        sorted.Length == 0 ? double.NaN : sorted[(int)Math.Round(share * (sorted.Length - 1))];

    public static double Median(this List<SampledPixel> sample, Func<SampledPixel, double> valueOf) =>
        sample.Quantile(0.5, valueOf);

    /// <summary>The value that sorting would put at this rank, in a tenth of the time (Hoare 1961).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Select(Span<float> values, int rank)
    {
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            (float pivot, int left, int right) = (values[rank], low, high);
            while (left <= right)
            {
                while (values[left] < pivot)
                    left++;
                while (values[right] > pivot)
                    right--;
                if (left > right)
                    break;
                (values[left], values[right]) = (values[right], values[left]);
                (left, right) = (left + 1, right - 1);
            }
            (low, high) = (right < rank ? left : low, rank < left ? right : high);
        }
        return values[rank];
    }
}
