using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Tests.Analysis;

public class FourierTests
{
    private static readonly MeasurementLayout Planar = SyntheticSection.LayoutOf(3, 23, tilt: 0, rotations: 18);

    [Theory]
    [InlineData(true, new double[] { 0, 60, 120 })]
    [InlineData(false, new double[] { 5, -15, -35, -55, -75, -95, -115, -135, -155 })]
    [InlineData(true, new double[] { 0, 13, 50, 61, 140, 290 })]
    [InlineData(false, new double[] { 0, 45, 90, 135, 180, 225, 270, 315 })]
    public void The_sinusoid_of_a_known_fiber_comes_back_at_any_rotations(bool isWide, double[] rotations)
    {
        SyntheticSection section = SyntheticSection.Drawn(Planar with { Rotations = rotations }, seed: 1);
        Band maps = Analyzed.Whole(section.AsSection(), isWide);
        foreach ((int pixel, PixelFiber fiber) in section.Fibers.Index())
        {
            double retardation = Math.Sin(Math.PI / 2 * fiber.Trel * Math.Pow(double.CosPi(fiber.Inclination / 180), 2));
            Assert.Equal(fiber.Transmittance, maps[MapName.Transmittance][pixel], 2e-3);
            Assert.Equal(retardation, maps[MapName.Retardation][pixel], 1e-6);
            Assert.InRange(maps[MapName.Direction][pixel], 0, float.BitDecrement(180));
            Assert.Equal(0, Math.IEEERemainder(maps[MapName.Direction][pixel] - fiber.Direction, 180), 1e-4 / retardation);
        }
    }

    [Theory]
    [InlineData(true, 4, 3 / 1.4142135623730951)]
    [InlineData(false, 6, 0)]
    [InlineData(true, 18, 0)]
    public void The_residual_is_what_higher_orders_hold(bool isWide, int order, double residual)
    {
        static float Series(double rho) =>
            (float)(100 + 20 * double.CosPi(rho / 90) - 10 * double.SinPi(rho / 90)
                + 7 * double.SinPi(rho / 45) + 3 * double.CosPi(rho / 30));

        MeasurementLayout layout = Planar with { Grid = new PixelGrid(1, 1, 1) };
        var section = new SyntheticSection(layout, [], [.. layout.Rotations.Select(Series)]);
        Band maps = Analyzed.Whole(section.AsSection(), isWide, new AnalysisSettings { FourierOrder = order });
        (string, double)[] terms = [("a0", 100), ("a2", 20), ("b2", -10), ("a4", 0), ("b4", 7), ("residual", residual)];
        foreach ((string name, double value) in terms)
            Assert.Equal(value, maps[$"fourier/{name}"][0], 1e-4);
    }

    [Theory]
    [InlineData(new double[] { 0, 90, 180 }, 2)]
    [InlineData(new double[] { 0, 60, 120 }, 4)]
    [InlineData(new double[] { 0, 36, 72, 108, 144 }, 3)]
    public void An_order_that_the_rotations_do_not_determine_is_refused(double[] rotations, int order)
    {
        SyntheticSection section = SyntheticSection.Drawn(Planar with { Rotations = rotations }, seed: 1);
        Assert.Throws<InputException>(
            () => Analyzer.Analyze(section.Layout, section.Images, new AnalysisSettings { FourierOrder = order }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Faulty_pixels_become_NaN_and_are_counted_but_extinction_is_no_fault(bool isWide)
    {
        SyntheticSection synthetic = SyntheticSection.Of(Planar, pixel => new PixelFiber(45, 0, pixel == 7 ? 1 : 0.3));
        int pixels = synthetic.Fibers.Length;
        for (int first = 0; first < 10 * pixels; first += pixels)
        {
            (synthetic.Images[first + 1], synthetic.Images[first + 2], synthetic.Images[first + pixels - 1]) =
                (float.NaN, 4095, 0);
        }
        Section section = synthetic.AsSection() with
        {
            Saturation = 4095,
            Maps = new Dictionary<string, MapReader>
            {
                [MapName.Mask] = Analyzed.Map(Planar.Grid, pixel => pixel is 20 or 21 ? 0 : 255),
            },
        };
        var summary = new AnalysisSummary(MapName.Signals);
        Band maps = Analyzed.Whole(section, isWide, summary: summary);

        Assert.Equal(0, synthetic.Images[7]);
        Assert.Equal(new Rejections(Masked: 2, NotANumber: 1, Saturated: 1, Zero: 1), summary.Rejections);
        Assert.Equal(pixels - 5, summary.Count(MapName.Retardation));
        foreach (string name in MapName.Signals.Append(MapName.Inclination))
            Assert.Equal([1, 2, 20, 21, pixels - 1], Enumerable.Range(0, pixels).Where(pixel => float.IsNaN(maps[name][pixel])));
    }

    [Fact]
    public void Flat_and_dark_images_undo_uneven_light_and_the_cameras_offset()
    {
        SyntheticSection clean = SyntheticSection.Drawn(Planar, seed: 2);
        int pixels = clean.Fibers.Length;
        double Light(int at) => 0.6 + 0.01 * (at % pixels) + 0.1 * Math.Sin(at / pixels);
        double Offset(int at) => 100 + at % pixels;
        MapReader Images(Func<int, double> valueAt) =>
            new ImagesInMemory(
                Planar, Enumerable.Range(0, clean.Images.Length).Select(at => (float)valueAt(at)).ToArray()).ReadBand;

        SyntheticSection raw =
            clean with { Images = [.. clean.Images.Select((value, at) => (float)(value * Light(at) + Offset(at)))] };
        raw.Images[5] = 9000;
        Section section = CalibratedImages.Apply(raw.AsSection() with { Saturation = 9000 },
            new CalibrationImages(1, 18, Images(at => 3000 * Light(at) + Offset(at))),
            new CalibrationImages(1, 1, Analyzed.Map(Planar.Grid, Offset)), null);
        float[] corrected = new float[clean.Images.Length];
        section.Images!.ReadBand(Planar.Grid.AllRows, corrected);

        double meanLight = Enumerable.Range(0, corrected.Length).Average(Light);
        Assert.All(corrected, (value, at) =>
            Assert.Equal(at == 5 ? double.PositiveInfinity : clean.Images[at] * meanLight, value, 0.01));
    }
}
