using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Polarimetry;

public class RayKernelTests
{
    private static readonly SimulationSettings Oblique = new()
    {
        Tissue =
            new TissueSettings { Box = Sections.Between(-6, -5, -5, 6.2, 5, 5), VoxelSize = 0.125, BackgroundAbsorption = 4 },
        Views = [.. View.Standard(5.5), new View(12, 37), new View(50, 200)],
        Rotations = [0, 25, 100.5],
    };

    [Theory]
    [InlineData(true, 0.02, 2)]
    [InlineData(false, 0.02, 2)]
    [InlineData(true, 0.9, 2)]
    [InlineData(false, 0.9, 2)]
    [InlineData(true, 0.004, 8)]
    [InlineData(false, 0.004, 8)]
    public void The_kernel_equals_a_plain_product_of_Jones_matrices(bool isWide, double birefringence, int bundles)
    {
        FiberModel model = Sections.Tangle(bundles, bundles, 24 / bundles, new Vec3(6, 5, 4), birefringence);
        SimulatedMeasurement measurement = Simulate(model, Oblique, isWide);

        foreach ((int view, int row, int column) in SomeRays(measurement, 70))
        {
            var plain = new PlainOptics(model, Oblique, Oblique.Views[view], row, column);
            foreach ((int index, double rotation) in Oblique.Rotations.Index())
                Assert.Equal(plain.JonesIntensity(rotation) / 6500, measurement[view, index, row, column] / 6500, 2e-5);
        }
    }

    [Theory]
    [InlineData(Instrument.LargeArea, true)]
    [InlineData(Instrument.Microscope, false)]
    public void Imperfect_filters_and_depolarising_layers_equal_a_plain_product_of_Mueller_matrices(
        Instrument instrument, bool isWide)
    {
        FiberModel model = Sections.Tangle(5, 2, 12, new Vec3(6, 5, 4), 0.03);
        SimulationSettings settings = Oblique with
        {
            Tissue = Oblique.Tissue with { Depolarization = [50, 0, 200] },
            Calculus = Calculus.Mueller,
            Instrument = instrument,
            PolarizerLeak = 0.04,
            RetarderPhase = 81,
            WithMuellerMatrices = true,
        };
        SimulatedMeasurement measurement = Simulate(model, settings, isWide);

        PixelGrid grid = measurement.Layout.Grid;
        foreach ((int view, int row, int column) in SomeRays(measurement, 60))
        {
            var plain = new PlainOptics(model, settings, settings.Views[view], row, column);
            var matrix = plain.MuellerMatrix();
            for (int i = 0; i < 16; i++)
            {
                Assert.Equal(matrix[i / 4, i % 4],
                    measurement.MuellerMatrices.Span[((view * 16 + i) * grid.Rows + row) * grid.Columns + column], 1e-5);
            }
            foreach ((int index, double rotation) in settings.Rotations.Index())
                Assert.Equal(plain.MuellerIntensity(matrix, rotation) / 6500, measurement[view, index, row, column] / 6500, 1e-5);
        }
    }

    /// <summary>Both calculi share the kernel, so only the two plain products can vouch for each other, and for it.</summary>
    [Fact]
    public void With_ideal_parts_the_Mueller_calculus_equals_a_plain_product_of_Jones_matrices()
    {
        FiberModel model = Sections.Tangle(7, 2, 12, new Vec3(6, 5, 4), 0.02);
        SimulationSettings settings = Oblique with { Calculus = Calculus.Mueller, WithMuellerMatrices = true };
        SimulatedMeasurement measurement = Simulate(model, settings, isWide: true);

        foreach ((int view, int row, int column) in SomeRays(measurement, 35))
        {
            var plain = new PlainOptics(model, settings, settings.Views[view], row, column);
            var matrix = plain.MuellerMatrix();
            foreach ((int index, double rotation) in settings.Rotations.Index())
            {
                double jones = plain.JonesIntensity(rotation) / 6500;
                Assert.Equal(jones, plain.MuellerIntensity(matrix, rotation) / 6500, 1e-12);
                Assert.Equal(jones, measurement[view, index, row, column] / 6500, 1e-5);
            }
        }
    }

