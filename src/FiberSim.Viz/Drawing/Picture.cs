using System.Runtime.InteropServices;
using SkiaSharp;

namespace FiberSim.Viz.Drawing;

/// <summary>Colours in rows from the top.</summary>
internal sealed record Raster(int Width, int Height, SKColor[] Colors);

/// <summary>A drawing on white. It is recorded, so that it can become pixels or a vector graphic.</summary>
internal sealed class Picture : IDisposable
{
    public const float TextSize = 15, TitleSize = 19;
    public const int Margin = 16, TitleHeight = 44;

    /// <summary>The longer side up to which a picture's text and frame keep their size in pixels.</summary>
    private const int UsualSize = 800;

    private readonly SKPictureRecorder _recorder = new();
    private SKPicture? _recording;

    /// <param name="width">In the units of the drawing.</param>
    /// <param name="height">Likewise.</param>
    /// <param name="scale">Pixels for each unit.</param>
    public Picture(int width, int height, float scale = 1)
    {
        (Width, Height, Scale) = (width, height, scale);
        Canvas = _recorder.BeginRecording(SKRect.Create(width, height));
    }

    public static SKColor Ink { get; } = new(0x22, 0x26, 0x2B);

    public SKCanvas Canvas { get; }

    public int Width { get; }

    public int Height { get; }

    public float Scale { get; }

    /// <summary>Stands in the top <see cref="TitleHeight"/>, which the drawing then leaves free. It is written last.</summary>
    public string? Heading { get; set; }

    /// <summary>
    /// The scale at which text grows with a large picture: in quarters, so that the frame's edges stay on pixels.
    /// </summary>
    public static float ScaleFor(int size) => Math.Max(1, MathF.Round(4f * size / UsualSize) / 4);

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
        float scale = tiles.Max(tile => tile.Scale);
        int width = (int)tiles.Max(tile => tile.Width * tile.Scale / scale);
        int height = (int)tiles.Max(tile => tile.Height * tile.Scale / scale);
        var sheet = new Picture(width * Math.Min(columns, tiles.Count), height * ((tiles.Count + columns - 1) / columns), scale);
        for (int i = 0; i < tiles.Count; i++)
            sheet.Take(tiles[i], i % columns * width, i / columns * height);
        return sheet;
    }

    /// <summary>The picture under this heading, which replaces its own.</summary>
    public Picture Titled(string title)
    {
        if (Heading is not null)
        {
            Heading = title;
            return this;
        }

        var titled = new Picture(Width, TitleHeight + Height, Scale) { Heading = title };
        titled.Take(this, 0, TitleHeight);
        return titled;
    }

    /// <summary>Stretches a raster over an area: with sharp pixels where it grows, and smoothly where it shrinks.</summary>
    public void Draw(Raster raster, SKRect area)
    {
        var format = new SKImageInfo(raster.Width, raster.Height, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        using var image = SKImage.FromPixelCopy(format, MemoryMarshal.AsBytes(raster.Colors.AsSpan()));
        SKSamplingOptions sampling = Scale * area.Width < raster.Width - 0.5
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

    /// <summary>Ends the drawing, and plays it on a canvas of its size in pixels.</summary>
    public void Play(SKCanvas target)
    {
        if (_recording is null && Heading is { } heading)
        {
            float fit = (Width - 2 * Margin) / Math.Max(1, Lettering.WidthOf(heading, TitleSize));
            Text(heading, Margin, TitleHeight / 2f, size: TitleSize * Math.Min(1, fit));
        }

        _recording ??= _recorder.EndRecording();
        using var restore = new SKAutoCanvasRestore(target);
        using var white = new SKPaint { Color = SKColors.White };
        target.Scale(Scale);
        target.ClipRect(SKRect.Create(Width, Height));
        target.DrawRect(SKRect.Create(Width, Height), white);
        _recording.Playback(target);
    }

    public void Dispose()
    {
        _recording?.Dispose();
        _recorder.Dispose();
    }

    private void Take(Picture part, int left, int top)
    {
        using (part)
        using (new SKAutoCanvasRestore(Canvas))
        {
            Canvas.Translate(left, top);
            Canvas.Scale(1 / Scale);
            part.Play(Canvas);
        }
    }
}
