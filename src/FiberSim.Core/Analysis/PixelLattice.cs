using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The valid pixels of an even lattice over a whole section, with all their images. It depends on the section alone, so all
/// parts of a job draw the same.
/// </summary>
internal static class PixelLattice
{
    private const int UsualPixels = 1 << 13, MostValues = 1 << 20, FewestRows = 32, FewestValid = 256, Refinement = 4;

    /// <summary>
    /// The pixels as one row of a band. A sparse section gets a denser lattice, which ends at all its pixels.
    /// </summary>
    public static Band Draw(Section section, SignalReader reader, RunContext context)
    {
        int images = section.Images?.Layout.ImageCount ?? 0;
        int wanted = Math.Clamp(MostValues / Math.Max(images, 1), FewestValid, UsualPixels);
        // Without a retardation no pixel would count, and the analysis says what is missing.
        if (!reader.Maps.Contains(MapName.Retardation))
            return Row(0, images);
        for (long density = 1; ; density *= Refinement)
        {
            int rows = (int)Math.Min(section.Grid.Rows, density * Math.Max(FewestRows, wanted / section.Grid.Columns));
            int step = (int)Math.Max(1, Math.Round((double)rows * section.Grid.Columns / (density * wanted)));
            var drawn = new Band[rows];
            var rejected = new Rejections[rows];
            context.For(rows, () => reader.CreateBand(1), (index, band) =>
            {
                // The first and the last row belong to it, since glass lies at the edges if anywhere.
                int row = (int)((long)index * (section.Grid.Rows - 1) / Math.Max(1, rows - 1));
                rejected[index] = reader.Read(IndexRange.OfCount(row, 1), band);
                drawn[index] = band.Pick(ValidColumns(band, index % step, step), images);
            });
            Band all = Join(drawn, images);
            bool isWhole = rows == section.Grid.Rows && step == 1;
            if (all.Pixels == 0 && isWhole)
                throw NoValidPixel(section, rejected);
            if (all.Pixels >= FewestValid || isWhole)
                return all;
        }
    }

    /// <summary>Some pixels of a band, with all that was read of them, as a band of their own.</summary>
    public static Band Pick(this Band band, List<int> pixels, int images)
    {
        Band picked = Row(pixels.Count, images, band.WeightedViews);
        Copy(band, pixels, picked, 0, images);
        return picked;
    }

    /// <summary>At most so many of the pixels, evenly spread.</summary>
    public static List<int> Thinned(this List<int> pixels, int most)
    {
        List<int> kept = [];
        for (int i = 0, count = Math.Min(most, pixels.Count); i < count; i++)
            kept.Add(pixels[(int)((long)i * pixels.Count / count)]);
        return kept;
    }

    /// <summary>The pixels of a band for which something holds.</summary>
    public static List<int> Where(this Band band, Predicate<int> holds)
    {
        List<int> pixels = [];
        for (int pixel = 0; pixel < band.Pixels; pixel++)
        {
            if (holds(pixel))
                pixels.Add(pixel);
        }
        return pixels;
    }

    /// <summary>
    /// The value below which this share of the pixels' values lies, leaving out NaN; NaN if there are no others.
    /// </summary>
    public static double Quantile(this List<int> pixels, double share, Func<int, double> valueOf)
    {
        float[] values = new float[pixels.Count];
        int count = 0;
        foreach (int pixel in pixels)
        {
            values[count] = (float)valueOf(pixel);
            count += float.IsNaN(values[count]) ? 0 : 1;
        }
        return count == 0 ? double.NaN : SectionSample.Select(values.AsSpan(0, count), (int)Math.Round(share * (count - 1)));
    }

    public static double Median(this List<int> pixels, Func<int, double> valueOf) => pixels.Quantile(0.5, valueOf);

    private static Band Row(int pixels, int images, int weightedViews = 0) => new(1, pixels, images)
    {
        Rows = IndexRange.OfCount(0, 1),
        Places = new (int, int)[pixels],
        ViewWeights = weightedViews > 0 ? new float[weightedViews * pixels + Band.SpareLanes] : null,
    };

    private static void Copy(Band source, List<int> pixels, Band target, int first, int images)
    {
        void CopyPlanes(float[] from, float[] to, int planes)
        {
            for (int plane = 0; plane < planes; plane++)
            {
                for (int i = 0, start = plane * source.Pixels, at = plane * target.Pixels + first; i < pixels.Count; i++)
                    to[at + i] = from[start + pixels[i]];
            }
        }

        CopyPlanes(source.Images, target.Images, images);
        CopyPlanes(source[MapName.Transmittance], target[MapName.Transmittance], 1);
        CopyPlanes(source[MapName.Retardation], target[MapName.Retardation], 1);
        CopyPlanes(source.HasGap, target.HasGap, 1);
        if (pixels.Exists(pixel => source.HasGap[pixel] != 0))
            CopyPlanes(source.IsGap, target.IsGap, images);
        if (source.ViewWeights is { } from && target.ViewWeights is { } to)
            CopyPlanes(from, to, source.WeightedViews);
        for (int i = 0; i < pixels.Count; i++)
            target.Places![first + i] = source.PlaceOf(pixels[i]);
    }

    private static List<int> ValidColumns(Band band, int first, int step)
    {
        float[] retardation = band[MapName.Retardation];
        List<int> columns = [];
        for (int column = first; column < band.Pixels; column += step)
        {
            if (retardation[column] >= 0)
                columns.Add(column);
        }
        return columns;
    }

    private static Band Join(Band[] rows, int images)
    {
        int count = 0, first = 0;
        Array.ForEach(rows, row => count += row.Pixels);
        Band all = Row(count, images, rows.Max(row => row.WeightedViews));
        foreach (Band row in rows)
        {
            Copy(row, row.Where(_ => true), all, first, images);
            first += row.Pixels;
        }
        return all;
    }

    private static InputException NoValidPixel(Section section, Rejections[] rows)
    {
        Rejections all = rows.Aggregate((a, b) => a + b);
        string remedy = all.Masked == section.Grid.Count ? "give a `mask` that is not 0 in the tissue"
            : all.Saturated > all.Zero + all.NotANumber ? "check `saturation` and the exposure"
            : "check for an image that is empty, and `dark` and `flat`";
        return new InputException($"{section.Name}: it has no valid pixel: {all.Masked} lie outside the mask, " +
            $"{all.Saturated} are saturated, {all.Zero} zero and {all.NotANumber} NaN; {remedy}");
    }
}
