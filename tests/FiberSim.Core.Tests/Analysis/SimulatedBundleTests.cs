using FiberSim.Core.Analysis;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Analysis;

/// <summary>The table of simulated bundles in validation.md.</summary>
public class SimulatedBundleTests
{
    [Theory]
    [InlineData(-70)]
    [InlineData(-30)]
    [InlineData(0)]
    [InlineData(45)]
    [InlineData(80)]
    public void Axes_along_the_fibers_give_the_inclination_back(double inclination) =>
        Assert.Equal(inclination, MeanInclination(inclination, new Layer(1, -0.002, 0, LayerAxis.Parallel)), 0.1);

    [Theory]
    [InlineData(-70, -72.9)]
    [InlineData(-30, -30.4)]
    [InlineData(0, 0)]
    [InlineData(45, 45.3)]
    [InlineData(80, 88.4)]
    public void Steep_sheaths_with_radial_axes_read_too_steep(double inclination, double reading) => Assert.Equal(reading,
        MeanInclination(inclination, new Layer(0.75, 0, 0, LayerAxis.None), new Layer(1, 0.004, 10, LayerAxis.Radial)), 0.3);

    private static double MeanInclination(double inclination, params Layer[] layers)
    {
        const double Direction = 120, Spacing = 2.2;
        Vec3 half = 80 * new AxisAngles(Direction, inclination).ToVector();
        Vec3 aside = Spacing * new AxisAngles(Direction + 90, 0).ToVector();
        Vec3 above = Spacing * Math.Sqrt(0.75) * new AxisAngles(Direction, inclination + 90).ToVector();
        IEnumerable<int> places = Enumerable.Range(-35, 71);
        FiberModel bundle = Models.Of(places.SelectMany(i => places.Select(j => i * above + (j + i % 2 / 2.0) * aside))
            .Select(centre => Models.Line(centre - half, centre + half, 1)));

        SimulatedMeasurement measurement = Polarimeter.Simulate(bundle, new SimulationSettings
        {
            Tissue = new TissueSettings { Box = Sections.Between(-8, -8, -30, 8, 8, 30), VoxelSize = 0.2, Layers = layers },
            PixelSize = 8,
            WithTruth = false,
        });
        return Analyzer.Analyze(measurement.Layout, measurement.Images).Maps[MapName.Inclination].Average();
    }
}
