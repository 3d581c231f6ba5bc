using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>Reads the pages of a TIFF or BigTIFF file as one array, with the axes and scale that its description gives.</summary>
internal sealed class TiffImages(string path, ImageContext files, ImageUse use)
{
    public static StoredArray Open(string path, FileStream file, ImageContext files, ImageUse use)
    {
        TiffDirectory[] pages = [.. TiffDirectory.All(path, file)];
        List<TiffSeries> all = OmeDescription.SeriesIn(path, pages, files, use)
            ?? TiffDescriptions.SeriesIn(path, [.. pages.Where((page, index) => index == 0 || !page.IsReduced)], files);
        var reader = new TiffImages(path, files, use);
        return reader.Read(reader.Choose(all));
    }

    private static bool IsThumbnail(TiffSeries series, TiffSeries other) =>
        series.Count == 1 && 2 * series.First.Rows <= other.First.Rows && 2 * series.First.Columns <= other.First.Columns;

    /// <summary>
    /// Series that are alike become one more axis, such as stage positions or images that were added one by one.
    /// </summary>
    private TiffSeries Choose(List<TiffSeries> all)
    {
        if (use.Series is { } index && (all.Count > 1 || use.Purpose == ImagePurpose.Stack))
        {
            return all.ElementAtOrDefault(index)
                ?? throw InputException.OfSetting(
                    "series", $"{path} has {all.Count} of them; give one from 0 to {all.Count - 1}");
        }
        TiffSeries largest = all.MaxBy(series => series.Count * series.First.Rows * series.First.Columns)!;
        List<TiffSeries> kept = all.FindAll(series => !IsThumbnail(series, largest));
        if (kept.Count < all.Count)
            files.Note($"{path}: leaving out its thumbnail");
        if (kept.Count == 1)
            return largest;

        TiffDirectory[] Pages() => [.. kept.SelectMany(series => series.Pages())];
        if (kept.TrueForAll(series => series.Count == 1) || use is { Axes: [ImageAxis.Rotation, _, _], Channel: null })
            return TiffSeries.Plain(Pages()) with { Pixel = largest.Pixel };
        return kept.TrueForAll(series => series.ToString() == largest.ToString())
            ? largest with
            {
                Leading = [kept.Count, .. largest.Leading],
                Labels = "P" + largest.Labels,
                Pages = Pages,
                Facts = null
            }
            : throw new InputException($"{path}: it holds {all.Count} series of images ({string.Join("; ", all.Take(6))}); " +
                "choose one with `series`, counted from 0");
    }

    private StoredArray Read(TiffSeries series)
    {
        TiffDirectory[] pages = series.Pages();
        TiffDirectory first = pages[0];
        WarnOfOrientation(first);
        bool keepsSamples = KeepsSamples(series);
        StoredArray all = pages.Length < series.Count
            ? new TiffPage(first, keepsSamples ? null : 0).AsRun(path, series.Leading)
                ?? throw ImageDamage.Damaged(path, "TIFF", $"it announces {series.Count} images and holds fewer")
            : StoredArray.Join(path, [.. pages.Select(page => keepsSamples ? AllSamples(page) : OneSample(page))],
                series.Leading);

        string inPage = keepsSamples || first.Samples == 1 ? series.PageLabels ?? "" : "";
        if (inPage.Length == 0)
            inPage = !keepsSamples ? "YX" : first.IsPlanar ? "SYX" : "YXS";
        (double? width, double? height) = series.Pixel.Width is null ? TiffDescriptions.PixelOf(first) : series.Pixel;
        // A program that crops or scales an export may keep its description.
        bool isAsExported = series.Facts?.PixelSize is { } noted && !(Math.Abs(width / noted - 1 ?? 0) > 1e-3);
        return all with
        {
            Labels = series.Labels + inPage,
            NamesPictureAxes = keepsSamples || series.PageLabels is not null || series.Facts is not null
                || series.Labels.Any(label => label is not ('I' or 'Q')),
            PixelSize = isAsExported ? series.Facts!.PixelSize : width,
            PixelHeight = height,
            Facts = series.Facts,
            Frame = series.Facts?.Frame,
        };
    }

    /// <summary>Viewers disagree on this tag, and it does not say whether the rotations were counted before the turn.</summary>
    private void WarnOfOrientation(TiffDirectory page)
    {
        const string Code = "orientation-ignored";
        if (page.Integer(TiffTag.ORIENTATION) is >= 2 and <= 8 and var turn && use.Axes is null
            && !files.Warnings.Exists(warning => warning.Code == Code))
        {
            files.Warnings.Add(new(Code, $"{path}: its Orientation tag ({turn}) asks to flip or turn the picture, which is " +
                "read as stored, as in Fiji; save it upright, or say with `axes` how it lies"));
        }
    }

    /// <summary>Whether a pixel's samples are an axis of the stack, and not colours or transparency.</summary>
    private bool KeepsSamples(TiffSeries series)
    {
        TiffDirectory page = series.First;
        if (page.Samples == 1 || use.Purpose == ImagePurpose.Mask || (page.IsColor && use.Channel is not null))
            return false;
        if (use.Axes?.Count > series.Leading.Count(size => size > 1) + 2 && !use.WantsOnePicture)
            return true;
        if (!page.IsColor)
            return page.Samples > 2 || !page.HasAlpha;
        bool lacksRotations = series.Count == 1 || series.Count == use.Views;
        return series.IsFromArray && page.IsPlanar && lacksRotations && !use.WantsOnePicture;
    }

    private StoredArray Sample(TiffDirectory page, int? sample) => new TiffPage(page, sample).Open(files.Scratch);

    private StoredArray AllSamples(TiffDirectory page) => page.IsPlanar
        ? StoredArray.Join(page.Name, [.. Enumerable.Range(0, page.Samples).Select(sample => Sample(page, sample))],
            [page.Samples])
        : Sample(page, null);

    private StoredArray OneSample(TiffDirectory page)
    {
        if (use.Purpose != ImagePurpose.Mask)
            return Sample(page, page.IsColor ? files.ChooseColor(path, use) : 0);
        StoredArray mask = ArrayViews.Painted(
            Enumerable.Range(0, page.Samples - (page.HasAlpha ? 1 : 0)).Select(sample => Sample(page, sample)),
            page.HasAlpha ? Sample(page, page.Samples - 1) : null);

        // A fax and a paint program store black as 1. tifffile and ImageJ use the same tag for a mask whose ones are inside.
        bool isDescribed =
            page.Descriptions.Any(text => text is ['{', ..] || text.StartsWith("ImageJ=", StringComparison.Ordinal));
        if (page.Integer(TiffTag.PHOTOMETRIC, 1) != (int)Photometric.MINISWHITE || page.Samples > 1 || isDescribed)
            return mask;
        files.Note($"{path}: it stores white as 0; keeping the pixels that are not black");
        return mask.Select(value => mask.Largest - value);
    }
}
