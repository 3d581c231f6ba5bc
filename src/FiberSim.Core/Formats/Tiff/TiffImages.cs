using System.Globalization;
using System.Text.RegularExpressions;
using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Formats.Images;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>
/// Reads the pages of a TIFF or BigTIFF file as one array, with the shape and scale that ImageJ or tifffile noted.
/// </summary>
internal static partial class TiffImages
{
    public static StoredArray Open(string path, FileStream file, ImageContext files)
    {
        TiffDirectory[] directories = [.. TiffDirectory.All(path, file).Where((tags, index) => index == 0 || !IsThumbnail(tags))];
        List<TiffPage> pages = [.. directories.Select(tags => new TiffPage(tags, file, files))];
        string description = directories[0].Text(TiffTag.IMAGEDESCRIPTION);
        double? pixelSize = PixelSize(directories[0], description);

        long[] leading = LeadingShape(description, pages[0]);
        double count = leading.Aggregate(1.0, (product, size) => product * size);
        if (count > pages.Count)
        {
            // Beyond 4 GB, ImageJ describes only the first page, and the others follow its pixels.
            StoredArray run = (pages.Count == 1 ? pages[0].AsRun(path, leading) : null)
                ?? throw ImageDamage.Damaged(path, "TIFF", $"it announces {count} images and holds fewer");
            return run with { PixelSize = pixelSize };
        }
        StoredArray[] pictures = [.. pages.Select(page => page.Open(files.Scratch))];
        StoredArray all = pages.Count == 1
            ? pictures[0]
            : StoredArray.Join(path, pictures, count == pages.Count ? leading : [pages.Count]);
        return all with { Name = path, PixelSize = pixelSize };
    }

    private static bool IsThumbnail(TiffDirectory tags) => (tags.Integer(TiffTag.SUBFILETYPE) & (int)FileType.REDUCEDIMAGE) != 0;

    /// <summary>The axes before the picture's own.</summary>
    private static long[] LeadingShape(string description, TiffPage page)
    {
        long Count(string key) => long.TryParse(ImageJValue(description, key), out long count) && count > 0 ? count : 1;

        long[] hyperstack =
            [.. new[] { Count("frames"), Count("slices"), page.IsColor ? 1 : Count("channels") }.Where(size => size > 1)];
        if (hyperstack.Length > 1 || Count("images") > 1)
            return hyperstack.Length > 0 ? hyperstack : [Count("images")];
        CaptureCollection sizes = TifffileShape().Match(description).Groups[1].Captures;
        long[] shape = [.. sizes.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture))];
        return shape.Length > 2 && !page.IsColor && shape.AsSpan(^2).SequenceEqual(page.Shape) ? shape[..^2] : [];
    }

    private static double? PixelSize(TiffDirectory tags, string description)
    {
        double density = tags.Fraction(TiffTag.XRESOLUTION);
        return (ImageJValue(description, "unit"), (ResUnit)tags.Integer(TiffTag.RESOLUTIONUNIT)) switch
        {
            ("um" or "µm" or @"\u00B5m" or "micron" or "microns" or "micrometer", _) => Resolution.Tidy(1 / density),
            ("nm", _) => Resolution.Tidy(1e-3 / density),
            ("mm", _) => Resolution.Tidy(1e3 / density),
            (_, ResUnit.CENTIMETER) => Resolution.FromPrint(density, 1e4),
            (_, ResUnit.INCH) => Resolution.FromPrint(density, Resolution.Inch),
            _ => null,
        };
    }

    private static string? ImageJValue(string description, string key) =>
        description.StartsWith("ImageJ=", StringComparison.Ordinal)
            ? description.Split('\n').Select(line => line.Split('=', 2)).FirstOrDefault(pair => pair[0] == key)?[^1].Trim()
            : null;

    [GeneratedRegex("""^\{"shape": \[(?:([0-9]{1,9})(?:, |(?=\])))+\]""")]
    private static partial Regex TifffileShape();
}
