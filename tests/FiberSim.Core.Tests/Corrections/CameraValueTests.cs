using FiberSim.Core.Analysis;
using FiberSim.Core.Corrections;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Analysis;

namespace FiberSim.Core.Tests.Corrections;

/// <summary>Single values of a camera: those that are lost, those of a mosaic, and those between pixels.</summary>
public class CameraValueTests
{
    private const int Pixels = 70 * 90;

    private static readonly PixelGrid Grid = new(70, 90, 1);
    private static readonly ProjectiveMap Map = new([0.93, 0.03, 6.3, -0.04, 1.05, -4.2, 1e-4, -2e-4, 1]);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_bad_value_costs_that_value_and_a_bad_view_that_view(bool isWide)
    {
        var section = SyntheticSection.Drawn(SyntheticSection.LayoutOf(3, 7), seed: 1);
        void Spoil(int pixel, float value, params IEnumerable<int> images) =>
            images.ToList().ForEach(image => section.Images[image * 21 + pixel] = value);

        Spoil(0, 9000, 2, 11, 12, 44);
        Spoil(1, 0, 0, 3, 5, 7);
        Spoil(20, float.NaN, Enumerable.Range(18, 18));
        Spoil(4, 9000, 0, 1, 2, 3, 4);
        Spoil(5, 0, Enumerable.Range(9, 27));
        var summary = new AnalysisSummary(MapName.Signals);
        Band maps = Analyzed.Whole(section.AsSection() with { Saturation = 9000 }, isWide, summary: summary);

        Assert.Equal(new Rejections(0, 0, Saturated: 1, Zero: 1) { SaturatedValues = 4, DeadValues = 22 }, summary.Rejections);
        Assert.All(section.Fibers, (fiber, pixel) => Assert.Equal(pixel is 4 or 5 ? double.NaN : 0,
            fiber.Axis.AngleTo(new AxisAngles(maps[MapName.Direction][pixel], maps[MapName.Inclination][pixel])), 0.05));
    }

    [Fact]
    public void The_weights_of_a_view_with_gaps_are_the_inverse_of_its_scatter()
    {
        const int Pixels = 4000;
        MeasurementLayout layout = SyntheticSection.LayoutOf(1, Pixels, tilt: 0);
        var section = SyntheticSection.Of(layout, _ => new PixelFiber(20, 0, 0.1), new Random(1));
        section.Images.AsSpan(Pixels, 3 * Pixels).Clear();
        Band band = Analyzed.Whole(section.AsSection(), isWide: false);

        var reduction = new SignalReduction(new HarmonicBasis(layout.Rotations, 2), gain: 3);
        var forms = new ViewForm<PortableLanes>[1];
        (float a, float b) = ((float)section.Fibers[0].Signal(default, 45), (float)section.Fibers[0].Signal(default, 0));
        double sum = 0;
        for (int pixel = 0; pixel < Pixels; pixel += PortableLanes.Count)
        {
            reduction.Reduce<PortableLanes>(band, 0, pixel, forms);
            sum += PortableLanes.Sum(forms[0].Misfit(a, b));
        }
        // χ² of two coefficients, less the mean's share of 1 in 10 that the variance of the signal allows for.
        Assert.Equal(2 * 0.9, sum / Pixels, 0.1);
    }

    [Theory]
    [InlineData(4095, 1, true, 4095f)]
    [InlineData(4095, 16, false, 65520f)]
    [InlineData(3500, 1, true, 3500f)]
    [InlineData(9999, 16, true, 65520f)]
    [InlineData(9999, 1, true, null)]
    [InlineData(9999, 1, false, null)]
    public void The_clipping_level_is_found_where_there_is_one(float clip, int shift, bool isNoisy, float? expected)
    {
        double light = clip < 9999 ? 5500 : 4000;
        var section = SyntheticSection.Of(SyntheticSection.LayoutOf(20, 50, tilt: 0),
            pixel => new PixelFiber(pixel % 50 * 3, 0, pixel < 100 ? 0 : 0.4, light), isNoisy ? new Random(1) : null);
        section = section with { Images = Array.ConvertAll(section.Images, value => shift * Math.Min(MathF.Round(value), clip)) };
        Assert.Equal(expected, ClippingLevel.Find(section.AsSection() with { Saturation = 65535 }, RunContext.Default));
    }

