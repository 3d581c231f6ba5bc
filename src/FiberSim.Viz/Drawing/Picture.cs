using System.Runtime.InteropServices;
using FiberSim.Core.Files;
using SkiaSharp;

namespace FiberSim.Viz.Drawing;

/// <summary>Colours in rows from the top.</summary>
internal sealed record Raster(int Width, int Height, SKColor[] Colors);

/// <summary>A bitmap to draw on, white at first, which becomes a PNG.</summary>
internal sealed class Picture : IDisposable
{
    public const float TextSize = 15, TitleSize = 19;

    private readonly SKBitmap _bitmap;

    public Picture(int width, int height)
    {
        _bitmap = new SKBitmap(width, height, SKColorType.Bgra8888, SKAlphaType.Opaque);
        Canvas = new SKCanvas(_bitmap);
        Canvas.Clear(SKColors.White);
    }

    public static SKColor Ink { get; } = new(0x22, 0x26, 0x2B);

    public SKCanvas Canvas { get; }
    public int Width => _bitmap.Width;
    public int Height => _bitmap.Height;

    /// <summary>The raster alone, pixel for pixel.</summary>
    public static Picture Of(Raster raster) => Of(raster, raster.Width, raster.Height);

    /// <summary>The raster alone, stretched to a size.</summary>
    public static Picture Of(Raster raster, int width, int height)
    {
        var picture = new Picture(width, height);
        picture.Draw(raster, new SKRect(0, 0, width, height));
        return picture;
    }

    /// <summary>Lays pictures out in rows, each in a cell as large as the largest, and disposes of them.</summary>
    public static Picture Tiled(IReadOnlyList<Picture> tiles, int columns)
    {
        int width = tiles.Max(tile => tile.Width), height = tiles.Max(tile => tile.Height);
        var sheet = new Picture(width * Math.Min(columns, tiles.Count), height * ((tiles.Count + columns - 1) / columns));
        for (int i = 0; i < tiles.Count; i++)
        {
            using Picture tile = tiles[i];
            sheet.Canvas.DrawBitmap(tile._bitmap, i % columns * width, i / columns * height);
        }
        return sheet;
    }

    /// <summary>Stretches a raster over an area: with sharp pixels where it grows, and smoothly where it shrinks.</summary>
    public void Draw(Raster raster, SKRect area)
    {
        var format = new SKImageInfo(raster.Width, raster.Height, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        using var image = SKImage.FromPixelCopy(format, MemoryMarshal.AsBytes(raster.Colors.AsSpan()));
        SKSamplingOptions sampling = area.Width < raster.Width
            ? new(SKFilterMode.Linear, SKMipmapMode.Linear)
            : new(SKFilterMode.Nearest);
        Canvas.DrawImage(image, area, sampling);
    }

    public void Fill(SKRect area, SKColor color)
    {
        using var paint = new SKPaint { Color = color };
        Canvas.DrawRect(area, paint);
    }

    /// <summary>Writes a line whose small letters are centred on y.</summary>
    public void Text(
        string text, float x, float y, SKTextAlign align = SKTextAlign.Left, float size = TextSize, SKColor? color = null)
    {
        using var font = new SKFont(Lettering.Typeface, size) { Subpixel = true };
        using var paint = new SKPaint { Color = color ?? Ink, IsAntialias = true };
        Canvas.DrawText(text, x, y + 0.35f * size, align, font, paint);
    }

    public Raster ToRaster() => new(Width, Height, _bitmap.Pixels);

    public byte[] ToPng()
    {
        using SKPixmap pixels = _bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Sub | SKPngEncoderFilterFlags.Up, 6))!;
        return png.ToArray();
    }

    public void Save(string path) => OutputFile.Write(path, stream => stream.Write(ToPng()));

    public void Dispose()
    {
        Canvas.Dispose();
        _bitmap.Dispose();
    }
}
