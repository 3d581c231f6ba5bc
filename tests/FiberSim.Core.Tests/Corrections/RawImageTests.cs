using FiberSim.Core.Corrections;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Storage.Measurements;

namespace FiberSim.Core.Tests.Corrections;

/// <summary>From raw images to maps, against the tissue and the faults that made the images.</summary>
public sealed class RawImageTests : IDisposable
{
    private static readonly CorrectionSettings All =
        new() { Registers = true, SubtractsBackground = true, CorrectsFlicker = true, MeasuresGain = true };

    private static readonly RawSection Usual = new(Seed: 1) { Flicker = 0.01 };

    private readonly TemporaryFolder _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void All_corrections_together_give_the_true_axes_the_gain_and_intervals_that_hold()
    {
        StageResult result = new UncertaintyStage { Corrections = All, Settings = new() { TrainingSize = 200 } }
            .Run(Usual.Write(_here["raw.h5"]), _here["maps.h5"]);

        Assert.Empty(result.Warnings);
        Assert.Equal(1, Figure(result, "gain") / Usual.Gain, 0.03);
        Assert.Equal(1, Figure(result, "saturated_values") / (Usual.Saturated * 45 * Usual.Rows * Usual.Columns), 0.2);
        Assert.InRange(MedianError(Usual, "maps.h5"), 0, 0.8);
        (float[] inclination, float[] width, float[] chiSquare) = (Map("inclination"), Map("inclination_ci"), Map("chi_square"));
        (int Pixel, PixelFiber Fiber)[] tissue = Tissue(Usual);
        Assert.DoesNotContain(tissue, at => float.IsNaN(inclination[at.Pixel]));
        Assert.InRange(tissue.Average(at => Math.Abs(inclination[at.Pixel] - at.Fiber.Inclination) < width[at.Pixel] / 2 ? 1 : 0),
            0.91, 0.98);
        // The variance of the signal counts the mean's share, 1 part in 10, on top of the degrees of freedom.
        Assert.Equal(0.9 * (5 * 8 - 3), tissue.Average(at => chiSquare[at.Pixel]), 1.5);
    }

    [Theory]
    [InlineData(2, 96, 120, 9.5)]
    [InlineData(3, 64, 200, 6)]
    [InlineData(4, 360, 400, 36)]
    public void The_maps_are_right_to_a_tenth_of_a_pixel_for_shifts_of_a_tenth_of_the_picture(
        int seed, int rows, int columns, double shift)
    {
        var section = new RawSection(seed, rows, columns, Rotations: 4) { Shift = shift };
        new ConvertStage { Corrections = new() { Registers = true } }.Run(section.Write(_here["raw.h5"]), _here["lined.h5"]);

        using Hdf5Reader file = Hdf5Reader.Open(_here["lined.h5"]);
        foreach ((int view, ViewMap found) in CorrectionsFile.Read(file)!.Registration!.Index())
        {
            Assert.All([(0.2, 0.5), (0.8, 0.5), (0.5, 0.2), (0.5, 0.8)], place =>
            {
                (double u, double v) = found.Map.Apply(place.Item1 * columns, place.Item2 * rows);
                (double column, double row) = section.Seen(view)(u, v);
                Assert.InRange(double.Hypot(column - place.Item1 * columns, row - place.Item2 * rows), 0, 0.1);
            });
        }
    }

    [Fact]
    public void Parts_stored_maps_and_a_converted_measurement_give_the_maps_of_the_whole()
    {
        var stage = new AnalyzeStage { Corrections = All };
        string raw = (Usual with { Saturated = 0 }).Write(_here["raw.h5"]), prepared = _here["prepared.h5"];
        stage.Run(new StageJob([raw], _here["maps.h5"]), new RunContext { Threads = 1 });
        stage.Run(new StageJob([raw], prepared) { Prepares = true });
        string[] parts = [_here["0.h5"], _here["1.h5"], _here["2.h5"]];
        foreach ((int index, string part) in parts.Index())
            stage.Run(new StageJob([raw], part) { Part = (index, parts.Length), Prepared = index == 1 ? null : prepared });
        new MergeStage().Run(new StageJob(parts, _here["merged.h5"]));
        (stage with { Corrections = All with { Registers = false, RegistrationFrom = prepared } }).Run(raw, _here["stored.h5"]);
        new ConvertStage { Corrections = All with { MeasuresGain = false } }.Run(raw, _here["lined.h5"]);
        using Hdf5Reader whole = Hdf5Reader.Open(_here["maps.h5"]);
        double gain = CorrectionsFile.Read(whole)!.Noise!.Gain;
        Assert.Empty(
            new AnalyzeStage { Settings = new() { Gain = gain } }.Run(_here["lined.h5"], _here["converted.h5"]).Warnings);

        foreach (string name in (string[])["transmittance", "direction", "inclination", "chi_square"])
            Assert.All(["merged.h5", "stored.h5", "converted.h5"], other => Assert.Equal(Map(name), Map(name, other)));
        StageResult other = (stage with { Corrections = All with { RegistrationFrom = prepared } })
            .Run(new RawSection(Seed: 2).Write(_here["other.h5"]), _here["wrong.h5"]);
        Assert.Equal("views-misaligned", other.Warnings[0].Code);
        Assert.Contains("registered already", Refusal(_here["lined.h5"], All).Message);
    }