    [Fact]
    public void A_mosaic_gives_four_rotations_of_half_the_size_and_must_be_even()
    {
        double[] angles = [90, 45, 135, 0];
        PixelFiber FiberAt(int row, int column) => new(10 + 30 * (column / 2) + row / 2, 0, 0.4);
        Section Sensor(int columns) =>
            Section.InMemory(new MeasurementLayout(new PixelGrid(6, columns, 3.45), View.Standard(0), [0]),
            Enumerable.Range(0, 6 * columns).Select(at => Math.DivRem(at, columns)).Select(at =>
                (float)(2000 * (1 + FiberAt(at.Quotient, at.Remainder)
                    .Signal(default, angles[at.Quotient % 2 * 2 + at.Remainder % 2])))).ToArray());

        Section section = MosaicImages.Apply(Sensor(10), angles);
        Assert.Equal(new PixelGrid(3, 5, 6.9), section.Grid);
        Assert.All(Analyzed.Whole(section, isWide: false).Values(MapName.Direction).ToArray(),
            (direction, pixel) => Assert.Equal(FiberAt(pixel / 5 * 2, pixel % 5 * 2).Direction, direction, 1e-3));

        // The first cell's centre lies between the sensor's first two rows and columns.
        var frame = new SectionFrame(new Vec3(0, 2, 0), new Vec3(0, 0, 9), new Vec3(-2, 0, 0), new Vec3(5, 5, 5)) { RowAxis = 2 };
        MeasurementLayout placed = Sensor(10).Images!.Layout with { Grid = Sensor(10).Grid with { Frame = frame } };
        Assert.Equal(frame with { I = new Vec3(0, 4, 0), K = new Vec3(-4, 0, 0), Origin = new Vec3(4, 6, 5) },
            MosaicImages.Apply(Section.InMemory(placed, new float[60]), angles).Grid.Frame);
        Assert.Contains("even size", Assert.Throws<InputException>(() => MosaicImages.Apply(Sensor(9), angles)).Message);
    }

    [Fact]
    public void Resampling_follows_the_map_in_any_bands()
    {
        static double Smooth(double column, double row) => Math.Sin(0.3 * column + 0.1 * row) + Math.Cos(0.25 * row);
        float[] source = [.. Enumerable.Range(0, Pixels).Select(at => (float)Smooth(at % Grid.Columns, at / Grid.Columns))];
        var images = new ImagesInMemory(new MeasurementLayout(Grid, View.Standard(0), [0]), source);
        var view = new WarpedView(Map, Grid, 1, images.ReadBand, blockRows: 3);
        float[] whole = new float[Pixels], rows = new float[Pixels];
        view.Read(Grid.AllRows, whole);
        for (int row = Grid.Rows - 1; row >= 0; row--)
            view.Read(IndexRange.OfCount(row, 1), rows.AsSpan(row * Grid.Columns));

        Assert.Equal(whole, rows);
        Assert.True(float.IsNaN(whole[0]));
        Assert.All(Inner(), at => Assert.Equal(Smooth(at.U, at.V), whole[at.Pixel], 2e-4));
    }

    [Fact]
    public void The_weights_of_a_resampled_view_hold_for_its_noise_and_at_a_sharp_border()
    {
        static PixelFiber FiberAt(double column, double row) => new(0, 0, column + 0.3 * row < 50.05 ? 0.1 : 0.4);
        MeasurementLayout layout = SyntheticSection.LayoutOf(Grid.Rows, Grid.Columns, tilt: 0);
        var section = SyntheticSection.Of(layout, pixel => FiberAt(pixel % Grid.Columns, pixel / Grid.Columns), new Random(1));
        var basis = new HarmonicBasis(layout.Rotations, 2);
        var view = new WarpedView(Map, Grid, 9, section.AsSection().Images!.ReadBand, 4, new ResampledNoise(basis, gain: 3));
        float[] images = new float[9 * Pixels], weights = new float[Pixels];
        view.Read(Grid.AllRows, images);
        view.ReadWeights(Grid.AllRows, weights);

        double Term(int pixel, int term) =>
            Enumerable.Range(0, 9).Sum(i => images[i * Pixels + pixel] * basis.Weights[9 * term + i]);
        ILookup<bool, double> squares = Inner().ToLookup(at => Math.Abs(at.U + 0.3 * at.V - 50) < 1, at => weights[at.Pixel]
            * Math.Pow(Term(at.Pixel, 2) / Term(at.Pixel, 0) - FiberAt(at.U, at.V).Signal(default, 45),
                2) / (3 * 2 / 9.0 / 2000));
        Assert.Equal(0, weights[0]);
        Assert.Equal(1, squares[false].Average(), 0.15);
        Assert.InRange(squares[true].Average(), 0.3, 2);
    }

    private static IEnumerable<(int Pixel, double U, double V)> Inner() => Enumerable.Range(0, Pixels)
        .Select(pixel => (pixel, place: Map.Apply(pixel % Grid.Columns, pixel / Grid.Columns)))
        .Where(at => at.place is ( > 3 and < 86, > 3 and < 66)).Select(at => (at.pixel, at.place.U, at.place.V));
}
