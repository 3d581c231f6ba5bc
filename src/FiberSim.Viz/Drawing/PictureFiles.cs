using System.Text;
using System.Text.RegularExpressions;
using FiberSim.Core.Files;
using SkiaSharp;

namespace FiberSim.Viz.Drawing;

/// <summary>
/// A picture as pixels, or as a vector graphic whose text and lines stay sharp and whose maps keep their pixels.
/// </summary>
internal static partial class PictureFiles
{
    /// <summary>A pixel is 1/96 inch, as in SVG, and PDF counts in points.</summary>
    private const float PointsInPixel = 0.75f;

    public static readonly string[] Extensions = [".png", ".svg", ".pdf"];

    public static Raster ToRaster(this Picture picture)
    {
        using SKBitmap bitmap = ToBitmap(picture);
        return new Raster(bitmap.Width, bitmap.Height, bitmap.Pixels);
    }

    public static byte[] ToPng(this Picture picture)
    {
        using SKBitmap bitmap = ToBitmap(picture);
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Sub, 3))!;
        return png.ToArray();
    }

    public static byte[] ToSvg(this Picture picture)
    {
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(PixelsOf(picture)), stream))
            picture.Play(canvas);

        // The reader may lack our typeface, and would blur the pixels of a small map.
        SKSizeI size = PixelsOf(picture);
        string svg =
            FontFamily().Replace(Encoding.UTF8.GetString(stream.ToArray()), """$1Inter, Helvetica, Arial, sans-serif" """);
        string root = $"""<svg viewBox="0 0 {size.Width} {size.Height}" style="image-rendering:pixelated" """;
        return Encoding.UTF8.GetBytes(Root().Replace(svg, root, 1));
    }

    public static byte[] ToPdf(this Picture picture)
    {
        using var stream = new MemoryStream();
        using (var document = SKDocument.CreatePdf(stream, new SKDocumentPdfMetadata(72, encodingQuality: 101)))
        {
            SKCanvas page = document.BeginPage(PointsInPixel * PixelsOf(picture).Width, PointsInPixel * PixelsOf(picture).Height);
            page.Scale(PointsInPixel);
            picture.Play(page);
            document.Close();
        }

        return stream.ToArray();
    }

    /// <summary>In the format that the extension names, and otherwise as PNG.</summary>
    public static void Save(this Picture picture, string path)
    {
        byte[] bytes = InputFile.HasExtension(path, ".svg") ? picture.ToSvg()
            : InputFile.HasExtension(path, ".pdf") ? picture.ToPdf()
            : picture.ToPng();
        OutputFile.Write(path, stream => stream.Write(bytes));
    }

    private static SKSizeI PixelsOf(Picture picture) =>
        new((int)(picture.Scale * picture.Width), (int)(picture.Scale * picture.Height));

    private static SKBitmap ToBitmap(Picture picture)
    {
        var bitmap = new SKBitmap(PixelsOf(picture).Width, PixelsOf(picture).Height, SKColorType.Bgra8888, SKAlphaType.Opaque);
        using var canvas = new SKCanvas(bitmap);
        picture.Play(canvas);
        return bitmap;
    }

    [GeneratedRegex("""(<text [^<>]*?font-family=")[^"]*" ?""")]
    private static partial Regex FontFamily();

    [GeneratedRegex("<svg ")]
    private static partial Regex Root();
}
