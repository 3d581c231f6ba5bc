using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Png;

/// <summary>
/// Reads one channel of any PNG image at its full depth, which Skia does not (W3C PNG specification, 3rd edition).
/// </summary>
internal sealed class PngImage
{
    private const string Format = "PNG";
    private const int Grey = 0, Color = 2, Indexed = 3, GreyAlpha = 4, ColorAlpha = 6, LongestSide = 1 << 24;

    private static readonly Pass[] Adam7 =
        [new(0, 0, 8, 8), new(0, 4, 8, 8), new(4, 0, 8, 4), new(0, 2, 4, 4), new(2, 0, 4, 2), new(0, 1, 2, 2), new(1, 0, 2, 1)];

    private readonly string _path;
    private readonly PngChunks _chunks;
    private readonly int _rows, _columns;
    private readonly bool _isInterlaced;
    private readonly PixelFormat _format;
    private readonly byte[]? _colors;

    private PngImage(string path, FileStream file)
    {
        (_path, _chunks) = (path, new PngChunks(path, file));
        if (_chunks.Find("IHDR") is not [_, _, _, _, _, _, _, _, byte bits, byte colorType, 0, 0, 0 or 1] header)
            throw ImageDamage.Damaged(path, Format, "it has no valid header");
        (_columns, _rows) = (BinaryPrimitives.ReadInt32BigEndian(header), BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(4)));
        _isInterlaced = header[^1] == 1;
        _format = (colorType, bits) switch
        {
            (Grey, 1 or 2 or 4 or 8 or 16) or (Indexed, 1 or 2 or 4 or 8) => new PixelFormat(bits, 1, 0),
            (GreyAlpha, 8 or 16) => new PixelFormat(bits, 2, 0),
            (Color or ColorAlpha, 8 or 16) => new PixelFormat(bits, colorType == Color ? 3 : 4, 0),
            _ => throw ImageDamage.Damaged(path, Format, $"colour type {colorType} has no depth of {bits} bits"),
        };
        ImageDamage.RequirePlausible(path, Format, (double)_rows * _format.RowBytes(_columns), file.Length);
        if (_rows is < 1 or > LongestSide || _columns is < 1 or > LongestSide)
            throw ImageDamage.Damaged(path, Format, $"it claims {_rows} × {_columns} pixels");
        if (colorType == Indexed)
            _colors = _chunks.Find("PLTE") ?? throw ImageDamage.Damaged(path, Format, "it has no palette");
    }

    public static StoredArray Open(string path, FileStream file, ImageContext files, ImageUse use)
    {
        var image = new PngImage(path, file);
        int samples = image._format.Samples;
        StoredArray Sample(int sample, byte[]? palette = null) => image.Open(files.Scratch, sample, palette);

        if (use.Purpose == ImagePurpose.Mask)
        {
            return image._colors is { } labels ? Sample(0, MaskTable(labels)) : ArrayViews.Painted(
                Enumerable.Range(0, samples < 3 ? 1 : 3).Select(sample => Sample(sample)),
                    samples % 2 == 0 ? Sample(samples - 1) : null);
        }
        int channel = image._colors is null && samples < 3 ? 0 : files.ChooseColor(path, use);
        return image._colors is { } colors
            ? Sample(0, [.. Enumerable.Range(0, 256).Select(index => colors.ElementAtOrDefault(3 * index + channel))])
            : Sample(channel);
    }

    /// <summary>
    /// A label is its index. But a program that makes a palette only to save room puts its black anywhere, and then the
    /// colours count.
    /// </summary>
    private static byte[]? MaskTable(byte[] palette)
    {
        byte[][] colors = [.. palette.Chunk(3)];
        byte[] brightest = [.. colors.Select(color => color.Max())];
        bool isPainted = brightest is [> 0, ..] && brightest.Contains((byte)0)
            && (brightest.Count(value => value == 0) == 1 || colors.All(color => color.Min() == color.Max()));
        return isPainted ? [.. brightest, .. new byte[256]] : null;
    }

    private StoredArray Open(ScratchFile scratch, int sample, byte[]? palette)
    {
        var type = new NumberType(NumberClass.Unsigned, _format.Size, IsBigEndian: true);
        RawArray raw = scratch.Reserve(_path, [_rows, _columns], type);
        scratch.Later(cancellation => Unpack(raw, new Choice(_format with { Chosen = sample }, palette), cancellation));
        return StoredArray.Of(_path, raw, type) with { PixelSize = PixelSize(0), PixelHeight = PixelSize(4) };
    }

    /// <summary>Undoes the prediction of each byte from those to its left and above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unfilter(int filter, Span<byte> row, ReadOnlySpan<byte> above, int step)
    {
        if (filter > 4)
            throw new InvalidDataException();
        for (int i = 0; filter > 0 && i < row.Length; i++)
        {
            int left = i < step ? 0 : row[i - step], up = above[i], corner = i < step ? 0 : above[i - step];
            row[i] += (byte)(filter switch { 1 => left, 2 => up, 3 => (left + up) / 2, _ => Paeth(left, up, corner) });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Paeth(int left, int up, int corner)
    {
        int fromLeft = Math.Abs(up - corner), fromUp = Math.Abs(left - corner), fromCorner = Math.Abs(left + up - 2 * corner);
        return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
    }

    private double? PixelSize(int at) => _chunks.Find("pHYs") is [_, _, _, _, _, _, _, _, 1] density
        ? Resolution.FromPrint(BinaryPrimitives.ReadUInt32BigEndian(density.AsSpan(at)), 1e6)
        : null;

    private void Unpack(RawArray target, Choice choice, CancellationToken cancellation)
    {
        try
        {
            using var stream = new ZLibStream(_chunks.OpenPixels(), CompressionMode.Decompress);
            if (_isInterlaced)
            {
                target.Write(0, Deinterlace(stream, choice, cancellation));
            }
            else
            {
                ReadPass(stream, choice, new Pass(0, 0, 1, 1),
                    (row, samples) => target.Write((long)row * _columns, samples), cancellation);
            }
            // Reading on makes zlib check its sum.
            stream.ReadByte();
        }
        catch (Exception error) when (ImageDamage.IsDamage(error))
        {
            throw ImageDamage.Damaged(
                _path, Format, error is EndOfStreamException ? "its pixels end early" : "its pixels are garbled", error);
        }
    }

    private byte[] Deinterlace(Stream stream, Choice choice, CancellationToken cancellation)
    {
        int size = _format.Size;
        byte[] image =
            MemoryBudget.Allocate<byte>((double)_rows * _columns * size, $"{_path}: the interlaced image", "save it plainly");
        foreach (Pass pass in Adam7)
        {
            ReadPass(stream, choice, pass, (row, samples) =>
            {
                for (int i = 0; i < samples.Length; i++)
                    image[(row * _columns + pass.Column + i / size * pass.ColumnStep) * size + i % size] = samples[i];
            }, cancellation);
        }
        return image;
    }

    private void ReadPass(Stream stream, Choice choice, Pass pass, Action<int, byte[]> take, CancellationToken cancellation)
    {
        int columns = (_columns - pass.Column + pass.ColumnStep - 1) / pass.ColumnStep, length = (int)_format.RowBytes(columns);
        byte[] line = new byte[1 + length], above = new byte[1 + length], samples = new byte[columns * _format.Size];
        for (int row = pass.Row; columns > 0 && row < _rows; row += pass.RowStep)
        {
            cancellation.ThrowIfCancellationRequested();
            stream.ReadExactly(line);
            Unfilter(line[0], line.AsSpan(1), above.AsSpan(1), (int)_format.RowBytes(1));
            choice.Format.Extract(line.AsSpan(1), samples);
            for (int i = 0; choice.Palette is not null && i < samples.Length; i++)
                samples[i] = choice.Palette[samples[i]];
            take(row, samples);
            (line, above) = (above, line);
        }
    }

    /// <summary>The sample that is read, and the value that each index stands for.</summary>
    private sealed record Choice(PixelFormat Format, byte[]? Palette);

    /// <summary>The first pixel and the steps of one sweep over the image.</summary>
    private sealed record Pass(int Row, int Column, int RowStep, int ColumnStep);
}