    [Fact]
    public void Portable_lanes_give_the_bits_of_wide_ones()
    {
        FiberModel model = Sections.Tangle(7, 2, 12, new Vec3(6, 5, 4), 0.02);
        Assert.Equal(Simulate(model, Oblique, isWide: true).Images.Span, Simulate(model, Oblique, isWide: false).Images.Span);
    }

    [Theory]
    [InlineData(30, 0, Instrument.LargeArea)]
    [InlineData(115, 40, Instrument.Microscope)]
    [InlineData(170, -65, Instrument.LargeArea)]
    public void A_section_within_one_fiber_gives_its_sinusoid_in_every_view_and_its_angles_as_the_truth(
        double direction, double inclination, Instrument instrument)
    {
        var settings = new SimulationSettings
        {
            Tissue = new TissueSettings
            {
                Box = Sections.Between(-2, -2, -30, 2, 2, 30),
                VoxelSize = 0.5,
                Myelin = new() { GRatio = 0 }
            },
            PixelSize = 4,
            Instrument = instrument,
        };
        SimulatedMeasurement measurement = Polarimeter.Simulate(Sections.Straight(direction, inclination, 200), settings);

        foreach ((int index, View view) in settings.Views.Index())
        {
            AxisAngles seen = AxisAngles.Of(view.Rotate(new AxisAngles(direction, inclination).ToVector()));
            double path = 60 / double.CosPi(view.Tilt / 180), transmittance = 13000 * Math.Exp(-5 * path / 1000);
            double retardance = 2 * Math.PI / 0.525 * 0.001875 * path * Math.Pow(double.CosPi(seen.Inclination / 180), 2);
            foreach ((int step, double rotation) in settings.Rotations.Index())
            {
                Assert.Equal(transmittance / 2 * (1 + double.SinPi((rotation - seen.Direction) / 90) * Math.Sin(retardance)),
                    measurement[index, step, 0, 0], 0.05);
            }
        }
        GroundTruth truth = Assert.Single(measurement.Truth.ToArray());
        Assert.Equal([direction, inclination, 60], [truth.Direction, truth.Inclination, truth.MyelinThickness], (a, b) =>
            Math.Abs(a - b) < 1e-3);
        Assert.InRange(truth.Dispersion, 0, 0.1);
    }

    [Fact]
    public void Radial_axes_of_positive_birefringence_read_as_the_fibers_direction()
    {
        var settings = new SimulationSettings
        {
            Tissue = new TissueSettings
            {
                Box = Box.Around(default, 4),
                VoxelSize = 0.1,
                Myelin = new() { Model = MyelinModel.Microscopic }
            },
            PixelSize = 8,
            Views = View.Standard(0),
        };
        float[] images = Polarimeter.Simulate(Sections.Straight(20, 0, 3), settings).Images.ToArray();

        double Moment(Func<double, double> wave) => images.Select((image, step) => image * wave(step * 10 / 90.0)).Sum();
        Assert.Equal(20, 90 * double.Atan2Pi(-Moment(double.CosPi), Moment(double.SinPi)), 0.05);
    }

    private static SimulatedMeasurement Simulate(FiberModel model, SimulationSettings settings, bool isWide)
    {
        VoxelGrid grid = VoxelGrid.Over(settings.Tissue.Box!.Value, settings.Tissue.VoxelSize!.Value);
        var tissue = new FiberTissue(model, grid, new LabelTable(model, settings.Tissue, sharesLabels: true)) { IsWide = isWide };
        return Polarimeter.Simulate(new Simulation(grid, settings) { IsWide = isWide }, tissue, RunContext.Default);
    }

    private static IEnumerable<(int View, int Row, int Column)> SomeRays(SimulatedMeasurement measurement, int count)
    {
        (var random, MeasurementLayout layout) = (new Random(1), measurement.Layout);
        return Enumerable.Range(0, count)
            .Select(i => (i % layout.Views.Count, random.Next(layout.Grid.Rows), random.Next(layout.Grid.Columns)));
    }
}
