using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>Pages that belong together, as a file's description has them.</summary>
/// <param name="Leading">The axes that count the pages, slowest first.</param>
/// <param name="Labels">A letter for each of them, as in <see cref="StoredArray.Labels"/>.</param>
/// <param name="First">A page that shows what they all look like.</param>
/// <param name="Pages">Finds them, which may take other files. One page for many images has the others behind its pixels.</param>
internal sealed record TiffSeries(long[] Leading, string Labels, TiffDirectory First, Func<TiffDirectory[]> Pages)
{
    /// <summary>In µm, where the description has it.</summary>
    public (double? Width, double? Height) Pixel { get; init; }

    /// <summary>The letters of a page's own axes, where the writer named them.</summary>
    public string? PageLabels { get; init; }

    /// <summary>
    /// Whether tifffile wrote it from an array, whose first axis it takes for colours if that has 3 or 4 entries.
    /// </summary>
    public bool IsFromArray { get; init; }

    public ImageFacts? Facts { get; init; }

    public double Count => Leading.Aggregate(1.0, (product, size) => product * size);

    public static TiffSeries Plain(TiffDirectory[] pages) =>
        new(pages.Length > 1 ? [pages.Length] : [], pages.Length > 1 ? "I" : "", pages[0], () => pages);

    public TiffSeries Squeezed() => this with
    {
        Leading = [.. Leading.Where(size => size != 1)],
        Labels = string.Concat(Labels.Where((_, axis) => Leading[axis] != 1)),
    };

    public override string ToString() => string.Join(" × ", [.. Leading, First.Rows, First.Columns]);
}
