using System.Text;
using BitMiracle.LibTiff.Classic;
using CsCheck;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Tests.Invariance;
using FiberSim.Core.Tests.Tissue;

namespace FiberSim.Core.Tests.Importing;

/// <summary>A file with changed, added or lost bytes gives a result, or is refused in one line that names it.</summary>
public sealed class MutationTests : IDisposable
{
    private const int Trials = 200, Patience = 60_000;

    private static readonly FiberModel Model = Sections.Tangle(1, 2, 2, new Vec3(4, 4, 2), 0.01);

    /// <summary>What steers a parser: extreme counts, a NaN, and the marks of tables.</summary>
    private static readonly byte[][] Known =
    [
        [0], [0, 0, 0, 0], [0x80], [0xFF, 0xFF, 0xFF, 0x7F], [0xFF, 0xFF, 0xFF, 0xFF], [0, 0, 0xC0, 0x7F],
        .. "\n|\"|,|;|#|\t|-|e999|[|x y z|9999999999".Split('|').Select(Encoding.UTF8.GetBytes),
    ];

    private static readonly Gen<byte[]> Pieces =
        Gen.OneOf<byte[]>(Gen.Byte.Array[1, 2], Gen.Int[0, Known.Length - 1].Select(index => Known[index]));

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory(Timeout = Patience)]
    [InlineData("a.dat")]
    [InlineData("a.csv")]
    [InlineData("a.tck")]
    [InlineData("a.trk")]
    [InlineData("a.swc")]
    public Task Models(string name)
    {
        ModelFiles.Export(_folder[name], ModelFiles.FormatToWrite(name), Model, new ModelExport());
        return Mutate(name, path => Assert.All(
            ModelFiles.Read(path, new ModelImport { Radius = name == "a.tck" ? 1 : null }).Model.Fibers,
            fiber => Assert.True(fiber.Length > 0 && fiber.All(point => point.IsValid))));
    }

    [Theory(Timeout = Patience)]
    [InlineData("a.tif")]
    [InlineData("lzw.tif")]
    [InlineData("a.png")]
    [InlineData("a.nii")]
    public Task Images(string name)
    {
        ushort[] values = ImageSamples.Values(2000)[^(2 * 6 * 18)..];
        var series = new ImageSeries(new PixelGrid(3, 4, 1), 1, 2, (image, _, band) => band.Fill(image));
        if (name == "a.png")
            File.WriteAllBytes(_folder[name], ImageSamples.Png(values, 9, 3, isInterlaced: true));
        else if (name == "lzw.tif")
            ImageSamples.WriteTiff(_folder[name], values, 18, "w8l", Compression.LZW, 16);
        else
            SectionExport.FormatToWrite(name).Write!(_folder[name], series);
        return Mutate(name, path => Assert.NotEmpty(ImageSamples.Read(path)));
    }

    [Fact(Timeout = Patience)]
    public Task Headers_and_chunks_of_HDF5()
    {
        Hdf5Samples.Write(_folder["a.h5"], Slab.All([2, 3, 4]), [1, 2, 4]);
        return Mutate("a.h5", path =>
        {
            using Hdf5Reader file = Hdf5Reader.Open(path);
            foreach (Hdf5Array array in file.Arrays().Where(array => array.All.Length is > 0 and < 1000))
                Assert.Equal(array.All.Length, array.ReadAll<double>().Length);
        });
    }

    private Task Mutate(string name, Action<string> read) => Task.Run(() =>
    {
        byte[] whole = File.ReadAllBytes(_folder[name]);
        // Headers are at the start, and TrackVis has its counts just before byte 1000.
        Gen<int> places = Gen.OneOf(Gen.Int[0, 63], Gen.Int[0, 1010], Gen.Int[0, whole.Length]).Select(at => at % whole.Length);
        int refused = 0, trial = 0;
        Gen.Select(places, Pieces, Gen.Int[0, 40]).Array[1, 3].Hold(Trials, edits =>
        {
            List<byte> bytes = [.. whole];
            foreach ((int place, byte[] piece, int lost) in edits)
            {
                int at = Math.Min(place, bytes.Count);
                int replaced = lost switch { < 8 => lost, 8 => bytes.Count, _ => piece.Length };
                bytes.RemoveRange(at, Math.Min(bytes.Count - at, replaced));
                bytes.InsertRange(at, piece);
            }
            string path = _folder[$"{trial++}{name}"];
            File.WriteAllBytes(path, [.. bytes]);
            try
            {
                read(path);
            }
            catch (InputException error)
            {
                Assert.StartsWith(path, error.Message);
                Assert.DoesNotContain('\n', error.Message);
                refused++;
            }
        });
        Assert.InRange(refused, Trials / 10, Trials - 1);
    });
}
