using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Tests.Analysis;

public class TiltFitTests
{
    private static readonly MeasurementLayout Usual = SyntheticSection.LayoutOf(10, 37);

    [Theory]
    [InlineData(true, new double[] { 0, 0, 5.5, 0, 5.5, 90, 5.5, 180, 5.5, 270 }, 1)]
    [InlineData(false, new double[] { 0, 0, 5.5, 0, 5.5, 90, 5.5, 180, 5.5, 270 }, 1)]
    [InlineData(true, new double[] { 8, 10, 4, 130, 12, 250 }, 1)]
    [InlineData(false, new double[] { 0, 0, 5.5, 0, 5.5, 90, 5.5, 180, 5.5, 270 }, 2)]
    public void Without_noise_every_fiber_comes_back_with_its_sign(bool isWide, double[] views, double maxTrel)
    {
        var random = new Random(1);
        MeasurementLayout layout = Usual with { Views = [.. views.Chunk(2).Select(view => new View(view[0], view[1]))] };
        SyntheticSection section = SyntheticSection.Of(layout, pixel => PixelFiber.Draw(random) switch
        {
            var fiber when pixel < 3 => fiber with { Direction = 0, Inclination = 45 * pixel },
            var fiber => fiber with { Trel = fiber.Trel * maxTrel },
        });
        Band maps = Analyzed.Whole(section.AsSection(), isWide, new AnalysisSettings { MaxTrel = maxTrel });
        foreach ((int pixel, PixelFiber truth) in section.Fibers.Index())
        {
            PixelFiber found = maps.FiberAt(pixel);
            Assert.InRange(found.Axis.AngleTo(truth.Axis), 0, 0.02);
            Assert.InRange(found.Direction, 0, float.BitDecrement(180));
            Assert.Equal(truth.Trel, found.Trel, 1e-3);
        }
    }

    [Theory]
    [InlineData(true, 70, 0.9)]
    [InlineData(false, 0, 0.03)]
    [InlineData(true, 0, 1.3)]
    public void No_plain_search_finds_a_lower_chi_square_for_steep_weak_or_thick_tissue(
        bool isWide, double leastInclination, double mostTrel)
    {
        var random = new Random(2);
        PixelFiber Draw(int pixel) => new(
            180 * random.NextDouble(), double.Lerp(leastInclination, 90, random.NextDouble()) * (pixel % 2 * 2 - 1),
            mostTrel * random.NextDouble());

        SyntheticSection section = SyntheticSection.Of(SyntheticSection.LayoutOf(1, 12, rotations: 6), Draw, random);
        Band maps = Analyzed.Whole(section.AsSection(), isWide);
        for (int pixel = 0; pixel < section.Fibers.Length; pixel++)
        {
            double reported = maps[MapName.ChiSquare][pixel];
            Assert.Equal(section.ChiSquare(pixel, maps.FiberAt(pixel)), reported, 1e-3);
            Assert.InRange(reported, 0, PlainSearch(section, pixel) + 0.01);
        }
    }

    [Fact]
    public void Tissue_thicker_than_the_bound_is_flagged()
    {
        SyntheticSection section =
            SyntheticSection.Of(Usual, pixel => new PixelFiber(pixel % 180, 50, pixel % 2 == 0 ? 0.45 : 0.6));
        IReadOnlyDictionary<string, float[]> maps =
            Analyzer.Analyze(Usual, section.Images, new AnalysisSettings { MaxTrel = 0.5 }).Maps;
        Assert.All(maps[MapName.TrelAtBound], (flag, pixel) => Assert.Equal(pixel % 2, flag));
        Assert.All(maps[MapName.Trel], (trel, pixel) => Assert.Equal(pixel % 2 == 0 ? 0.45 : 0.5, trel, 1e-4));
    }

    [Fact]
    public void Empty_glass_has_no_axis_and_a_faulty_pixel_no_value_at_all()
    {
        SyntheticSection section = SyntheticSection.Of(Usual, pixel => new PixelFiber(20, 20, pixel == 0 ? 0 : 0.5));
        for (int image = 1; image <= Usual.ImageCount; image++)
            section.Images[image * section.Fibers.Length - 1] = float.NaN;
        IReadOnlyDictionary<string, float[]> maps = Analyzer.Analyze(Usual, section.Images).Maps;
        string[] fitted = [MapName.Direction, MapName.Inclination, MapName.Trel, MapName.ChiSquare];
        Assert.Equal([float.NaN, float.NaN, 0, 0], fitted.Select(name => maps[name][0]));
        Assert.All(maps.Where(map => map.Key != MapName.TissueMask),
            map => Assert.True(float.IsNaN(map.Value[^1]) && float.IsFinite(map.Value[^2])));
        Assert.Equal([1f, 0], maps[MapName.TissueMask][^2..]);
    }

