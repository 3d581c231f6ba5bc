using System.Text.Json.Nodes;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Tiff;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests;

public sealed class AnalyzeTests : IDisposable
{
    private readonly Workspace _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_simulated_bundle_comes_back_with_its_inclination_and_sign()
    {
        var truth = new AxisAngles(120, -40);
        Vec3 along = truth.ToVector(), across = new AxisAngles(30, 0).ToVector(), up = along.Cross(across);
        IEnumerable<string> fibers =
            from i in Enumerable.Range(-16, 33)
            from j in Enumerable.Range(-16, 33)
            let centre = 2.0 * (i + j % 2 / 2.0) * across + 1.75 * j * up
            select string.Concat(
                new[] { centre - 60 * along, centre + 60 * along }.Select(end => $"{end.X} {end.Y} {end.Z} 1\n"));
        _folder.Write("bundle.dat", string.Join('\n', fibers));
        _folder.Run(
            "simulate bundle.dat --box=-8,-8,-15,8,8,15 --voxel 0.25 --pixel 8 --layer 1,-0.002,0,parallel -o measurement.h5");

        Assert.InRange(_folder.Run("analyze measurement.h5 -o maps.h5").Figure("median angular error"), 0, 2);
        Assert.All(_folder.Dataset("maps.h5", "inclination"), inclination => Assert.Equal(truth.Inclination, inclination, 2.0));
        Assert.All(_folder.Dataset("maps.h5", "direction"), direction => Assert.Equal(truth.Direction, direction, 2.0));
        Assert.Equal(_folder.Dataset("measurement.h5", "truth/inclination"), _folder.Dataset("maps.h5", "truth/inclination"));
    }

    [Fact]
    public void Parts_find_the_reference_values_of_the_whole_and_give_its_bits()
    {
        SyntheticSection.Drawn(
            SyntheticSection.LayoutOf(31, 21, tilt: 0), seed: 1, isNoisy: true).Write(_folder["in.h5"], withTruth: true);
        double trel = _folder.Run("analyze in.h5 --fourier 4 -o whole.h5").Figure("trel");
        foreach (int part in (int[])[0, 1])
            Assert.Equal(trel, _folder.Run($"analyze in.h5 --fourier 4 --part {part}/2 -o {part}.h5").Figure("trel"));
        _folder.Run("merge 0.h5 1.h5 -o merged.h5");

        using Hdf5Reader whole = Hdf5Reader.Open(_folder["whole.h5"]);
        Assert.All(whole.Arrays(), map => Assert.Equal(map.ReadAll<double>(), _folder.Dataset("merged.h5", map.Name)));
        Assert.Equal(0, whole.Array("inclination").Number("signed"));
        JsonNode settings = whole.History.Stages()[^1]!["settings"]!;
        Assert.Equal(trel, (double)settings["trel"]!, 1e-3);
    }

    [Fact]
    public void A_clockwise_instrument_with_an_offset_a_flat_field_and_a_mask_gives_the_true_axes()
    {
        double[] readings = [0, 25, 40, 90, 110, 160];
        double[] rotations = Array.ConvertAll(readings, reading => 12 - reading);
        var section = SyntheticSection.Drawn(SyntheticSection.LayoutOf(4, 9, tilt: 4) with { Rotations = rotations }, seed: 2);
        section.Images[40] = 9000;
        foreach ((int view, float[] stack) in section.Images.Chunk(6 * 36).Index())
            WriteTiff($"view{view}.tif", [.. stack.Select((value, at) => 50 + value * (1 + at % 36 / 50f))]);
        WriteTiff("flat.tif", [.. Enumerable.Range(0, 36).Select(pixel => 50 + 1000 * (1 + pixel / 50f))]);
        WriteTiff("dark.tif", [.. Enumerable.Repeat(50f, 36)]);
        WriteTiff("mask.tif", [0, .. Enumerable.Repeat(1f, 35)]);

        Outcome outcome = _folder.Run("analyze view0.tif view1.tif view2.tif view3.tif view4.tif --tilt 4 --clockwise " +
            "--angles 0,25,40,90,110,160 --direction-offset 12 --flat flat.tif --dark dark.tif --mask mask.tif " +
            "--saturation 9000 -o maps.h5");
        Assert.Equal(1, outcome.Figure("saturated values"));
        Assert.Equal((35, 1350), (outcome.Figure("valid pixels"), outcome.Figure("flat level")));
        double[] direction = _folder.Dataset("maps.h5", "direction"), inclination = _folder.Dataset("maps.h5", "inclination");
        Assert.All(section.Fibers, (fiber, pixel) => Assert.Equal(
            pixel == 0 ? double.NaN : 0, fiber.Axis.AngleTo(new AxisAngles(direction[pixel], inclination[pixel])), 0.05));
    }

    [Fact]
    public void Ready_made_maps_give_the_inclination_alone_or_as_their_images()
    {
        WriteTiff("t.tif", [0, .. Enumerable.Repeat(4000f, 35)]);
        WriteTiff("r.tif", [.. Enumerable.Repeat(MathF.Sin(MathF.PI / 2 * 0.8f * 0.25f), 36)]);
        WriteTiff("d.tif", [.. Enumerable.Repeat(170f, 36)]);
        const string Maps = "--transmittance t.tif --retardation r.tif --direction d.tif --direction-offset 30";
        Assert.Contains("1 zero", _folder.Run($"convert {Maps} -o imported.h5").Log);
        _folder.Run("analyze imported.h5 --trel 0.8 -o a.h5");
        _folder.Run($"analyze {Maps} --angles 0,45,90,135 --trel 0.8 -o b.h5");
        foreach (string file in new[] { "a.h5", "b.h5" })
        {
            Assert.All(
                _folder.Dataset(file, "inclination"), (value, pixel) => Assert.Equal(pixel == 0 ? double.NaN : 60, value, 1e-3));
            Assert.Equal(20, _folder.Dataset(file, "direction")[1], 1e-3);
        }
    }

    [Theory]
    [InlineData("six.tif five.tif", "five.tif", "5 images")]
    [InlineData("six.tif --mask small.tif", "small.tif", "2 × 9")]
    [InlineData("six.tif six.tif", "2 views", "--view")]
    [InlineData("cube.h5", "cube.h5", "--axes")]
    public void Input_that_does_not_fit_is_refused_by_name(string words, string place, string remedy)
    {
        WriteTiff("six.tif", new float[6 * 36]);
        WriteTiff("five.tif", new float[5 * 36]);
        WriteTiff("small.tif", new float[18], rows: 2);
        using (var cube = new Hdf5Writer(_folder["cube.h5"]))
        {
            cube.Add("Image", new float[9 * 9 * 9], [9, 9, 9], null);
            cube.Commit();
        }
        _folder.Refuses($"analyze {words} -o maps.h5", place, remedy);
    }

    private void WriteTiff(string name, float[] values, int rows = 4) => TiffWriter.Write(
        _folder[name], new(new PixelGrid(rows, 9, 2), 1, values.Length / (rows * 9),
        (image, _, band) => values.AsSpan(image * rows * 9, band.Length).CopyTo(band)));
}
