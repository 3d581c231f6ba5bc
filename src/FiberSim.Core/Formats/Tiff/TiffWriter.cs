using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;
using LibTiff = BitMiracle.LibTiff.Classic.Tiff;

namespace FiberSim.Core.Formats.Tiff;

/// <summary>Writes float images with their pixel size, as ImageJ reads them; beyond 4 GB as BigTIFF.</summary>
internal static class TiffWriter
{
    private const int StripValues = 1 << 18;
    private const double LargestClassic = 4e9;

    public static void Write(string path, ImageSeries images)
    {
        (PixelGrid grid, int frames, int slices, Action<int, IndexRange, Span<float>> read) = images;
        int count = frames * slices, stripRows = Math.Clamp(StripValues / grid.Columns, 1, grid.Rows);
        double bytes = (double)count * grid.Count * sizeof(float);
        using var output = new OutputFile(path);
        output.RequireSpace(bytes);
        using (LibTiff tiff = LibTiff.ClientOpen(path, bytes > LargestClassic ? "w8l" : "wl", output.Stream, new KeptOpen()))
        {
            byte[] strip = new byte[stripRows * grid.Columns * sizeof(float)];
            tiff.SetField(TiffTag.IMAGEDESCRIPTION, DescriptionOf(images));
            for (int image = 0; image < count; image++)
            {
                Describe(tiff, grid, stripRows, inMicrometers: count == 1);
                foreach (IndexRange rows in grid.AllRows.Bands(stripRows))
                {
                    int length = rows.Count * grid.Columns * sizeof(float);
                    read(image, rows, MemoryMarshal.Cast<byte, float>(strip.AsSpan(0, length)));
                    Require(tiff.WriteRawStrip(rows.First / stripRows, strip, length) == length, path);
                }
                Require(tiff.WriteDirectory(), path);
            }
        }
        output.Commit();
    }

    /// <summary>
    /// A stack gets tifffile's: with a count of images, ImageJ would expect their pixels without tags between them.
    /// </summary>
    private static string DescriptionOf(ImageSeries images)
    {
        (PixelGrid grid, int frames, int slices, _) = images;
        string facts = images.Facts.On(grid).ToJson().ToJsonString();
        string shape = $"{(frames > 1 ? $"{frames}, " : "")}{slices}, {grid.Rows}, {grid.Columns}";
        return frames * slices == 1
            ? $"ImageJ=1.11a\n{(grid.IsSizeUnknown ? "" : "unit=micron\n")}{ImageFacts.Key}={facts}\n"
            : $$"""{"shape": [{{shape}}], "{{ImageFacts.Key}}": {{facts}}}""";
    }

    private static void Describe(LibTiff tiff, PixelGrid grid, int stripRows, bool inMicrometers)
    {
        double density = (inMicrometers ? 1 : 1e4) / grid.PixelSize;
        tiff.SetField(TiffTag.IMAGEWIDTH, grid.Columns);
        tiff.SetField(TiffTag.IMAGELENGTH, grid.Rows);
        tiff.SetField(TiffTag.ROWSPERSTRIP, stripRows);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, 1);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
        tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        if (grid.IsSizeUnknown)
            return;
        tiff.SetField(TiffTag.RESOLUTIONUNIT, inMicrometers ? ResUnit.NONE : ResUnit.CENTIMETER);
        tiff.SetField(TiffTag.XRESOLUTION, density);
        tiff.SetField(TiffTag.YRESOLUTION, density);
    }

    private static void Require(bool succeeded, string path)
    {
        if (!succeeded)
            throw new IOException($"{path}: the TIFF file could not be written; check the disk's free space");
    }

    /// <summary>Leaves the stream open when the TIFF file is closed.</summary>
    internal sealed class KeptOpen : TiffStream
    {
        public override void Close(object clientData)
        {
        }
    }
}
