using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using MathNet.Numerics.LinearAlgebra;

namespace FiberSim.Core.Tests.Orientation;

public class CoefficientTests
{
    private static readonly OdfSettings OneBlock = new() { Block = new(1000, 1000, 1) };

    [Theory]
    [InlineData(0)]
    [InlineData(8)]
    [InlineData(16)]
    public void The_analytic_method_sums_the_textbook_harmonics_on_any_lanes(int degree)
    {
        var random = new Random(degree);
        AxisAngles[] special = [new(0, 90), new(0, -90), new(200, 30), new(-10, 0)];
        var axes = Axes.Of(1, 5, 7, (_, row, column) => row == 0 && column < 4 ? special[column] : Axes.Drawn(random));
        double[] expected =
            axes.Angles.Select(axis => Axes.Textbook(degree, axis)).Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]);

        // At a pole, a harmonic's slope in z magnifies single precision's rounding by l (l + 1) / 2.
        double tolerance = 5e-7 * (16 + degree * degree);
        foreach (float[] found in OnBothLanes(axes, OneBlock with { Degree = degree }))
            Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, tolerance));
    }

    [Fact]
    public void The_histogram_method_equals_a_least_squares_fit_to_the_whole_design_matrix()
    {
        const int Longitudes = 19, Latitudes = 8, Degree = 6;
        const double Height = 90 / (Latitudes - 0.5);
        var random = new Random(2);
        var axes = Axes.Of(1, 20, 20, (_, _, _) => Axes.Drawn(random));
        var design = Matrix<double>.Build.Dense(Longitudes * Latitudes, SphericalHarmonics.CountOf(Degree));
        var densities = Vector<double>.Build.Dense(Longitudes * Latitudes);
        for (int bin = 0; bin < densities.Count; bin++)
        {
            (int ring, int step) = Math.DivRem(bin, Longitudes);
            int count = axes.Angles.Count(axis => Math.Round(Math.Abs(axis.Inclination) / Height) == ring
                && Math.Round((axis.Direction + (axis.Inclination < 0 ? 180 : 0)) * Longitudes / 360) % Longitudes == step);
            double below = double.SinPi(Math.Max(0, ring - 0.5) * Height / 180);
            double above = double.SinPi((ring + 0.5) * Height / 180);
            double area = 4 * Math.PI / Longitudes * (above - below);
            double[] harmonics = Axes.Textbook(Degree, new(step * 360.0 / Longitudes, ring * Height));
            design.SetRow(bin, Math.Sqrt(area) * Vector<double>.Build.Dense(harmonics));
            densities[bin] = Math.Sqrt(area) * count / area;
        }
        Vector<double> expected = design.QR().Solve(densities);

        var settings = OneBlock with { Degree = Degree, Method = OdfMethod.Histogram, Bins = new(Longitudes, Latitudes) };
        foreach (float[] found in OnBothLanes(axes, settings))
            Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 2e-4));
    }

    [Theory]
    [InlineData(OdfMethod.Analytic)]
    [InlineData(OdfMethod.Histogram)]
    public void Evenly_spread_axes_give_a_sphere_whose_integral_is_their_number(OdfMethod method)
    {
        const int Side = 300;
        var axes = Axes.Of(1, Side, Side, (_, row, column) =>
            new AxisAngles(
                (row * Side + column) * 137.50776405 % 360, 180 * double.AsinPi((row * Side + column + 0.5) / (Side * Side))));
        OdfLevel level = axes.Levels(OneBlock with { Method = method })[0];

        Assert.Equal(1, level.Coefficients[0] * Math.Sqrt(4 * Math.PI) / (Side * Side), 1e-3);
        Assert.All(level.Coefficients[1..], coefficient => Assert.Equal(0, coefficient / level.Coefficients[0], 1e-3));
        Assert.Empty(Axes.PeaksOf(level));
    }

    [Fact]
    public void An_inclination_without_a_sign_counts_half_upwards_and_half_downwards()
    {
        var both = Axes.Of(1, 1, 2, (_, _, column) => new AxisAngles(70, column == 0 ? 40 : -40));
        var unsigned = Axes.Of(1, 1, 2, (_, _, _) => new AxisAngles(70, 40));
        OdfLevel found = Odf.Collect(unsigned.Source<PortableLanes>(OneBlock, isSigned: false), OneBlock, RunContext.Default)[0];

        Assert.All(both.Levels(OneBlock)[0].Coefficients.Zip(found.Coefficients), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-5));
    }

    private static IEnumerable<float[]> OnBothLanes(Axes axes, OdfSettings settings) =>
        new[] { axes.Source<WideLanes>(settings), axes.Source<PortableLanes>(settings) }
            .Select(source => Odf.Collect(source, settings, RunContext.Default)[0].Coefficients);
}
