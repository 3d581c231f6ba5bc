using FiberSim.Core.Analysis;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Tests.Analysis;

public class UnsignedInclinationTests
{
    private const double FullTrel = 0.6, Glass = 4000, Myelin = 1500, Thickness = 60;

    private static readonly MeasurementLayout Planar = SyntheticSection.LayoutOf(40, 50, tilt: 0);

    /// <summary>
    /// Glass in the top ten rows, flat white matter in the next five, and thinner fibers of any inclination below.
    /// </summary>
    private static readonly SyntheticSection Brain = SyntheticSection.Of(Planar, pixel => new PixelFiber(
        pixel % 180, pixel / 50 < 15 ? 0 : pixel % 171 - 85, FullTrel * Density(pixel),
        Glass * Math.Pow(Myelin / Glass, Density(pixel))));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_given_trel_gives_the_inclination_without_its_sign(bool isWide)
    {
        SyntheticSection section = SyntheticSection.Of(Planar, pixel => new PixelFiber(pixel % 180, pixel % 171 - 85, 0.7));
        AssertInclinations(section, Analyzed.Whole(section.AsSection(), isWide, new AnalysisSettings { Trel = 0.7 }), 0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_myelin_thickness_corrects_for_thin_tissue(bool isWide)
    {
        Section section = Brain.AsSection() with
        {
            Thickness = Thickness,
            Maps = new Dictionary<string, MapReader>
            {
                [MapName.MyelinThickness] = Analyzed.Map(Planar.Grid, pixel => Thickness * Density(pixel)),
            },
        };
        AssertInclinations(Brain, Analyzed.Whole(section, isWide), 500);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Lambert_Beers_law_gives_the_same_from_references_that_the_section_holds(bool isWide)
    {
        Section section = Brain.AsSection() with { Thickness = Thickness };
        AnalysisSettings found = new SectionAnalysis(section, new AnalysisSettings(), RunContext.Default).Settings;
        Assert.Equal(InclinationMethod.Transmittance, found.Inclination);
        Assert.Equal(Glass, found.ClearTransmittance!.Value, 0.01);
        Assert.Equal(Myelin, found.MyelinTransmittance!.Value, 0.01);
        Assert.Equal(FullTrel, found.Trel!.Value, 1e-5);

        Band maps = Analyzed.Whole(section, isWide);
        AssertInclinations(Brain, maps, 500);
        Assert.All(Brain.Fibers, (_, pixel) => Assert.Equal(Thickness * Density(pixel), maps["myelin_thickness"][pixel], 1e-3));
    }

    [Fact]
    public void Noisy_glass_is_masked_unless_it_is_to_be_kept()
    {
        SyntheticSection noisy = SyntheticSection.Of(Planar, pixel => Brain.Fibers[pixel], new Random(1));
        var settings = new AnalysisSettings { Inclination = InclinationMethod.Retardation };
        float[] Inclinations(bool keep) =>
            Analyzer.Analyze(Planar, noisy.Images, settings with { KeepBackground = keep }).Maps[MapName.Inclination];

        float[] masked = Inclinations(keep: false);
        Assert.InRange(masked[..500].Count(float.IsFinite), 0, 2);
        Assert.DoesNotContain(masked[500..750], float.IsNaN);
        Assert.DoesNotContain(Inclinations(keep: true), float.IsNaN);
    }

    [Fact]
    public void Fibers_that_do_not_absorb_are_no_background_and_allow_no_Lambert_Beer()
    {
        SyntheticSection clear = SyntheticSection.Of(Planar, pixel => Brain.Fibers[pixel] with { Transmittance = Glass });
        AnalysisSettings found = Analyzer.Analyze(Planar, clear.Images).Settings;
        Assert.Equal((InclinationMethod.Retardation, null), (found.Inclination, found.BackgroundTransmittance));
        Assert.Throws<InputException>(
            () => Analyzer.Analyze(Planar, clear.Images, new() { Inclination = InclinationMethod.Transmittance }));
    }

    [Theory]
    [InlineData(true, 5.5, 60)]
    [InlineData(false, 0, 0)]
    public void The_angular_error_counts_the_sign_only_where_there_is_one(bool isWide, double tilt, double error)
    {
        MeasurementLayout layout = SyntheticSection.LayoutOf(2, 9, tilt);
        Section section = SyntheticSection.Of(layout, pixel => new PixelFiber(10 * pixel, -30, 0.5)).AsSection() with
        {
            Maps = new Dictionary<string, MapReader>
            {
                [MapName.TrueDirection] = Analyzed.Map(layout.Grid, pixel => pixel == 0 ? double.NaN : 10 * pixel + 180),
                [MapName.TrueInclination] = Analyzed.Map(layout.Grid, _ => -30),
            },
        };
        var summary = new AnalysisSummary([MapName.AngularError]);
        Band maps = Analyzed.Whole(section, isWide, new AnalysisSettings { Trel = tilt == 0 ? 0.5 : null }, summary);
        Assert.Equal(float.NaN, maps[MapName.AngularError][0]);
        Assert.Equal(error, summary.MedianAngularError, 0.01);
        Assert.Equal(error, summary.Mean(MapName.AngularError), 0.01);
    }

    [Fact]
    public void A_quantile_is_the_value_that_sorting_gives()
    {
        var random = new Random(1);
        for (int count = 1; count < 200; count++)
        {
            List<SampledPixel> sample =
                [.. Enumerable.Range(0, count).Select(_ => new SampledPixel(random.Next(count / 2 + 1), 0, 0))];
            float[] sorted = [.. sample.Select(pixel => pixel.Transmittance).Order()];
            double share = random.NextDouble();
            Assert.Equal(sorted[(int)Math.Round(share * (count - 1))], sample.Quantile(share, pixel => pixel.Transmittance));
        }
    }

    private static double Density(int pixel) => pixel / 50 < 10 ? 0 : pixel / 50 < 15 ? 1 : 0.3 + 0.1 * (pixel % 7);

    /// <summary>Near 0° the root magnifies rounding, so the tolerance is on cos²α.</summary>
    private static void AssertInclinations(SyntheticSection section, Band maps, int glassPixels) =>
        Assert.All(section.Fibers, (fiber, pixel) =>
    {
        double found = maps[MapName.Inclination][pixel], expected = pixel < glassPixels ? double.NaN : fiber.Inclination;
        Assert.False(found < 0);
        Assert.Equal(Math.Pow(double.CosPi(expected / 180), 2), Math.Pow(double.CosPi(found / 180), 2), 1e-5);
    });
}
