using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;
using FiberSim.Core.Waves;
using Xunit.Abstractions;
using static FiberSim.Core.Tests.Waves.WaveResult;

namespace FiberSim.Core.Tests.Waves;

public sealed class WaveSimulationTests(ITestOutputHelper log)
{
    private static readonly FiberModel Tangle = Sections.Tangle(1, 2, 40, new Vec3(12, 10, 1));

    private static readonly SimulationSettings Thin = Planar with
    {
        Tissue = new TissueSettings { Box = Sections.Between(-6, -4.5, -1.25, 6.3, 4.5, 1.25), VoxelSize = 0.125 },
        PixelSize = 1.33,
    };

    [Theory]
    [InlineData(Instrument.LargeArea, WaveSides.Open)]
    [InlineData(Instrument.Sli, WaveSides.Periodic)]
    public void Threads_parts_and_lanes_change_no_bit(Instrument instrument, WaveSides sides)
    {
        SimulationSettings settings =
            Thin with { Instrument = instrument, Views = [new View(instrument == Instrument.Sli ? 0 : 8, 30)] };
        var wave = new WaveSettings { Sides = sides, TileSize = 10 };
        FiberTissue tissue = Sections.Of(Tangle, settings.Tissue);
        WaveResult whole = new(tissue, settings, wave, isWide: true);
        WaveResult split = new(tissue, settings, wave, 3, isWide: false, parts: 2);

        Assert.Equal(whole.Images, split.Images);
        Assert.Equal(whole.Measurement.Truth.ToArray(), split.Measurement.Truth.ToArray());
        Assert.Equal(whole.Field, split.Field);
    }

    [Fact]
    public void Tiles_agree_with_one_wide_tile_and_the_truth_with_that_of_rays()
    {
        WaveResult whole = Of(Tangle, Thin, new()), tiled = Of(Tangle, Thin, new WaveSettings { TileSize = 6 });

        double error = Math.Sqrt(whole.Images.Zip(tiled.Images, (a, b) => Math.Pow(a - b, 2)).Average()) / whole.Images.Average();
        log.WriteLine($"{error}");
        Assert.Equal((1, 12), (whole.Tiles, tiled.Tiles));
        Assert.InRange(error, 0, 0.005);
        Assert.Equal(whole.Findings.Transmitted, tiled.Findings.Transmitted, 0.002);
        GroundTruth[] rays = Polarimeter.Simulate(Tangle, Thin with { Calculus = Calculus.Jones }).Truth.ToArray();
        Assert.All(rays.Zip(tiled.Measurement.Truth.ToArray()), pair =>
        {
            Assert.Equal(pair.First.MyelinThickness, pair.Second.MyelinThickness, 1e-4);
            Assert.Equal(pair.First.Dispersion, pair.Second.Dispersion, 1e-2);
        });
    }

    [Fact]
    public void A_fibers_own_g_ratio_counts_as_the_presets_does()
    {
        var tissue = new TissueSettings { Box = Sections.Between(-2, -1, -1, 2, 1, 1), VoxelSize = 0.125 };
        FiberModel plain = Sections.Straight(70, 10, 0.9), own = new([plain.Bundles[0] with { GRatios = [0.5] }]);

        Assert.Equal(
            Of(plain, Planar with { Tissue = tissue with { Myelin = new MyelinSettings { GRatio = 0.5 } } }, Periodic).Images,
            Of(own, Planar with { Tissue = tissue }, Periodic).Images);
    }

    [Fact]
    public void A_periodic_box_is_blurred_with_its_own_copies()
    {
        var tissue = new TissueSettings { Box = Sections.Between(-2, -1, -1, 2, 1, 1), VoxelSize = 0.125 };
        WaveResult sharp = Of(Tangle, Planar with { Tissue = tissue }, Periodic);
        WaveResult blurred = Of(Tangle, Planar with { Tissue = tissue, PixelSize = 2, Blur = 2 }, Periodic);

        Assert.All(blurred.Images[..2], counts => Assert.Equal(sharp.Mean(0), counts, 1.0));
    }

    [Theory]
    [InlineData(Calculus.Jones, 12, 0)]
    [InlineData(Calculus.Mueller, 0, 100)]
    [InlineData(Calculus.Wave, 12, 100)]
    public void A_lamp_gives_the_mean_over_its_normal_angles_and_wavelengths(
        Calculus calculus, double divergence, double bandwidth)
    {
        const double Birefringence = -0.05, Thickness = 2, Inclination = 50;
        var plate = new TissueSettings
        {
            Box = Sections.Between(0, 0, 0, 0.25, 0.25, Thickness),
            VoxelSize = 0.125,
            Layers = [new Layer(1, Birefringence, 0, LayerAxis.Parallel)],
        };
        SimulationSettings settings = Planar with { Tissue = plate, Calculus = calculus, Rotations = [45, 135] };
        settings = settings with { Divergence = divergence, Bandwidth = bandwidth };
        FiberModel fiber = Sections.Straight(0, Inclination, 50);
        float[] images = calculus == Calculus.Wave
            ? Of(fiber, settings, Periodic with { Index = 1.37, Aperture = 1.3 }).Images
            : Polarimeter.Simulate(fiber, settings).Images.ToArray();

        double Signal(double x, double y, double color)
        {
            var view = new View(divergence * double.Hypot(x, y), 180 * double.Atan2Pi(y, x));
            Vec3 axis = view.Rotate(new AxisAngles(0, Inclination).ToVector());
            double square = axis.X * axis.X + axis.Y * axis.Y, wavelength = 0.525 + color * bandwidth / 2354.82;
            double retardance = -2 * Math.PI * Birefringence * Thickness * square / view.Ray.Z / wavelength;
            return Math.Sin(retardance) * (axis.X * axis.X - axis.Y * axis.Y) / square;
        }

        double[] steps = [.. Enumerable.Range(-8, 17).Select(step => step / 2.0)];
        double Mean(Func<double, double> of) =>
            steps.Sum(t => of(t) * Math.Exp(-t * t / 2)) / steps.Sum(t => Math.Exp(-t * t / 2));
        double expected = Mean(x => Mean(y => Mean(color => Signal(x, y, color))));
        double found = (images[0] - images[^1]) / (images[0] + images[^1]);
        log.WriteLine($"{found} for {expected}, and {Signal(0, 0, 0)} without the spread");
        Assert.Equal(expected, found, 0.25 * Math.Abs(expected - Signal(0, 0, 0)));
    }

    [Fact]
    public void Every_lamp_has_exactly_its_variances()
    {
        for (int samples = 6; samples <= 256; samples += 2)
        {
            Beam[] beams = Lamp.BeamsOf([default], Planar with { Divergence = 2, Bandwidth = 23.5482, LampSamples = samples });
            Assert.Equal(4, beams.Average(beam => Math.Pow(beam.Offset.Tilt * double.CosPi(beam.Offset.Azimuth / 180), 2)), 1e-9);
            Assert.Equal(8, beams.Average(beam => Math.Pow(beam.Offset.Tilt, 2)), 1e-9);
            Assert.Equal(100, beams.Average(beam => Math.Pow(beam.Wavelength - 525, 2)), 1e-3);
            Assert.All(beams, beam => Assert.InRange(beam.Wavelength, 490, 560));
        }
    }
}
