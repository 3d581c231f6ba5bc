using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Tests.Analysis;

/// <summary>A clean stack stays quiet, and each kind of damage gets a warning that names it.</summary>
public class DamagedStackTests
{
    /// <summary>The side in pixels, the rotations, and the transmittance of glass, which sets the noise; 0 has none.</summary>
    public static TheoryData<int, int, double> Stacks => new()
    {
        { 8, 6, 0 }, { 12, 18, 13000 }, { 24, 9, 0 }, { 24, 9, 3000 }, { 32, 18, 1500 }, { 48, 12, 40000 },
    };

    [Theory]
    [MemberData(nameof(Stacks))]
    public void Clean_stacks_and_a_real_instruments_residuals_stay_quiet(int side, int rotations, double light)
    {
        var random = new Random(side);
        foreach (double tilt in (double[])[0, 5.5])
        {
            SyntheticSection clean = Record(side, light, MeasurementLayout.EvenRotations(rotations), tilt);
            int pixels = side * side;
            double[] flicker = [.. Enumerable.Range(0, clean.Layout.ImageCount).Select(_ => random.Next(2) * 0.04 - 0.02)];
            Func<int, double>[] errors =
            [
                _ => 0,
                at => flicker[at / pixels],
                at => 0.028 * double.CosPi((clean.Layout.Rotations[at / pixels % rotations] - at % pixels) / 45),
                _ => 0.07 * (random.NextDouble() - 0.5),
            ];
            Assert.All(errors, error =>
                Assert.Empty(
                    WarningsOf(clean.Layout, [.. clean.Images.Select((value, at) => (float)(value * (1 + error(at))))])));
        }
    }

    [Theory]
    [MemberData(nameof(Stacks))]
    public void A_wrong_image_is_named(int side, int rotations, double light)
    {
        int pixels = side * side, last = rotations - 1;
        SyntheticSection clean = Record(side, light, MeasurementLayout.EvenRotations(rotations), 5.5);
        float[] Replaced(int image, Func<int, float> valueAt) =>
            [.. clean.Images.Select((value, at) => at / pixels == image ? valueAt(at) : value)];

        Says("image 1 of .* is too dim, with (4[89]|5[012]) %", clean.Layout, Replaced(0, at => clean.Images[at] / 2));
        Says("view 3 .* image 2 of .* is too bright", clean.Layout, Replaced(2 * rotations + 1, at => clean.Images[at] * 1.4f));
        Says($"image {rotations} of .* is foreign", clean.Layout, Replaced(last, at => clean.Images[at * 7 % pixels]));

        double[] swapped = [.. clean.Layout.Rotations];
        (swapped[1], swapped[3]) = (swapped[3], swapped[1]);
        Says("images 2 and 4 are out of order", clean.Layout, Record(side, light, swapped, 5.5).Images);
        double[] byName = [.. clean.Layout.Rotations.OrderBy(angle => $"{angle}", StringComparer.Ordinal)];
        Says("out of order", clean.Layout, Record(side, light, byName, 5.5).Images);
    }

    [Theory]
    [MemberData(nameof(Stacks))]
    public void Other_angles_are_recognised(int side, int rotations, double light)
    {
        void Check(string advice, int count, double step) => Says(advice, SyntheticSection.LayoutOf(side, side, 0, count),
            Record(side, light, [.. Enumerable.Range(0, count).Select(image => image * step)], 0).Images);

        Check("a full turn; give `angles` from 0", 2 * rotations, 180.0 / rotations);
        Check("closing image at 180°; give `angles` from 0 to 180 in", rotations + 1, 180.0 / rotations);
        Check("closing image at 360°", 2 * rotations + 1, 180.0 / rotations);
    }

    [Theory]
    [MemberData(nameof(Stacks))]
    public void Views_that_are_mixed_with_rotations_or_out_of_order_are_recognised(int side, int rotations, double light)
    {
        int pixels = side * side;
        SyntheticSection clean = Record(side, light, MeasurementLayout.EvenRotations(rotations), 5.5);
        float[] Reordered(Func<int, int> source) =>
            [.. clean.Images.Select((_, at) => clean.Images[source(at / pixels) * pixels + at % pixels])];

        MeasurementLayout flat = SyntheticSection.LayoutOf(side, side, 0, 5 * rotations);
        float[] interleaved = Reordered(image => image % 5 * rotations + image / 5);
        Says($"5 views of {rotations} rotations", flat, clean.Images);
        Says($"{rotations} rotations with 5 views", flat, interleaved);
        Says("views are mixed with rotations", clean.Layout, interleaved);

        int[] mirrored = [0, 1, 4, 3, 2];
        if (light is 0 or > 10000 && side > 8)
        {
            Says("other way round", clean.Layout,
                Reordered(image => mirrored[image / rotations] * rotations + image % rotations));
        }
    }

    [Theory]
    [MemberData(nameof(Stacks))]
    public void Clipping_noise_thick_tissue_and_radians_are_told(int side, int rotations, double light)
    {
        IReadOnlyList<double> angles = MeasurementLayout.EvenRotations(rotations);
        SyntheticSection clean = Record(side, light, angles, 5.5);
        float level = 0.7f * clean.Images.Max();
        var random = new Random(1);
        Says("are clipped at", clean.Layout, [.. clean.Images.Select(value => Math.Min(value, level))]);
        Says("χ² is .* times", clean.Layout, [.. clean.Images.Select(value => value * (0.7f + 0.6f * random.NextSingle()))]);
        Says("trel stops at its bound|χ² is", clean.Layout, clean.Images, new AnalysisSettings { MaxTrel = 0.45 });
        Says("radians", clean.Layout with { Views = View.Standard(double.DegreesToRadians(5.5)) }, clean.Images);
        Assert.Contains("radians", Assert.Throws<InputException>(() =>
            WarningsOf(clean.Layout with { Rotations = [.. angles.Select(double.DegreesToRadians)] }, clean.Images)).Message);
        Assert.Contains(
            "no valid pixel",
                Assert.Throws<InputException>(() => WarningsOf(clean.Layout, new float[clean.Images.Length])).Message);
    }