    [Fact]
    public void A_pixels_bits_depend_neither_on_its_band_nor_on_the_width_of_the_lanes()
    {
        Section section = SyntheticSection.Drawn(Usual, seed: 3, isNoisy: true).AsSection();
        var analysis = new SectionAnalysis(section, new AnalysisSettings { FourierOrder = 4 }, RunContext.Default);
        Band whole = Analyzed.Whole(section, isWide: true, analysis.Settings), band = analysis.CreateBand(3);
        foreach (IndexRange rows in Usual.Grid.AllRows.Bands(3))
        {
            analysis.Analyze<PortableLanes>(rows, band);
            foreach (string name in analysis.Maps)
                Assert.Equal(whole.Values(name).Slice((int)band.FirstPixel, band.Pixels), band.Values(name));
        }
    }

    [Fact]
    public void The_expansion_has_the_slope_and_curvature_of_the_misfit()
    {
        const float Step = 2e-3f;
        SyntheticSection section = SyntheticSection.Drawn(Usual, seed: 4, isNoisy: true);
        var fit = new TiltFit(Usual, gain: 3, maxTrel: 1);
        var forms = new ViewForm<PortableLanes>[Usual.Views.Count];
        fit.Reduction.Reduce<PortableLanes>(section.Images, section.Fibers.Length, 0, forms);
        LaneVector<PortableLanes> fiber = new(0.5f, -0.3f, 0.6f), toward = new(0.48f, 0.6f, -0.64f);
        fit.Model.Expand<PortableLanes>(forms, fiber, isExact: true, out Expansion<PortableLanes> here);
        fit.Model.Expand<PortableLanes>(forms, fiber.Plus(Step, toward), isExact: true, out Expansion<PortableLanes> ahead);
        fit.Model.Expand<PortableLanes>(forms, fiber.Plus(-Step, toward), isExact: true, out Expansion<PortableLanes> behind);

        static void AssertNear(PortableLanes difference, PortableLanes derivative) =>
            Assert.All(Enumerable.Range(0, PortableLanes.Count),
                lane => Assert.Equal(difference[lane] / (2 * Step), derivative[lane], 5.0));

        Assert.Equal(fit.Model.Misfit<PortableLanes>(forms, fiber)[0], here.Misfit[0], 0.05);
        AssertNear((ahead.Misfit - behind.Misfit) * 0.5f, here.Gradient.Dot(toward));
        AssertNear(ahead.Gradient.X - behind.Gradient.X, here.HessianX.Dot(toward));
        AssertNear(ahead.Gradient.Y - behind.Gradient.Y, here.HessianY.Dot(toward));
        AssertNear(ahead.Gradient.Z - behind.Gradient.Z, here.HessianZ.Dot(toward));
    }

    /// <summary>A compass search from the best points of a grid over all axes and thicknesses.</summary>
    private static double PlainSearch(SyntheticSection section, int pixel)
    {
        double Descend(PixelFiber fiber)
        {
            double least = section.ChiSquare(pixel, fiber);
            for ((double step, int tries) = (8, 0); step > 0.02 && tries < 100; tries++)
            {
                PixelFiber[] around =
                [
                    .. new[] { step, -step }.SelectMany(move => new[]
                    {
                        fiber with { Direction = fiber.Direction + move }, fiber with { Inclination = fiber.Inclination + move },
                        fiber with { Trel = Math.Min(1, fiber.Trel * Math.Exp(move / 20)) },
                    }),
                ];
                (double next, PixelFiber best) =
                    around.Select(trial => (section.ChiSquare(pixel, trial), trial)).MinBy(trial => trial.Item1);
                (least, fiber, step) = next < least ? (next, best, step) : (least, fiber, step / 2);
            }
            return least;
        }

        IEnumerable<PixelFiber> grid =
            from direction in Enumerable.Range(0, 8)
            from inclination in new[] { -85, -70, -45, -15, 15, 45, 70, 85 }
            from trel in new[] { 0.02, 0.1, 0.4, 0.9 }
            select new PixelFiber(22.5 * direction, inclination, trel);
        PixelFiber truth = section.Fibers[pixel] with { Trel = Math.Min(1, section.Fibers[pixel].Trel) };
        return grid.OrderBy(fiber => section.ChiSquare(pixel, fiber)).Take(3).Append(truth).Min(Descend);
    }
}
