using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Polarimetry;

/// <summary>Small versions of the simulations in Menzel et al. 2015. samples/jones-paper has the full ones.</summary>
public class JonesPaperTests
{
    private static readonly double[] Inclinations = [0, 20, 40, 60, 80];

    [Theory]
    [InlineData(1.5, 12, 0.5)]
    [InlineData(0.5, 6, 0.5)]
    [InlineData(0.1, 1.3, 0.05)]
    [InlineData(0.06, 0.8, 0.05)]
    public void The_retardance_across_a_sheath_is_that_of_Bear_and_Schmitt(double voxel, double papersPercent, double rounding)
    {
        SimulationSettings settings = Planar(MyelinModel.Microscopic, Sections.Between(0, 0, -9, voxel, 5, 9), voxel);
        SimulatedMeasurement measurement = Polarimeter.Simulate(
            Sections.Straight(0, 0, 7.5), settings with { Calculus = Calculus.Mueller, WithMuellerMatrices = true });

        int rows = measurement.Layout.Grid.Rows;
        double meanError = Enumerable.Range(0, rows).Average(row =>
        {
            double distance = (rows - row - 0.5) * voxel;
            double exact = 4 * Math.PI / 0.525 * distance * 0.001875 * (Math.Acos(distance / 7.5) - Math.Acos(distance / 5));
            return Math.Abs(Math.Asin(measurement.MuellerMatrices.Span[11 * rows + row]) / exact - 1);
        });
        Assert.Equal(papersPercent, 100 * meanError, rounding);
    }

    [Theory]
    [InlineData(MyelinModel.Macroscopic, 0, 2, 1e-3)]
    [InlineData(MyelinModel.Microscopic, 0, 16, 0.05)]
    [InlineData(MyelinModel.Microscopic, 5, 16, 0.05)]
    public void The_corrected_retardation_curve_meets_the_theory(MyelinModel model, int rows, double pixel, double tolerance)
    {
        double[] retardances =
            [.. Inclinations.Select(inclination => Retardance(model, rows, pixel, inclination, isCorrected: true))];

        foreach ((double inclination, double retardance) in Inclinations.Zip(retardances))
        {
            Assert.Equal(double.SinPi(Math.Pow(double.CosPi(inclination / 180), 2) / 2),
                double.SinPi(retardance / retardances.Max() / 2), tolerance);
        }
    }

    [Fact]
    public void The_microscopic_curve_is_inverted_where_pixels_resolve_the_sheath()
    {
        double[] retardances =
            [.. Inclinations.Select(inclination => Retardance(MyelinModel.Microscopic, 0, 0.5, inclination, isCorrected: false))];

        Assert.Equal(retardances.Order(), retardances);
    }

    /// <summary>The first contrast was measured on the instrument; the second is FiberSim's own, from validation.md.</summary>
    [Theory]
    [InlineData(5.66, 0.201)]
    [InlineData(6.35, 0.131)]
    public void The_large_area_polarimeter_blurs_three_bars_to_their_contrast(double pairsInMillimetre, double contrast)
    {
        double period = 1000 / pairsInMillimetre;
        FiberModel bars = Models.Of(
            new[] { -period, 0, period }.Select(x => Models.Line(new Vec3(x, -400, 0), new Vec3(x, 400, 0), period / 4)));
        var tissue = new TissueSettings
        {
            Box = Sections.Between(-608, -32, -0.5, 608, 32, 0.5),
            VoxelSize = 1,
            Layers = [new Layer(1, 0, 0, LayerAxis.None)],
            BackgroundAbsorption = 2e4,
        };
        float[] line = Polarimeter.Simulate(bars, new SimulationSettings
        {
            Tissue = tissue,
            PixelSize = 64,
            Views = View.Standard(0),
            Rotations = [0]
        }).Images.ToArray();

        double Mean(int sign) => Enumerable.Range(1, line.Length - 2)
            .Where(i => sign * (line[i] - line[i - 1]) > 1 && sign * (line[i] - line[i + 1]) > 1).Average(i => line[i]);
        Assert.Equal(contrast, (Mean(1) - Mean(-1)) / (Mean(1) + Mean(-1)), 0.003);
    }

    private static SimulationSettings Planar(MyelinModel model, Box box, double voxel) => new()
    {
        Tissue = new TissueSettings
        {
            Box = box,
            VoxelSize = voxel,
            Myelin = new MyelinSettings { Model = model, GRatio = 2.0 / 3, Absorption = 0 }
        },
        Views = View.Standard(0),
        Rotations = [45],
    };

    /// <summary>
    /// |δ| of the pixel over the central fiber of a hexagonal bundle, which has so many rows to each side of it.
    /// </summary>
    private static double Retardance(MyelinModel model, int rows, double pixel, double inclination, bool isCorrected)
    {
        Vec3 half = 200 * new AxisAngles(0, inclination).ToVector();
        Vec3 above = 8 * Math.Sqrt(3) * new AxisAngles(0, inclination + 90).ToVector();
        IEnumerable<int> places = Enumerable.Range(-rows, 2 * rows + 1);
        FiberModel bundle = Models.Of(places.SelectMany(i => places.Select(j => i * above + 16 * (j + i % 2 / 2.0) * Vec3.UnitY))
            .Select(center => Models.Line(center - half, center + half, 7.5)));
        SimulationSettings settings =
            Planar(model, Sections.Between(-pixel / 2, -pixel / 2, -35, pixel / 2, pixel / 2, 35), Math.Min(pixel / 4, 0.5));
        SimulatedMeasurement measurement = Polarimeter.Simulate(bundle, settings with { PixelSize = pixel });

        double retardance = Math.Abs(Math.Asin(measurement[0, 0, 0, 0] / 6500 - 1));
        return isCorrected ? retardance * 70 / measurement.Truth.Span[0].MyelinThickness : retardance;
    }
}
