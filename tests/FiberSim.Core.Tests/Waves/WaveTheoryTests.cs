using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Maxwell;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;
using FiberSim.Core.Waves;
using MathNet.Numerics;
using Xunit.Abstractions;
using static FiberSim.Core.Tests.Waves.WaveResult;

namespace FiberSim.Core.Tests.Waves;

public sealed class WaveTheoryTests(ITestOutputHelper log)
{
    private static readonly WaveSettings AlongY = Periodic with { Polarization = Polarization.Linear, PolarizationAngle = 90 };

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void A_slab_delays_and_absorbs_as_Airys_sum_says(double tilt)
    {
        const double Thickness = 3, Absorption = 60;
        var slab = new TissueSettings
        {
            Box = Sections.Between(0, 0, 0, 0.7, 0.3, Thickness),
            VoxelSize = 0.1,
            Layers = [new Layer(1, 0, Absorption, LayerAxis.None)],
        };
        WaveResult result = Of(Sections.Straight(0, 0, 50), Planar with { Tissue = slab, Views = [new View(tilt, 0)] }, AlongY);

        Complex expected = Optics.Slab(new Complex(1.47, Absorption / 2000 / Optics.Vacuum), Thickness, tilt).Transmitted;
        log.WriteLine($"{(result.Field[1, 0, 0] - expected).Magnitude}");
        // What remains is the echo between the faces.
        Assert.InRange((result.Field[1, 0, 0] - expected).Magnitude, 0, 0.006);
        Assert.Equal(1 - Math.Pow(result.Field[1, 0, 0].Magnitude, 2), result.Findings.Absorbed, 1e-4);
    }

