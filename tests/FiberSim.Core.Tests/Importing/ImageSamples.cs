using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Importing;

/// <summary>
/// Writes image files without FiberSim's own decoders: TIFF by LibTiff, and PNG by the specification's formulas.
/// </summary>
internal static class ImageSamples
{
    /// <summary>Flat stretches among noise, so that a coder meets both long strings and a full table.</summary>
    public static ushort[] Values(int count) =>
        [.. Enumerable.Range(0, count).Select(at => (ushort)(at / 700 % 3 == 0 ? 999 : at * at % 65521))];

    public static float[] Read(string path, ColorChannel? channel = null)
    {
        using var files = new ImageFiles();
        var stack = new ImageStack(files.Open(path, new ImageUse { Channel = (int?)channel }));
        files.Scratch.Unpack(new RunContext { Threads = 1 });
        float[] values = new float[stack.Count * stack.Rows * stack.Columns];
        stack.ReadBand(new IndexRange(0, stack.Rows), values);
        return values;
    }

    /// <summary>Two pages of 16 bits. A tile of 0 means strips.</summary>
    public static void WriteTiff(string path, ushort[] values, int columns, string mode, Compression compression, int tile)
    {
        int rows = values.Length / columns / 2, height = tile > 0 ? tile : rows * 2 / 3, width = tile > 0 ? tile : columns;
        using Tiff tiff = Tiff.Open(path, mode);
        foreach (ushort[] page in values.Chunk(rows * columns))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, columns);
            tiff.SetField(TiffTag.IMAGELENGTH, rows);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 16);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, compression);
            tiff.SetField(tile > 0 ? TiffTag.TILELENGTH : TiffTag.ROWSPERSTRIP, height);
            if (tile > 0)
                tiff.SetField(TiffTag.TILEWIDTH, width);
            if (compression == Compression.ADOBE_DEFLATE)
                tiff.SetField(TiffTag.PREDICTOR, Predictor.HORIZONTAL);
            int across = (columns + width - 1) / width;
            for (int block = 0; block < across * ((rows + height - 1) / height); block++)
            {
                (int top, int left) = (block / across * height, block % across * width);
                byte[] bytes = [.. Enumerable.Range(0, width * (tile > 0 ? height : Math.Min(height, rows - top)))
                    .SelectMany(
                        at => BitConverter.GetBytes(page.ElementAtOrDefault((top + at / width) * columns + left + at % width)))];
                Func<int, byte[], int, int> write = tile > 0 ? tiff.WriteEncodedTile : tiff.WriteEncodedStrip;
                Assert.True(write(block, bytes, bytes.Length) > 0);
            }
            tiff.WriteDirectory();
        }
    }

    /// <summary>16 bits of grey or RGB, with all five filters in turn.</summary>
    public static byte[] Png(ushort[] values, int columns, int channels, bool isInterlaced)
    {
        int rows = values.Length / columns / channels, step = 2 * channels;
        string[] passes = isInterlaced
            ? ["16462646", "77777777", "56565656", "77777777", "36463646", "77777777", "56565656", "77777777"]
            : ["1"];
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            for (char pass = '1'; pass <= '7'; pass++)
            {
                byte[] above = new byte[columns * step];
                for (int row = 0; row < rows; row++)
                {
                    byte[] line = [.. Enumerable.Range(0, columns * channels)
                        .Where(at => passes[row % passes.Length][at / channels % passes.Length] == pass)
                        .SelectMany(at => BitConverter.GetBytes(values[row * columns * channels + at]).Reverse())];
                    if (line.Length == 0)
                        continue;
                    zlib.WriteByte((byte)(row % 5));
                    zlib.Write([.. line.Select((value, at) => (byte)(value - Predict(row % 5, line, above, at, step)))]);
                    above = line;
                }
            }
        }
        byte[] header = [.. Big(columns), .. Big(rows), 16, (byte)(channels == 1 ? 0 : 2), 0, 0, (byte)(isInterlaced ? 1 : 0)];
        IEnumerable<byte> pixels = packed.ToArray().Chunk(100).SelectMany(part => Chunk("IDAT", part));
        return [0x89, .. "PNG\r\n\u001a\n"u8, .. Chunk("IHDR", header), .. pixels, .. Chunk("IEND", [])];
    }

    private static int Predict(int filter, byte[] line, byte[] above, int at, int step)
    {
        int left = line.ElementAtOrDefault(at - step), up = above[at], corner = above.ElementAtOrDefault(at - step);
        int nearest = new[] { left, up, corner }.MinBy(near => Math.Abs(left + up - corner - near));
        return new[] { 0, left, up, (left + up) / 2, nearest }[filter];
    }

    private static byte[] Chunk(string name, byte[] contents) =>
        [.. Big(contents.Length), .. Encoding.ASCII.GetBytes(name), .. contents, .. Big(0)];

    private static byte[] Big(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
}
