using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Tests.Uncertainty;

public class SamplerTests
{
    private static readonly UncertaintySettings Mcmc = new() { Method = UncertaintyMethod.Mcmc };
    private static readonly UncertaintySettings Thorough = Mcmc with { EffectiveSamples = 15_000 };

    [Theory]
    [InlineData(179.5, 30, 0.3, 1, 5)] // across the wrap
    [InlineData(40, 55, 0.15, 1, 25)] // a curved ridge
    [InlineData(70, 87, 0.8, 1, 90)] // both ends of the inclination
    [InlineData(70, 20, 0, 1, 90)] // noise alone
    [InlineData(120, 40, 0.32, 0.3, 6)] // pressed against the bound
    [InlineData(10, 1, 0.8, 1.5, 1.5)] // a hill in each branch of sin δ
    public void The_widths_are_those_of_a_quadrature(
        double direction, double inclination, double trel, double maxTrel, double directionReach)
    {
        SyntheticSection section = Pixel(new PixelFiber(direction, inclination, trel));
        IReadOnlyDictionary<string, float[]> maps = Estimate(section, Thorough, new AnalysisSettings { MaxTrel = maxTrel });

        AssertWidths(new PlainPosterior(section, maps["direction"][0], maxTrel).WidthsByQuadrature(directionReach), maps, 0.06);
    }

    [Theory]
    [InlineData(25, 0.7)]
    [InlineData(-60, 0.5)]
    public void The_widths_are_those_of_the_plain_ensemble_sampler(double inclination, double trel)
    {
        SyntheticSection section = Pixel(new PixelFiber(100, inclination, trel));
        IReadOnlyDictionary<string, float[]> maps = Estimate(section, Thorough);
        var plain = new PlainPosterior(section, maps["direction"][0], 1);

        AssertWidths(plain.WidthsByStretchMoves(maps["inclination"][0], maps["trel"][0], new Random(1)), maps, 0.06);
    }

    [Theory]
    [InlineData(0.95, 0.015)]
    [InlineData(0.6, 0.035)]
    public void The_intervals_hold_fibers_from_the_prior_as_often_as_the_level_says(double level, double tolerance)
    {
        // χ² counts the error of a view's mean in each image, which widens the intervals by 1 / 2N; so N is large here.
        var random = new Random(2);
        SyntheticSection section = SyntheticSection.Of(
            SyntheticSection.LayoutOf(20, 100, rotations: 36),
            _ => PixelFiber.Draw(random) with { Trel = random.NextDouble(), Transmittance = 13_000 },
            random);
        IReadOnlyDictionary<string, float[]> maps = Estimate(section, Mcmc with { Level = level });

        double Share(Quantity quantity, Func<PixelFiber, double, double> truth) => section.Fibers.Index().Average(pixel =>
            truth(pixel.Item, Math.Round((maps["direction"][pixel.Index] - pixel.Item.Direction) / 180)) is var value
            && value >= maps[quantity.Low][pixel.Index] && value <= maps[quantity.High][pixel.Index] ? 1 : 0);
        Assert.Equal(level, Share(Quantity.Direction, (fiber, turns) => fiber.Direction + 180 * turns), tolerance);
        Assert.Equal(
            level, Share(Quantity.Inclination, (fiber, turns) => turns == 0 ? fiber.Inclination : -fiber.Inclination), tolerance);
        Assert.Equal(level, Share(Quantity.Trel, (fiber, _) => fiber.Trel), tolerance);
        Assert.All(maps["effective_samples"], size => Assert.True(size >= 1000));
        Assert.Contains(maps["effective_samples"], size => size > 2048);
    }

    [Fact]
    public void The_intervals_of_the_angles_open_as_the_signal_vanishes()
    {
        double[] trels = [0.3, 0.03, 0.003, 0];
        IReadOnlyDictionary<string, float[]> maps =
            Estimate(SyntheticSection.Of(SyntheticSection.LayoutOf(1, 4), pixel => new PixelFiber(0, 10, trels[pixel])), Mcmc);

        Assert.Equal(maps["direction_ci"][..3].Order(), maps["direction_ci"][..3]);
        Assert.InRange(maps["direction_ci"][0], 1, 3);
        Assert.InRange(maps["direction_ci"][3], 165, 180);
        Assert.InRange(maps["inclination_ci"][3], 165, 180);
    }

