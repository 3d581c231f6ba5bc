using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using SkiaSharp;

namespace FiberSim.Cli.Tests.Distributions;

public sealed class OdfCommandTests : IDisposable
{
    private static readonly AxisAngles First = new(25, 30), Second = new(112, -20), Other = new(160, 55);

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Needs("sh2peaks", "mrconvert", "mrdump", "mrinfo")]
    public void MRtrix_finds_both_axes_of_an_oblique_crossing_in_their_place_with_none_mirrored()
    {
        // Only the top left block of the upper section holds the crossing; the last row of blocks is partial.
        new SampleMaps(12, 24, (_, _) => Other).Write(_here["lower.h5"]);
        new SampleMaps(12, 24, (row, column) =>
            row >= 8 || column >= 8 ? Other : column % 2 == 0 ? First : Second).Write(_here["upper.h5"]);
        foreach (string method in new[] { "analytic", "histogram" })
        {
            _here.Run($"odf lower.h5 upper.h5 --block 8,8,1 --degree 12 --method {method} -o odf.h5");
            _here.Run("convert odf.h5 -o odf.nii.gz");
            _here.RunProgram("sh2peaks", "-force", "-num", "2", "odf.nii.gz", "peaks.mif").Expect(0);
            _here.RunProgram("mrconvert", "-force", "-coord", "0", "0", "-coord", "1", "1", "-coord", "2", "1", "peaks.mif",
                "one.mif").Expect(0);

            AxisAngles[] peaks =
                [.. NumbersFrom("mrdump", "one.mif").Chunk(3).Select(xyz => AxisAngles.Of(new Vec3(xyz[0], xyz[1], xyz[2])))];
            Assert.All([First, Second], axis => Assert.InRange(peaks.Min(peak => axis.AngleTo(peak)), 0, 2));
        }
        double[] affine = [1, 0, 0, 0.108, 0, 1, 0, -0.024, 0, 0, 1, 0.03, 0, 0, 0, 1, 0.016, 0.016, 0.03];
        double[] found = [.. NumbersFrom("mrinfo", "-transform", "one.mif"), .. NumbersFrom("mrinfo", "-spacing", "one.mif")];
        Assert.All(affine.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
    }

    [Fact]
    public void A_models_odf_on_its_maps_grid_shows_where_the_measurement_lost_a_crossing()
    {
        // Along x, two layers of fibers lie everywhere; on the right, two more cross them along y.
        IEnumerable<string> Fibers(int start, Func<int, int, string> ends) =>
            from z in new[] { 11, 13 } from at in Enumerable.Range(0, (12 - start) / 2) select ends(start + 1 + 2 * at, z);
        _here.Write("model.dat", string.Concat(Fibers(-12, (y, z) => $"-20 {y} {z} 1\n20 {y} {z} 1\n\n")
            .Concat(Fibers(0, (x, z) => $"{x} -20 {z + 4} 0.8\n{x} 20 {z + 4} 0.8\n\n"))));
        _here.Run("simulate model.dat --box=-8,-8,10,8,8,18 --voxel 0.25 --pixel 2 --layer 1,-0.008,5,parallel -o images.h5");
        _here.Run("analyze images.h5 -o maps.h5");
        Outcome truth = _here.Run("odf model.dat --grid maps.h5 --block 4,4,1 -o truth.h5");
        Outcome measured = _here.Run("odf maps.h5 --reference truth.h5 -o odf.h5");

        Assert.Equal(Math.PI * 16 * (16 + 8 * 0.64), truth.Figure("fiber volume"), 1.0);
        Assert.Equal((2, 2), (truth.Figure("blocks with a crossing"), measured.Figure("blocks with a lost crossing")));
        Assert.Equal([0, 1, 0, 1], _here.Dataset("odf.h5", "lost_peaks_0"));
        double[] correlations = _here.Dataset("odf.h5", "correlation_0");
        Assert.True(correlations is [> 0.98, < 0.9, > 0.98, < 0.9], string.Join(' ', correlations));
        Assert.Contains($"angular correlation: mean {measured.Figure("mean angular correlation")}",
            _here.Try("compare odf.h5 truth.h5").Expect(1).Output);

        foreach (string grid in new[] { "--reference odf.h5", "--box=-8,-8,10,9.5,9.5,18 --pixel 2 --block 4,4,1" })
        {
            _here.Run($"odf model.dat {grid} -o again.h5");
            Assert.Equal(_here.Dataset("truth.h5", "level_0"), _here.Dataset("again.h5", "level_0"));
        }
    }

    [Fact]
    public void Masked_weak_and_missing_pixels_are_left_out_and_a_weight_counts()
    {
        new SampleMaps(2, 5, (row, column) => (row, column) == (0, 0) ? new(double.NaN, 0) : First)
        {
            Others =
            {
                ["mask"] = (_, column) => column == 1 ? 0 : 1,
                ["retardation"] = (_, column) => column / 8.0 + 0.25 * (column % 2),
            },
        }.Write(_here["maps.h5"]);
        _here.Run("odf maps.h5 --block 2,2,1 --degree 0 -o all.h5");
        _here.Run("odf maps.h5 --block 2,2,1 --degree 0 --min-retardation 0.3 --weight retardation -o strong.h5");

        Assert.Equal([1, 4, 2], _here.Dataset("all.h5", "count_0"));
        Assert.Equal([0, 2, 2], _here.Dataset("strong.h5", "count_0"));
        Assert.Equal(
            [0, 1.25, 1], _here.Dataset("strong.h5", "level_0").Select(first => Math.Round(first * Math.Sqrt(4 * Math.PI), 5)));
    }

    [Fact]
    public void Other_programs_maps_give_what_our_own_give()
    {
        new SampleMaps(6, 9, (row, column) => new(20 * column, 10 * row - 30)).Write(_here["maps.h5"]);
        _here.Run("convert maps.h5 --map direction -o direction.tif");
        _here.Run("convert maps.h5 --map inclination -o inclination.nii");
        _here.Run("odf maps.h5 --block 4,4,1 -o own.h5");
        _here.Run("odf --direction direction.tif --inclination inclination.nii --block 4,4,1 -o other.h5");

        Assert.Equal(_here.Dataset("own.h5", "level_0"), _here.Dataset("other.h5", "level_0"));
    }

    [Fact]
    public void An_inclination_without_a_sign_is_marked_and_not_held_against_a_signed_reference()
    {
        new SampleMaps(4, 4, (_, _) => new(60, 40)) { IsSigned = false }.Write(_here["unsigned.h5"]);
        new SampleMaps(4, 4, (_, _) => new(60, -40)).Write(_here["signed.h5"]);
        _here.Run("odf signed.h5 -o truth.h5");
        Outcome outcome = _here.Run("odf unsigned.h5 --reference truth.h5 -o odf.h5");

        Assert.Contains("no sign", outcome.Log);
        Assert.Equal(1, outcome.Figure("mean angular correlation"));
        Assert.Contains("inclination_sign: unsigned", _here.Run("info odf.h5").Output);
    }

    [Fact]
    public void Render_refuses_a_falling_range_for_the_values_of_blocks()
    {
        new SampleMaps(8, 8, (_, _) => First).Write(_here["maps.h5"]);
        _here.Run("odf maps.h5 -o odf.h5");
        _here.Refuses("render odf.h5 --show count --range 9,1 -o count.png", "give the lower value first");
    }

    [Fact]
    public void Render_draws_each_glyph_along_its_axis_and_in_its_block()
    {
        new SampleMaps(8, 16, (_, column) => column < 8 ? new(45, 0) : new(0, 0)).Write(_here["maps.h5"]);
        _here.Run("odf maps.h5 --block 8,8,1 -o odf.h5");
        File.Delete(_here["maps.h5"]);
        _here.Run("render odf.h5 --bare --size 192 -o glyphs.png");
        using var picture = SKBitmap.Decode(_here["glyphs.png"]);

        Assert.True(picture.GetPixel(48 + 20, 48 - 20) is { Red: > 100, Green: > 100 });
        Assert.True(picture.GetPixel(48 + 20, 48 + 20) is { Red: < 40, Green: < 40 });
        Assert.True(picture.GetPixel(144 + 30, 48) is { Red: > 150, Green: < 110 });
    }

    [Theory]
    [InlineData("odf maps.h5 --degree 7", "--degree 7", "even")]
    [InlineData("odf maps.h5 --method histogram --bins 12,9", "at least 17,5")]
    [InlineData("odf maps.h5 small.h5", "small.h5", "one grid")]
    [InlineData("odf small.h5", "small.h5", "NaN")]
    [InlineData("odf model.dat --box=50,0,0,60,5,5", "holds no fiber")]
    [InlineData("odf model.dat --pixel 0.00002 --block 1,1,1", "needs", "TB")]
    public void Bad_input_is_refused_in_one_line(string words, params string[] fragments)
    {
        new SampleMaps(4, 4, (_, _) => First).Write(_here["maps.h5"]);
        new SampleMaps(2, 4, (_, _) => new(double.NaN, 0)).Write(_here["small.h5"]);
        _here.Write("model.dat", "0 0 0 1\n9 0 0 1\n");
        _here.Refuses($"{words} -o odf.h5", fragments);
    }

    [Fact]
    public void An_odf_with_any_attributes_and_shapes_is_read_or_refused()
    {
        var random = new Random(5);
        double[] odd = [0, -1, 1, 1, 2, 3, 0.5, 1e9, 3e9, 1e300, double.NaN];
        string[] attributes = ["block", "stack_size", "origin", "pixel_size", "section_thickness"];
        string[] datasets = ["level_0", "level_1", "count_0"];
        int read = 0;
        for (int trial = 0; trial < 150; trial++)
        {
            using (Hdf5Writer file = Hdf5Writer.Create(_here["odf.h5"], FileKind.Odf, History.Empty))
            {
                foreach (string name in attributes.Where(_ => random.Next(5) == 0))
                    file.Set(name, random.GetItems(odd, random.Next(2) == 0 ? 3 : 1));
                foreach (string name in datasets.Where(name => name == "level_0" || random.Next(5) == 0))
                {
                    long[] shape = [random.Next(1, 3), random.Next(1, 4), random.Next(1, 4), random.Next(8) == 0 ? 7 : 6];
                    file.Add(name, random.GetItems(odd, (int)shape.Aggregate((a, b) => a * b)), shape, null);
                }
                file.Commit();
            }
            Exception? error = Record.Exception(() =>
            {
                using Hdf5Reader reader = Hdf5Reader.Open(_here["odf.h5"]);
                var odf = new OdfFile(reader);
                read += odf.Read(odf.WindowOf(0)).Pyramid(RunContext.Default)[^1].BlockCount;
            });
            Assert.True(error is null or InputException, $"trial {trial}: {error}");
        }
        Assert.InRange(read, 10, 140);
    }

    private IEnumerable<double> NumbersFrom(string program, params string[] words) =>
        _here.RunProgram(program, words).Expect(0).Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(double.Parse);
}