    [Fact]
    public void An_empty_stack_gives_the_background_of_a_section_without_glass()
    {
        RawSection full = Usual with { Size = 3, Shift = 0, Flicker = 0 };
        string raw = full.Write(_here["raw.h5"]), empty = (full with { Size = 1e-3 }).Write(_here["empty.h5"]);
        Assert.Contains("no bare glass", Refusal(raw, new() { SubtractsBackground = true }).Message);
        Assert.Equal("correct-flicker", Refusal(raw, new() { CorrectsFlicker = true }).Setting);
        Assert.Equal("empty-stack", Refusal(empty, new() { EmptyStacks = [raw] }).Setting);

        new AnalyzeStage().Run(raw, _here["plain.h5"]);
        new AnalyzeStage { Corrections = new() { EmptyStacks = [empty] } }.Run(raw, _here["maps.h5"]);
        Assert.InRange(MedianError(full, "maps.h5"), 0, 0.8);
        Assert.InRange(MedianError(full, "plain.h5"), 1.5, 90);
    }

    [Theory]
    [InlineData(0, 0.12, "")]
    [InlineData(0, 0.3, "gain-mismatch")]
    [InlineData(1, 0.12, "views-misaligned")]
    [InlineData(9, 0.12, "views-misaligned")]
    public void Views_that_do_not_line_up_and_a_wrong_gain_get_a_warning(double shift, double gain, string code)
    {
        string raw = (Usual with { Shift = shift, Flicker = 0, Background = 0 }).Write(_here["raw.h5"]);
        StageResult result = new AnalyzeStage { Settings = new() { Gain = gain } }.Run(raw, _here["maps.h5"]);
        Assert.Equal(code, result.Warnings is [var first, ..] ? first.Code : "");
    }

    [Fact]
    public void Views_of_different_sections_and_pictures_without_structure_are_refused()
    {
        string mixed = Usual.Write(_here["mixed.h5"], lastView: new RawSection(Seed: 5));
        Assert.Contains("view 5 of", Refusal(mixed, new() { Registers = true }).Message);
        Assert.Contains("one section", Refusal(mixed, new() { Registers = true }).Message);
        string blank = (Usual with { Contrast = 0, Flicker = 0 }).Write(_here["blank.h5"]);
        Assert.Contains("too little structure", Refusal(blank, new() { Registers = true }).Message);
        Assert.Equal("registration-from", Refusal(blank, new() { RegistrationFrom = mixed }).Setting);
        Assert.Contains(
            "no noise",
            Refusal((Usual with { Gain = 0, Flicker = 0 }).Write(_here["still.h5"]), new() { MeasuresGain = true }).Message);
    }

    [Fact]
    public void A_lamp_that_flickers_gets_a_warning_and_does_not_raise_the_gain()
    {
        string raw = (Usual with { Shift = 0, Flicker = 0.03 }).Write(_here["raw.h5"]);
        StageResult result = new AnalyzeStage { Corrections = new() { MeasuresGain = true } }.Run(raw, _here["maps.h5"]);
        Assert.Equal(1, Figure(result, "gain") / Usual.Gain, 0.03);
        Assert.Contains(result.Warnings, found => found.Code == "lamp-flickers");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_stack_that_is_given_twice_gets_a_warning(int copied)
    {
        float[] images;
        using (Hdf5Reader raw = Hdf5Reader.Open(Usual.Write(_here["raw.h5"])))
            images = raw.Array("images").ReadAll<float>();
        int length = images.Length / 5;
        Array.Copy(images, copied * length, images, 4 * length, length);
        using (var writer = new PictureWriter(_here["twice.h5"], FileKind.Measurement, History.Empty, Usual.Layout.Grid))
        {
            PictureSlot slot = MeasurementFile.Declare(writer, Usual.Layout);
            writer.Begin();
            slot.WriteBand<float>(Usual.Layout.Grid.AllRows, images);
            writer.Commit();
        }
        StageResult result = new AnalyzeStage { Corrections = All }.Run(_here["twice.h5"], _here["maps.h5"]);
        Assert.StartsWith($"views {copied + 1} and 5", result.Warnings.Single(found => found.Code == "view-repeated").Message);
    }

    private static double Figure(StageResult result, string key) =>
        result.Results.Single(value => value.Key == key).Number!.Value;

    private static (int Pixel, PixelFiber Fiber)[] Tissue(RawSection section) =>
    [
        .. Enumerable.Range(0, section.Rows * section.Columns)
            .Where(pixel => section.Inside(pixel % section.Columns, pixel / section.Columns) > 0.99)
            .Select(pixel => (pixel, section.FiberAt(pixel % section.Columns, pixel / section.Columns))),
    ];

    private InputException Refusal(string input, CorrectionSettings corrections) =>
        Assert.Throws<InputException>(() => new AnalyzeStage { Corrections = corrections }.Run(input, _here["refused.h5"]));

    private float[] Map(string name, string file = "maps.h5")
    {
        using Hdf5Reader reader = Hdf5Reader.Open(_here[file]);
        return reader.Array(name).ReadAll<float>();
    }

    private double MedianError(RawSection section, string file)
    {
        (float[] direction, float[] inclination) = (Map("direction", file), Map("inclination", file));
        double[] errors =
            [.. Tissue(section).Select(at => at.Fiber.Axis.AngleTo(new AxisAngles(direction[at.Pixel], inclination[at.Pixel])))
                .Order()];
        return errors[errors.Length / 2];
    }
}