    [Fact]
    public void One_view_gives_the_direction_the_error_of_a_sinusoids_phase_and_nothing_else()
    {
        const double Retardation = 0.15, Mean = 8000, Rotations = 18, Gain = 3;
        var fiber = new PixelFiber(0.2, 0, Math.Asin(Retardation) * 2 / Math.PI, 2 * Mean);
        IReadOnlyDictionary<string, float[]> maps =
            Estimate(SyntheticSection.Of(SyntheticSection.LayoutOf(1, 1, tilt: 0, (int)Rotations), _ => fiber), Thorough);

        double deviation = Math.Sqrt(2 * Gain * (1 + 1 / Rotations) / (Rotations * Mean)) / (2 * Retardation);
        Assert.Equal(1, maps["direction_ci"][0] / double.RadiansToDegrees(2 * 1.96 * deviation), 0.03);
        Assert.Equal(["direction_ci"], maps.Keys.Where(name => name.EndsWith("_ci", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_pixel_does_not_depend_on_its_neighbours_its_band_the_threads_or_the_width_of_the_lanes()
    {
        SyntheticSection section = SyntheticSection.Drawn(SyntheticSection.LayoutOf(4, 21), seed: 3, isNoisy: true);
        float[] whole = Widths<WideLanes>(section, new IndexRange(0, 4), threads: 2);
        Assert.Equal(whole[21..63], Widths<PortableLanes>(section, IndexRange.OfCount(1, 2), threads: 1)[21..63]);

        for (int at = 0; at < section.Images.Length; at += 2)
            (section.Images[at], whole[at % whole.Length]) = (float.NaN, float.NaN);
        Assert.Equal(whole, Widths<WideLanes>(section, new IndexRange(0, 4), threads: 1));
    }

    [Fact]
    public void Equal_pixels_have_streams_of_their_own_which_follow_the_seed()
    {
        SyntheticSection section = SyntheticSection.Of(SyntheticSection.LayoutOf(1, 16), _ => new PixelFiber(20, 30, 0.5));
        Assert.Equal(32, Estimate(section, Mcmc)["trel_ci"].Union(Estimate(section, Mcmc with { Seed = 1 })["trel_ci"]).Count());
    }

    [Fact]
    public void A_chosen_pixels_samples_are_those_behind_its_map()
    {
        SyntheticSection section = SyntheticSection.Drawn(SyntheticSection.LayoutOf(3, 7), seed: 4, isNoisy: true);
        IReadOnlyDictionary<string, float[]> maps = Estimate(section, Mcmc);
        PixelSamples pixel = Prepare(section).SamplesAt(5, 2, RunContext.Default)!;
        foreach ((Quantity quantity, float[] samples, _, CredibleInterval interval) in pixel.Marginals)
        {
            Assert.Equal(maps[quantity.Width][2 * 7 + 5], interval.Width);
            Assert.Equal(0.95, samples.Average(sample => sample >= interval.Low && sample <= interval.High ? 1 : 0), 0.003);
        }
    }

    private static SyntheticSection Pixel(PixelFiber fiber) =>
        SyntheticSection.Of(SyntheticSection.LayoutOf(1, 1), _ => fiber, new Random(5));

    private static IReadOnlyDictionary<string, float[]> Estimate(
        SyntheticSection section, UncertaintySettings settings, AnalysisSettings? analysis = null) =>
        UncertaintyEstimator.Estimate(section.Layout, section.Images, settings, analysis).Maps;

    private static void AssertWidths(double[] expected, IReadOnlyDictionary<string, float[]> maps, double tolerance) =>
        Assert.All(
            Quantity.All.Zip(expected), pair => Assert.Equal(pair.Second, maps[pair.First.Width][0], tolerance * pair.Second));

    private static SectionUncertainty Prepare(SyntheticSection section) => new(section.Analysis(), Mcmc);

    private static float[] Widths<T>(SyntheticSection section, IndexRange rows, int threads) where T : unmanaged, ILanes<T>
    {
        float[] widths = new float[section.Fibers.Length];
        Prepare(section).Run<T>(rows, new RunContext { Threads = threads },
            band => band.Values("inclination_ci").CopyTo(widths.AsSpan((int)band.FirstPixel)));
        return widths;
    }
}
