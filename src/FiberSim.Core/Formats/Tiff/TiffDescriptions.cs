using System.Text.Json.Nodes;
using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>The shapes that ImageJ and tifffile note in a page's description.</summary>
internal static class TiffDescriptions
{
    public static List<TiffSeries> SeriesIn(string path, TiffDirectory[] pages, ImageContext files)
    {
        List<TiffSeries> found = [];
        for (int at = 0; at < pages.Length;)
        {
            TiffDirectory page = pages[at];
            JsonObject? json = ImageFacts.ObjectIn(page.Descriptions.FirstOrDefault());
            if (((at == 0 ? OfImageJ(page) : null) ?? OfTifffile(page, json)) is not { } series)
                return [TiffSeries.Plain(pages)];

            // Beyond 4 GB, ImageJ describes only the first page, and the others follow its pixels. So does tifffile on request.
            bool isRun = series.Count > 1 && (json?["truncated"] is not null || (pages.Length == 1 && page.HasRoomForAnother));
            double count = isRun ? 1 : series.Count;
            // Programs that cut a stack into pieces copy its description to each piece.
            if (count > pages.Length - at || (json is null && count < pages.Length))
            {
                if (pages.Length > 1 && series.Count > 1)
                    files.Note($"{path}: its description counts {series.Count} images; reading the {pages.Length} that it has");
                return [TiffSeries.Plain(pages)];
            }
            TiffDirectory[] own = pages[at..(at += (int)count)];
            found.Add(series with { Pages = () => own });
        }
        return found;
    }

    /// <summary>From the resolution tags, whose unit ImageJ names in its description.</summary>
    public static (double? Width, double? Height) PixelOf(TiffDirectory page)
    {
        double? Size(TiffTag tag, string? unitName) => (Resolution.UnitOf(unitName), page.Fraction(tag)) switch
        {
            // Fiji gives an image from an HDF5 file without a size pixels of 1 µm.
            (1, 1) => null,
            ({ } unit, var density) => Resolution.Tidy(unit / density),
            (_, var density) => (ResUnit)page.Integer(TiffTag.RESOLUTIONUNIT) switch
            {
                ResUnit.CENTIMETER => Resolution.FromPrint(density, 1e4),
                ResUnit.INCH => Resolution.FromPrint(density, Resolution.Inch),
                _ => null,
            },
        };

        string? name = ImageJValue(page, "unit");
        return (Size(TiffTag.XRESOLUTION, name), Size(TiffTag.YRESOLUTION, ImageJValue(page, "yunit") ?? name));
    }

    /// <summary>The channels run fastest, unless the key "order" lists the axes otherwise, from the fastest on.</summary>
    private static TiffSeries? OfImageJ(TiffDirectory page)
    {
        if (ImageJValue(page, "ImageJ") is null)
            return null;
        long Count(string key) => long.TryParse(ImageJValue(page, key), out long count) && count > 0 ? count : 1;
        long SizeOf(char axis) => axis switch { 'T' => Count("frames"), 'Z' => Count("slices"), _ => Count("channels") };

        string order = ImageJValue(page, "order")?.ToUpperInvariant().Replace("XY", "") ?? "";
        string labels = string.Concat(order.Order()) == "CTZ" ? string.Concat(order.Reverse()) : "TZC";
        // Old versions count the colours of an RGB image among its channels.
        if (page.IsColor && Count("images") != Count("frames") * Count("slices") * Count("channels"))
            labels = labels.Replace("C", "");
        TiffSeries series = new TiffSeries([.. labels.Select(SizeOf)], labels, page, () => []).Squeezed();
        if (series.Count == 1 && Count("images") > 1)
            series = series with { Leading = [Count("images")], Labels = "I" };
        return series with { Facts = ImageFacts.Of(ImageFacts.ObjectIn(ImageJValue(page, ImageFacts.Key))) };
    }

    private static TiffSeries? OfTifffile(TiffDirectory page, JsonObject? json)
    {
        long[] shape = Array.ConvertAll(ImageFacts.NumbersIn(json?["shape"]), size => (long)size);
        long[] inPage = [.. page.Shape.Where(size => size != 1)];
        int leading = shape.Length - page.Shape.Length;
        while (leading >= 0 && !shape[leading..].Where(size => size != 1).SequenceEqual(inPage))
            leading--;
        if (leading < 0 || shape.Min() < 1)
            return null;
        string? axes = ImageFacts.TextIn(json!["axes"]) is { } text && text.Length == shape.Length ? text.ToUpperInvariant()
            : null;
        return new TiffSeries(shape[..leading], axes?[..leading] ?? new string('Q', leading), page, () => [])
        {
            PageLabels = shape.Length - leading == page.Shape.Length ? axes?[leading..] : null,
            IsFromArray = true,
            Facts = ImageFacts.Of(json[ImageFacts.Key]),
        };
    }

    private static string? ImageJValue(TiffDirectory page, string key) =>
        page.Descriptions.FirstOrDefault(text => text.StartsWith("ImageJ=", StringComparison.Ordinal))
            ?.Split('\n').Select(line => line.Split('=', 2)).FirstOrDefault(pair => pair[0] == key)?[^1].Trim();
}