    [Theory]
    [InlineData(13)]
    [InlineData(19)]
    public void A_closing_image_is_found_in_a_weak_signal(int count)
    {
        MeasurementLayout even = SyntheticSection.LayoutOf(32, 32, 0, count);
        float[] Taken(int steps) => SyntheticSection.Of(
            even with { Rotations = [.. Enumerable.Range(0, count).Select(image => image * 180.0 / steps)] },
            pixel => new(pixel, 0, 0.06), new Random(count)).Images;

        Says("closing image at 180°", even, Taken(count - 1));
        Assert.Empty(WarningsOf(even, Taken(count)));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(0, 10)]
    public void Files_that_were_sorted_as_text_are_recognised(int first, int step)
    {
        double[] angles =
            [.. Enumerable.Range(0, 18).OrderBy(i => $"r{first + i * step}.tif", StringComparer.Ordinal).Select(i => 10.0 * i)];
        Says("sorted as text", SyntheticSection.LayoutOf(16, 16, 0, 18), Record(16, 13000, angles, 0).Images);
    }

    [Fact]
    public void The_lattice_gives_the_chi_squares_of_the_maps_with_gaps_and_weights()
    {
        var drawn = SyntheticSection.Drawn(SyntheticSection.LayoutOf(6, 7), 1, isNoisy: true);
        for (int at = 0; at < drawn.Images.Length; at += 101)
            drawn.Images[at] = float.NaN;
        Section section = drawn.AsSection() with { ViewWeights = (_, weights) => weights.Fill(1.5f) };
        Band lattice = PixelLattice.Draw(section, new SignalReader(section), RunContext.Default);
        new TiltFit(drawn.Layout, 3, 1).Fill<PortableLanes>(lattice);
        Assert.Equal(Analyzed.Whole(section, isWide: false).Values(MapName.ChiSquare), lattice.Values(MapName.ChiSquare));
    }

    [Fact]
    public void Steep_thick_tissue_is_at_the_bound()
    {
        var thick = SyntheticSection.Of(SyntheticSection.LayoutOf(16, 16), pixel => new(pixel, 55, 1.3, 13000), new Random(1));
        Assert.Equal("trel-at-bound", Assert.Single(WarningsOf(thick.Layout, thick.Images)).Code);
        Assert.Empty(WarningsOf(thick.Layout, thick.Images, new AnalysisSettings { MaxTrel = 2 }));
    }

    [Fact]
    public void Tiny_dark_stacks_stay_quiet()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            MeasurementLayout layout = SyntheticSection.LayoutOf(1 + seed % 5, 1 + seed % 7, seed % 2 * 5.5, random.Next(3, 20));
            PixelFiber fiber = PixelFiber.Draw(random) with { Trel = 0.5 * random.NextDouble(), Transmittance = 400 };
            SyntheticSection section = SyntheticSection.Of(layout, _ => fiber, random);
            Assert.DoesNotContain(WarningsOf(layout, section.Images), warning => warning.Code != "trel-at-bound");
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Ready_made_maps_in_each_others_place_are_told(bool isSwapped)
    {
        var grid = new PixelGrid(20, 20, 1);
        MapReader light = Analyzed.Map(grid, pixel => pixel % 3 == 0 ? 0.9 : 0.7 - pixel / 1000.0);
        MapReader signal = Analyzed.Map(grid, pixel => pixel % 3 == 0 ? 0.006 : 0.02 + Math.Pow(pixel / 450.0, 4));
        var maps = new Dictionary<string, MapReader>
        {
            [MapName.Transmittance] = isSwapped ? signal : light,
            [MapName.Retardation] = isSwapped ? light : signal,
        };
        AnalysisResult result = Analyzer.Analyze(new Section("maps", grid) { Maps = maps }, new(), RunContext.Default);
        Assert.Equal(isSwapped ? ["maps-swapped"] : [], result.Warnings.Select(warning => warning.Code));
    }

    /// <summary>Fibers of all directions, and a third of glass.</summary>
    private static SyntheticSection Record(int side, double light, IReadOnlyList<double> angles, double tilt)
    {
        var random = new Random(side + angles.Count);
        double glass = light > 0 ? light : 13000;
        return SyntheticSection.Of(
            SyntheticSection.LayoutOf(side, side, tilt) with { Rotations = angles },
            pixel => pixel % side < side / 3
                ? new PixelFiber(0, 0, 0, glass)
                : new PixelFiber(180 * random.NextDouble(), 90 * random.NextDouble() - 45, 0.65, 0.85 * glass),
            light > 0 ? random : null);
    }

    private static IReadOnlyList<StageWarning> WarningsOf(
        MeasurementLayout layout, float[] images, AnalysisSettings? settings = null) =>
        new SectionAnalysis(Section.InMemory(layout, images), settings ?? new(), RunContext.Default).Warnings;

    private static void Says(string pattern, MeasurementLayout layout, float[] images, AnalysisSettings? settings = null)
    {
        string said;
        try
        {
            said = string.Concat(WarningsOf(layout, images, settings).Select(warning => warning.Message));
        }
        catch (InputException refusal)
        {
            said = refusal.Message;
        }
        Assert.True(System.Text.RegularExpressions.Regex.IsMatch(said, pattern), $"'{pattern}' is not in '{said}'");
    }
}
