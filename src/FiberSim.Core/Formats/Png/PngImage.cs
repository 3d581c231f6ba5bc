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
    private readonly byte[]? _palette;

    private PngImage(string path, FileStream file, ImageContext files)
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
            (Color or ColorAlpha, 8 or 16) => new PixelFormat(bits, colorType == Color ? 3 : 4, files.ChooseChannel()),
            _ => throw ImageDamage.Damaged(path, Format, $"colour type {colorType} has no depth of {bits} bits"),
        };
        ImageDamage.RequirePlausible(path, Format, (double)_rows * _format.RowBytes(_columns), file.Length);
        if (_rows is < 1 or > LongestSide || _columns is < 1 or > LongestSide)
            throw ImageDamage.Damaged(path, Format, $"it claims {_rows} × {_columns} pixels");
        if (colorType == Indexed)
        {
            byte[] colors = _chunks.Find("PLTE") ?? throw ImageDamage.Damaged(path, Format, "it has no palette");
            int channel = files.ChooseChannel();
            _palette = [.. Enumerable.Range(0, 256).Select(index => colors.ElementAtOrDefault(3 * index + channel))];
        }
    }

    public static StoredArray Open(string path, FileStream file, ImageContext files)
    {
        var image = new PngImage(path, file, files);
        var type = new NumberType(NumberClass.Unsigned, image._format.Size, IsBigEndian: true);
        RawArray raw = files.Scratch.Reserve(path, [image._rows, image._columns], type);
        files.Scratch.Later(cancellation => image.Unpack(raw, cancellation));
        return StoredArray.Of(path, raw, type) with { PixelSize = image.PixelSize() };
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

    private double? PixelSize() => _chunks.Find("pHYs") is [_, _, _, _, _, _, _, _, 1] density
        ? Resolution.FromPrint(BinaryPrimitives.ReadUInt32BigEndian(density), 1e6)
        : null;

    private void Unpack(RawArray target, CancellationToken cancellation)
    {
        try
        {
            using var stream = new ZLibStream(_chunks.OpenPixels(), CompressionMode.Decompress);
            if (_isInterlaced)
            {
                target.Write(0, Deinterlace(stream, cancellation));
            }
            else
            {
                ReadPass(
                    stream, new Pass(0, 0, 1, 1), (row, samples) => target.Write((long)row * _columns, samples), cancellation);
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

    private byte[] Deinterlace(Stream stream, CancellationToken cancellation)
    {
        int size = _format.Size;
        byte[] image =
            MemoryBudget.Allocate<byte>((double)_rows * _columns * size, $"{_path}: the interlaced image", "save it plainly");
        foreach (Pass pass in Adam7)
        {
            ReadPass(stream, pass, (row, samples) =>
            {
                for (int i = 0; i < samples.Length; i++)
                    image[(row * _columns + pass.Column + i / size * pass.ColumnStep) * size + i % size] = samples[i];
            }, cancellation);
        }
        return image;
    }

    private void ReadPass(Stream stream, Pass pass, Action<int, byte[]> take, CancellationToken cancellation)
    {
        int columns = (_columns - pass.Column + pass.ColumnStep - 1) / pass.ColumnStep, length = (int)_format.RowBytes(columns);
        byte[] line = new byte[1 + length], above = new byte[1 + length], samples = new byte[columns * _format.Size];
        for (int row = pass.Row; columns > 0 && row < _rows; row += pass.RowStep)
        {
            cancellation.ThrowIfCancellationRequested();
            stream.ReadExactly(line);
            Unfilter(line[0], line.AsSpan(1), above.AsSpan(1), (int)_format.RowBytes(1));
            _format.Extract(line.AsSpan(1), samples);
            for (int i = 0; _palette is not null && i < samples.Length; i++)
                samples[i] = _palette[samples[i]];
            take(row, samples);
            (line, above) = (above, line);
        }
    }

    /// <summary>The first pixel and the steps of one sweep over the image.</summary>
    private sealed record Pass(int Row, int Column, int RowStep, int ColumnStep);
}