    [Fact]
    public void A_thin_grating_has_the_orders_of_Raman_and_Nath()
    {
        const int Period = 128;
        const double Voxel = 0.125, Swing = 0.1, Thickness = 1;
        var grating = new LabelVolume(new VoxelGrid(default, Voxel, Period, 1, (int)(Thickness / Voxel)), Period,
            (column, _, _) => 1 + column);
        double[] indices = [.. Enumerable.Range(0, Period).Select(column => 1.37 + Swing * double.SinPi(2.0 * column / Period))];
        ScatteringPattern pattern =
            new WaveResult(new VolumeTissue(grating, new TissueSettings()), Planar, Periodic with { LayerIndices = indices })
                .Findings.Pattern!;

        int zero = pattern.DirectionsX.ToList().IndexOf(0);
        for (int order = -3; order <= 3; order++)
        {
            Assert.Equal(order * 0.525 / (Period * Voxel) / 1.37, pattern.DirectionsX[zero + order], 1e-12);
            Assert.Equal(Math.Pow(SpecialFunctions.BesselJ(order, Optics.Vacuum * Swing * Thickness), 2),
                pattern.Power.Span[zero + order], 1e-4);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    public void One_cylinder_scatters_as_the_series_says(double polarization)
    {
        const double Radius = 0.8, Voxel = 0.1, Width = 40, Height = 4;
        var sheet = new TissueSettings
        {
            Box = Sections.Between(-Width / 2, 0, -Height / 2, Width / 2, Voxel, Height / 2),
            VoxelSize = Voxel,
            Layers = [new Layer(1, 0, 0, LayerAxis.None)],
        };
        WaveResult result = Of(Sections.Straight(90, 0, Radius), Planar with { Tissue = sheet },
            AlongY with { PolarizationAngle = polarization });

        bool isAlong = polarization == 90;
        double worst = Enumerable.Range(170, 60).Max(column => (result.Field[isAlong ? 1 : 0, 0, column]
            - Optics.BehindCylinder(1.47, Radius, (column + 0.5) * Voxel - Width / 2, Height / 2, isAlong)).Magnitude);
        log.WriteLine($"field {worst}");
        Assert.InRange(worst, 0, 0.06);
        ScatteringPattern pattern = result.Findings.Pattern!;
        foreach ((int order, double sine) in pattern.DirectionsX.Index().Where(wave => Math.Abs(wave.Item) is > 0 and < 0.15))
            Assert.Equal(1, pattern.Power.Span[order] / Optics.ScatteredByCylinder(1.47, Radius, sine, Width, isAlong), 0.06);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public void The_images_are_those_of_fdtd_with_their_fourth_order(double tilt)
    {
        var settings = new MaxwellSettings { Box = Samples.Sheet(2.4, 1.2, 0.025), Steps = 1200, Aperture = 0.6 };
        settings = settings with { Incidence = new View(tilt, 0) };
        MaxwellResult maxwell = MaxwellSolver.Solve(Samples.RodAlongY(0.5), settings, Samples.OneThread);
        var sheet = new TissueSettings { Box = settings.Box, VoxelSize = 0.025, Layers = [new Layer(1, 0, 0, LayerAxis.None)] };
        WaveResult wave = Of(
            Samples.RodAlongY(0.5), Planar with { Tissue = sheet, Views = [settings.Incidence], Rotations = settings.Rotations },
            Periodic with { Aperture = 0.6, Focus = 0.6125 });

        double error =
            Math.Sqrt(wave.Images.Zip(maxwell.Images.ToArray(), (a, b) => Math.Pow(a - b, 2)).Average()) / wave.Images.Average();
        float[] images = wave.Images, expected = maxwell.Coefficients.Span.Slice(3 * 96, 96).ToArray();
        double[] fourth = [.. Enumerable.Range(0, 96)
            .Select(pixel => Enumerable.Range(0, 18).Sum(i => images[96 * i + pixel] * double.CosPi(i / 4.5)))];
        double likeness = MathNet.Numerics.Statistics.Correlation.Pearson(fourth, expected.Select(a4 => (double)a4));
        log.WriteLine($"images {error}, fourth order {likeness}, {fourth.Max() / 9} for {expected.Max()}");
        Assert.InRange(error, 0, 0.05);
        Assert.InRange(likeness, 0.8, 1);
    }

    [Theory]
    [InlineData(Instrument.LargeArea, LayerAxis.Parallel)]
    [InlineData(Instrument.Microscope, LayerAxis.Radial)]
    public void Without_a_contrast_of_index_each_view_has_the_retardation_and_direction_of_Jones(
        Instrument instrument, LayerAxis axis)
    {
        var tissue = new TissueSettings
        {
            Box = Sections.Between(-2, -2, -3, 2, 2, 3),
            VoxelSize = 0.125,
            Layers = [new Layer(0.6, 0, 0, LayerAxis.None), new Layer(1, axis == LayerAxis.Radial ? 0.005 : -0.005, 20, axis)],
        };
        SimulationSettings settings =
            Planar with { Tissue = tissue, Instrument = instrument, PixelSize = 4, Blur = 0, Views = [default, new(12, 70)] };
        FiberModel fiber = Sections.Straight(35, 25, 1.6);
        float[] waves = Of(fiber, settings, new WaveSettings { Index = 1.37, Aperture = 0.4 }).Images;
        float[] rays = Polarimeter.Simulate(fiber, settings with { Calculus = Calculus.Jones }).Images.ToArray();

        static Complex Sinusoid(float[] images) =>
            Enumerable.Range(0, 3).Aggregate(
                Complex.Zero, (sum, i) => sum + images[i] * Complex.FromPolarCoordinates(2, 2 * Math.PI * i / 3)) / images.Sum();
        foreach ((float[] found, float[] expected) in waves.Chunk(3).Zip(rays.Chunk(3)))
        {
            Complex ratio = Sinusoid(found) / Sinusoid(expected);
            log.WriteLine($"{ratio.Magnitude} {ratio.Phase * 90 / Math.PI} {found.Sum() / expected.Sum()}");
            Assert.Equal(1, ratio.Magnitude, 0.02);
            Assert.Equal(0, ratio.Phase * 90 / Math.PI, 0.5);
            Assert.Equal(1, found.Sum() / expected.Sum(), 0.01);
        }
    }

    [Theory]
    [InlineData(true, 0.6, 1.0)]
    [InlineData(false, -0.01, 0.01)]
    public void Thin_rods_have_most_of_the_form_birefringence_of_Maxwell_Garnetts_mixture(bool isOn, double least, double most)
    {
        const double Radius = 0.1, Pitch = 0.25, Fill = Math.PI * Radius * Radius / (Pitch * Pitch);
        const double Rod = 1.47 * 1.47, Around = 1.37 * 1.37, Swing = Fill * (Rod - Around) / (Rod + Around);
        var cell = new TissueSettings
        {
            Box = Box.Around(default, Pitch / 2),
            VoxelSize = 0.125,
            Layers = [new Layer(1, 0, 0, LayerAxis.None)],
        };
        WaveSettings wave = Periodic with { WithFormBirefringence = isOn };
        Complex[,,] field = Of(Sections.Straight(90, 0, Radius), Planar with { Tissue = cell }, wave).Field;

        double found = (Complex.ImaginaryOne * field[1, 0, 0] / field[0, 0, 0]).Phase / (Optics.Vacuum * Pitch);
        double expected = Math.Sqrt(double.Lerp(Around, Rod, Fill)) - Math.Sqrt(Around * (1 + Swing) / (1 - Swing));
        Assert.InRange(found / expected, least, most);
    }

    [Fact]
    public void A_fiber_scatters_across_its_course_and_the_truth_names_each_population()
    {
        static FiberPoint[] Fiber(double direction, double z, double radius)
        {
            Vec3 half = 20 * new AxisAngles(direction, 0).ToVector(), middle = new(0, 0, z);
            return [new(middle - half, radius), new(middle + half, radius)];
        }

        var model = new FiberModel([new Bundle([Fiber(32, -1, 0.8), Fiber(118, 1, 0.6)])]);
        var tissue = new TissueSettings { Box = Sections.Between(-3, -3, -2, 3, 3, 2), VoxelSize = 0.125 };
        WaveResult result =
            Of(model, new SimulationSettings { Instrument = Instrument.Sli, Tissue = tissue, PixelSize = 6, Blur = 0 }, new());

        float[] profile = result.Images;
        int[] peaks = [.. Enumerable.Range(0, 24).Where(i => profile[i] > Math.Max(profile[(i + 1) % 24], profile[(i + 23) % 24]))
            .OrderByDescending(i => profile[i]).Take(4).Order()];
        Assert.Equal([30, 120, 210, 300], peaks.Select(i => 15 * i));
        Assert.Equal(32, result.Directions[0], 0.1);
        Assert.Equal(118, result.Directions[1], 0.1);
        Assert.Equal(float.NaN, result.Directions[2]);
    }

    [Fact]
    public void Scattered_light_comes_from_its_azimuth()
    {
        var tissue = new TissueSettings { Box = Sections.Between(0, 0, 0, 0.25, 0.25, 0.25), VoxelSize = 0.125 };
        WaveResult result = Of(Sections.Straight(0, 0, 50),
            new SimulationSettings { Instrument = Instrument.Sli, Tissue = tissue, Rotations = [30] }, Periodic);

        Assert.Equal(-double.CosPi(1.0 / 6) * Math.Sqrt(0.5) / 1.37,
            result.Findings.Pattern!.DirectionsX.MinBy(x => Math.Abs(x + 0.45)), 1e-9);
        Assert.Equal(-0.5 * Math.Sqrt(0.5) / 1.37, result.Findings.Pattern!.DirectionsY.MinBy(y => Math.Abs(y + 0.26)), 1e-9);
        Assert.All(result.Images, counts => Assert.Equal(0, counts));
    }
}
