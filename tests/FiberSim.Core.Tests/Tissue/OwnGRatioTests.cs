using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Tissue;

public class OwnGRatioTests
{
    private static readonly double[] GRatios = [0.5, 0.8, double.NaN, 1];

    /// <summary>Along x, with the radius 5, at y = 0, 12, 24 and 36.</summary>
    private static readonly Bundle Four =
        new([.. GRatios.Select((_, i) => Models.Line(new(-20, 12 * i, 0), new(20, 12 * i, 0), 5))])
        {
            GRatios = GRatios,
        };

    [Fact]
    public void Each_fiber_retards_as_Bear_and_Schmitt_say_for_its_own_g_ratio()
    {
        const double Voxel = 0.02;
        var tissue = new TissueSettings
        {
            Box = Sections.Between(0, 0, -6, Voxel, 42, 6),
            VoxelSize = Voxel,
            Myelin = new() { Model = MyelinModel.Microscopic, GRatio = 0.6, Absorption = 0 },
        };
        SimulatedMeasurement measured = Polarimeter.Simulate(new FiberModel([Four]),
            new() { Tissue = tissue, Views = [default], Calculus = Calculus.Mueller, WithMuellerMatrices = true });

        int rows = measured.Layout.Grid.Rows;
        foreach ((int fiber, double ratio) in new[] { 0.5, 0.8, 0.6, 1 }.Index())
        {
            for (int step = 10; step < 120; step += 10)
            {
                double distance = (step + 0.5) * Voxel;
                double exact = 4 * Math.PI / 0.525 * distance * 0.001875
                    * (Math.Acos(distance / 5) - Math.Acos(distance / (5 * ratio)));
                Assert.Equal(exact, Math.Asin(measured.MuellerMatrices.Span[12 * rows - 1 - 600 * fiber - step]), 0.015 * exact);
            }
        }
    }

    [Fact]
    public void The_Maxwell_sample_is_that_of_one_bundle_with_layers_for_each_fiber()
    {
        var settings = new MaxwellSettings { Box = Sections.Between(0, -6, -1, 1, 42, 1), CellSize = 0.25 };
        var layered = new FiberModel([.. new[] { 0.5, 0.8, 0.7, 1 }.Select((ratio, i) => new Bundle([Four.Fibers[i]])
        {
            Layers = [new(ratio, 0, 0, LayerAxis.None), new(1, 0, 0, LayerAxis.None)],
        })]);
        Assert.Equal(
            Sections.Permittivities(layered, settings with { LayerIndices = [1.35, 1.47] }),
            Sections.Permittivities(new FiberModel([Four]), settings));
    }
}
