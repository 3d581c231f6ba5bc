using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>One valid pixel of a sample. What the section does not have is NaN.</summary>
internal readonly record struct SampledPixel(float Transmittance, float Retardation, float MyelinThickness);

/// <summary>An even lattice over a whole section. It depends on the grid alone, so all parts of a job draw the same.</summary>
internal static class SectionSample
{
    private const int Pixels = 1 << 16, FewestRows = 32, MostRows = 256;

    public static RowRange[] RowsOf(PixelGrid grid)
    {
        int count = Math.Min(grid.Rows, Math.Clamp(4 * Pixels / grid.Columns, FewestRows, MostRows));
        return [.. Enumerable.Range(0, count).Select(index => new RowRange((int)((index + 0.5) * grid.Rows / count), 1))];
    }

    public static List<SampledPixel> Draw(Section section, SignalReader reader, RunContext context)
    {
        RowRange[] rows = RowsOf(section.Grid);
        int step = (int)Math.Max(1, (long)rows.Length * section.Grid.Columns / Pixels);
        var drawn = new List<SampledPixel>[rows.Length];
        bool hasTransmittance = reader.Maps.Contains(MapName.Transmittance);
        context.For(rows.Length, () => reader.CreateBand(1), (index, band) =>
        {
            reader.Read(rows[index], band);
            float[] transmittance = band[MapName.Transmittance], retardation = band[MapName.Retardation], myelin = band[MapName.MyelinThickness];
            Array.Fill(myelin, float.NaN);
            section.MyelinThickness?.Invoke(rows[index], band.Values(MapName.MyelinThickness));
            drawn[index] = [];
            for (int column = index % step; column < band.Pixels; column += step)
            {
                if (retardation[column] >= 0)
                    drawn[index].Add(new SampledPixel(hasTransmittance ? transmittance[column] : float.NaN, retardation[column], myelin[column]));
            }
        });
        List<SampledPixel> sample = [];
        Array.ForEach(drawn, sample.AddRange);
        return sample;
    }

    /// <summary>The values that are no NaN, in rising order.</summary>
    public static float[] Sorted(this List<SampledPixel> sample, Func<SampledPixel, double> value)
    {
        float[] values = new float[sample.Count];
        int count = 0;
        foreach (SampledPixel pixel in sample)
        {
            values[count] = (float)value(pixel);
            count += float.IsNaN(values[count]) ? 0 : 1;
        }
        Array.Sort(values, 0, count);
        return values[..count];
    }

    /// <summary>The value below which this share of the sorted values lies; NaN if there are none.</summary>
    public static double Quantile(this float[] sorted, double share) =>
        sorted.Length == 0 ? double.NaN : sorted[(int)Math.Round(share * (sorted.Length - 1))];
}
