using System.IO.Compression;
using BitMiracle.LibTiff.Classic;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Importing;

public sealed class ImageFileTests : IDisposable
{
    private static readonly SectionFrame Frame = NiftiWriter.FrameOf(VoxelFrame.OfPicture(new PixelGrid(5, 7, 1.3), 60));

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("wl", Compression.NONE, 0)]
    [InlineData("wb", Compression.NONE, 32)]
    [InlineData("wl", Compression.LZW, 0)]
    [InlineData("w8l", Compression.LZW, 48)]
    [InlineData("wl", Compression.ADOBE_DEFLATE, 16)]
    [InlineData("wb", Compression.PACKBITS, 0)]
    public void What_lib_TIFF_writes_is_read_value_for_value(string mode, Compression compression, int tile)
    {
        ushort[] values = ImageSamples.Values(2 * 101 * 130);
        ImageSamples.WriteTiff(_folder["stack.tif"], values, 130, mode, compression, tile);
        Assert.Equal(values.Select(value => (float)value), ImageSamples.Read(_folder["stack.tif"]));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(4, 1)]
    public void A_turned_TIFF_and_directions_as_grey_levels_are_warned_of(int turn, int warnings)
    {
        using (Tiff tiff = Tiff.Open(_folder["map.tif"], "w"))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, 2);
            tiff.SetField(TiffTag.IMAGELENGTH, 1);
            tiff.SetField(TiffTag.BITSPERSAMPLE, 8);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.ORIENTATION, turn);
            tiff.WriteScanline([30, 250], 0);
        }
        using var files = new ImageFiles();
        var map = new ImageStack(files.Open(_folder["map.tif"], new ImageUse()));
        Assert.Equal(warnings, files.Warnings.Count(warning => warning.Code == "orientation-ignored"));
        AngleMaps.Check(map, "direction", isInRadians: false, files);
        Assert.Equal("angles-out-of-range", files.Warnings[^1].Code);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(3, true)]
    public void A_PNG_keeps_its_sixteen_bits_through_every_filter(int channels, bool isInterlaced)
    {
        ushort[] values = ImageSamples.Values(channels * 43 * 35);
        File.WriteAllBytes(_folder["image.png"], ImageSamples.Png(values, 35, channels, isInterlaced));
        Assert.Equal(
            values.Chunk(channels).Select(pixel => (float)pixel[^1]), ImageSamples.Read(_folder["image.png"], ColorChannel.Blue));
    }

    [Theory]
    [InlineData("a.nii", 7)]
    [InlineData("a.nii.gz", 40_000)]
    public void A_NIfTI_of_either_version_keeps_its_values_and_pixel_size(string name, int columns)
    {
        float[] values = WriteNifti(name, columns);
        using var files = new ImageFiles();
        Assert.Equal(1.3, files.Open(_folder[name]).PixelSize);
        Assert.Equal(values, ImageSamples.Read(_folder[name]));
    }

    [Fact]
    public void A_folder_is_sorted_by_number_and_a_gap_is_noticed()
    {
        foreach (int number in new[] { 10, 2, 8, 4, 6, 14 })
            File.WriteAllBytes(_folder[$"s3_img{number}.PNG"], ImageSamples.Png([(ushort)number], 1, 1, false));
        _folder.Write("notes.txt", "no image");
        _folder.Write("._s3_img2.PNG", "no image either");
        Assert.Equal([2, 4, 6, 8, 10, 14], ImageSamples.Read(_folder.Root));
        Assert.Equal(_folder["s3_img14.PNG"], ImageNames.FirstOutOfStep(ImageFolder.List(_folder.Root)));
    }

    [Fact]
    public void Any_order_of_axes_gives_the_same_bands()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            ImageAxis[] axes =
                [ImageAxis.View, ImageAxis.Rotation, trial % 2 == 0 ? ImageAxis.Row : ImageAxis.RowUp, ImageAxis.Column];
            random.Shuffle(axes);
            long[] shape = Array.ConvertAll(
                axes, axis => axis switch { ImageAxis.View => 2L, ImageAxis.Rotation => 3, ImageAxis.Column => 70, _ => 5 });
            long Position(ImageAxis axis, long at) => axis switch
            {
                ImageAxis.View => at * 3 * 2 * 70,
                ImageAxis.Rotation => at * 2 * 70,
                ImageAxis.Column => at,
                _ => ((axis == ImageAxis.Row ? at : 4 - at) - 1) * 70,
            };
            void Read(Slab slab, Span<float> values)
            {
                for (int at = 0; at < slab.Length; at++)
                    values[at] = axes.Zip(slab.CoordinatesOf(at), Position).Sum();
            }

            float[] band = new float[2 * 3 * 2 * 70];
            new ImageStack(new StoredArray("array", shape, Read) { Largest = 0 }, new ImageUse { Axes = axes })
                .ReadBand(IndexRange.OfCount(1, 2), band);
            Assert.Equal(Enumerable.Range(0, band.Length).Select(at => (float)at), band);
        }
    }

    [Theory]
    [InlineData("a.nii", 42, new byte[] { 255, 127, 255, 127, 255, 127 })]
    [InlineData("a.nii.gz", 42, new byte[] { 255, 127, 255, 127, 255, 127 })]
    [InlineData("a.png", 16, new byte[] { 0, 15, 0, 0, 0, 15, 0, 0 })]
    public void A_header_that_claims_terabytes_is_refused_with_its_claim(string name, int at, byte[] claim)
    {
        string plainName = name.Replace(".gz", "");
        byte[] bytes = Sample(plainName);
        claim.CopyTo(bytes, at);
        using (FileStream file = File.Create(_folder[name]))
        using (Stream stream = name == plainName ? file : new GZipStream(file, CompressionMode.Compress))
            stream.Write(bytes);
        Assert.Contains(" TB", Assert.Throws<InputException>(() => ImageSamples.Read(_folder[name])).Message);
    }

    [Theory]
    [InlineData("plain.tif")]
    [InlineData("lzw.tif")]
    [InlineData("tiles.tif")]
    [InlineData("runs.tif")]
    [InlineData("a.png")]
    [InlineData("interlaced.png")]
    [InlineData("a.nii")]
    [InlineData("a.nii.gz")]
    public void A_damaged_file_is_read_or_refused_in_one_line_without_a_runaway_allocation(string name)
    {
        byte[] whole = Sample(name);
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            bool isCut = trial % 10 == 0;
            byte[] bytes = whole[..(isCut ? random.Next(whole.Length - 30) : whole.Length)];
            for (int flips = isCut ? 0 : 1 + random.Next(3); flips > 0; flips--)
                bytes[random.Next(bytes.Length)] = (byte)random.GetItems([0, 1, 127, 128, 255, random.Next(256)], 1)[0];
            File.WriteAllBytes(_folder[$"{trial}{name}"], bytes);

            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => ImageSamples.Read(_folder[$"{trial}{name}"]));
            Assert.True(error is InputException || (error is null && !isCut), $"trial {trial}: {error}");
            Assert.Matches($"^$|^[^\n]*{name}[^\n]*$", error?.Message ?? "");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50 << 20);
        }
    }

    [Fact]
    public void LZF_unpacks_literals_and_overlapping_copies_and_refuses_what_reaches_outside()
    {
        byte[] target = new byte[64];
        int length = Lzf.Unpack([1, (byte)'a', (byte)'b', 3 << 5, 1, 0, (byte)'c', 7 << 5, 1, 0], target);
        Assert.Equal("abababaccccccccccc"u8, target.AsSpan(0, length));

        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            byte[] noise = new byte[random.Next(1, 40)];
            random.NextBytes(noise);
            Assert.True(Record.Exception(() => Lzf.Unpack(noise, target)) is null or InvalidDataException);
        }
    }

    private float[] WriteNifti(string name, int columns)
    {
        float[] values = Array.ConvertAll(ImageSamples.Values(columns * 5 * 3), value => value / 4f);
        using var writer = new NiftiWriter(_folder[name], [columns, 5, 3], Frame);
        writer.Write(values);
        writer.Commit();
        return values;
    }

    private byte[] Sample(string name)
    {
        ushort[] values = ImageSamples.Values(2000)[^(2 * 6 * 18)..];
        if (name.EndsWith(".png", StringComparison.Ordinal))
            return ImageSamples.Png(values, 9, name == "a.png" ? 1 : 3, name != "a.png");
        (string mode, Compression compression, int tile) = name switch
        {
            "lzw.tif" => ("w8l", Compression.LZW, 0),
            "tiles.tif" => ("wl", Compression.ADOBE_DEFLATE, 16),
            "runs.tif" => ("wb", Compression.PACKBITS, 0),
            _ => ("wb", Compression.NONE, 0),
        };
        if (name.EndsWith(".tif", StringComparison.Ordinal))
            ImageSamples.WriteTiff(_folder[name], values, 18, mode, compression, tile);
        else
            WriteNifti(name, 7);
        return File.ReadAllBytes(_folder[name]);
    }
}
