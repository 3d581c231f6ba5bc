using CsCheck;
using FiberSim.Core.Analysis;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Invariance;

public class MeasurementInvarianceTests
{
    private const int Side = 8, Pixels = Side * Side;

    private static readonly SimulationSettings Centred = new()
    {
        Tissue = new TissueSettings { Box = Box.Around(default, 4), VoxelSize = 0.25 },
        Rotations = MeasurementLayout.EvenRotations(6),
        PixelSize = 1,
    };

    private static Gen<Instrument> Polarimeters => Gen.Enum<Instrument>().Where(instrument => instrument != Instrument.Sli);

    [Fact]
    public void The_images_follow_a_model_that_is_moved_together_with_the_instrument() =>
        Gen.Select(Cases.Tangles, Motion.OfGrids, Polarimeters, Gen.Double[0, 30], Gen.Double[0, 360]).Hold(24, drawn =>
        {
            (FiberModel model, Motion motion, Instrument instrument, double tilt, double azimuth) = drawn;
            SimulationSettings settings =
                Centred with { Instrument = instrument, Views = [new View(tilt, azimuth)], Rotations = [0, 25, 100] };
            float[] before = Images(model, settings), after = Images(motion.Apply(model), Following(motion, settings) with
            {
                Views = [new View(tilt, motion.Azimuth(azimuth))],
                Rotations = [.. settings.Rotations.Select(motion.FilterRotation)],
            });

            AssertSameImages(before, [.. before.Select((_, at) => after[at - at % Pixels + motion.Pixel(at % Pixels, Side)])]);
        });

    [Fact]
    public void The_maps_and_the_truth_follow_a_model_that_is_moved_under_a_fixed_instrument() =>
        Gen.Select(Cases.Tangles, Motion.OfGrids).Hold(16, drawn =>
        {
            (FiberModel model, Motion motion) = drawn;
            SimulatedMeasurement before = Polarimeter.Simulate(model, Centred);
            SimulatedMeasurement after = Polarimeter.Simulate(motion.Apply(model), Following(motion, Centred));
            IReadOnlyDictionary<string, float[]> maps = Maps(before), movedMaps = Maps(after);

            // The axis of a weak or an evenly mixed pixel hangs on rounding.
            int[] clear = [.. Enumerable.Range(0, Pixels)
                .Where(pixel => maps[MapName.Retardation][pixel] > 0.01 && before.Truth.Span[pixel].Dispersion < 40)];
            Assert.NotEmpty(clear);
            foreach ((int pixel, int moved) in clear.Select(pixel => (pixel, motion.Pixel(pixel, Side))))
            {
                Assert.Equal(1, movedMaps[MapName.Transmittance][moved] / maps[MapName.Transmittance][pixel], 1e-5);
                Assert.Equal(maps[MapName.Retardation][pixel], movedMaps[MapName.Retardation][moved], 1e-4);
                Assert.Equal(maps[MapName.Trel][pixel], movedMaps[MapName.Trel][moved], 1e-2);
                Assert.InRange(motion.Apply(AxisAt(maps, pixel)).AngleTo(AxisAt(movedMaps, moved)), 0, 0.2);
                Assert.InRange(motion.Apply(TruthAt(before, pixel)).AngleTo(TruthAt(after, moved)), 0, 0.05);
            }
        });

    /// <summary>Where two segments meet, the later one wins a tie, so these fibers have one segment each.</summary>
    [Fact]
    public void The_order_of_bundles_fibers_and_points_does_not_show() => Cases.Tangles.Hold(10, tangle =>
    {
        var model = new FiberModel([.. tangle.Bundles.Select(bundle =>
            bundle with { Fibers = [.. bundle.Fibers.Select(fiber => new[] { fiber[0], fiber[^1] })] })]);

        AssertSameImages(Images(model, Centred), Images(model.Reordered(), Centred));
    });

    [Fact]
    public void Only_lengths_over_the_wavelength_count() => Gen.Select(Cases.Tangles, Gen.Double[0.5, 2]).Hold(10, drawn =>
    {
        (FiberModel model, double factor) = drawn;
        var scaled = new FiberModel([.. model.Map(point => new FiberPoint(factor * point.Position, factor * point.Radius)).Bundles
            .Select(bundle => bundle with
            {
                Layers = [.. bundle.Layers.Select(layer => layer with { Absorption = layer.Absorption / factor })],
            })]);

        AssertSameImages(Images(model, Centred), Images(scaled, Centred with
        {
            Tissue = new TissueSettings { Box = Box.Around(default, 4 * factor), VoxelSize = 0.25 * factor },
            PixelSize = factor,
            Wavelength = Centred.Wavelength * factor,
        }));
    });

    [Fact]
    public void The_tilt_fit_follows_any_turn_of_the_instrument_and_ignores_the_lamp() =>
        Gen.Select(Gen.Int[0, 1_000_000], Motion.Any, Gen.Double[0.1, 10]).Hold(20, drawn =>
        {
            (int seed, Motion motion, double lamp) = drawn;
            MeasurementLayout layout = SyntheticSection.LayoutOf(2, 8);
            float[] images = SyntheticSection.Drawn(layout, seed, isNoisy: true).Images;
            IReadOnlyDictionary<string, float[]> maps = Analyzer.Analyze(layout, images).Maps;
            IReadOnlyDictionary<string, float[]> moved = Analyzer.Analyze(layout with
            {
                Views = [.. layout.Views.Select(view => view with { Azimuth = motion.Azimuth(view.Azimuth) })],
                Rotations = [.. layout.Rotations.Select(motion.FilterRotation)],
            }, Array.ConvertAll(images, value => (float)(lamp * value))).Maps;

            for (int pixel = 0; pixel < layout.Grid.Count; pixel++)
            {
                Assert.Equal(maps[MapName.ChiSquare][pixel], moved[MapName.ChiSquare][pixel] / lamp, 0.02);
                Assert.InRange(motion.Apply(AxisAt(maps, pixel)).AngleTo(AxisAt(moved, pixel)), 0, 0.5);
            }
        });

    private static SimulationSettings Following(Motion motion, SimulationSettings settings) =>
        settings with { Tissue = settings.Tissue with { Box = Box.Around(motion.Shift, 4) } };

    private static float[] Images(FiberModel model, SimulationSettings settings) =>
        Polarimeter.Simulate(model, settings).Images.ToArray();

    private static IReadOnlyDictionary<string, float[]> Maps(SimulatedMeasurement measurement) =>
        Analyzer.Analyze(measurement.Layout, measurement.Images).Maps;

    private static AxisAngles AxisAt(IReadOnlyDictionary<string, float[]> maps, int pixel) =>
        new(maps[MapName.Direction][pixel], maps[MapName.Inclination][pixel]);

    private static AxisAngles TruthAt(SimulatedMeasurement measurement, int pixel) =>
        new(measurement.Truth.Span[pixel].Direction, measurement.Truth.Span[pixel].Inclination);

    private static void AssertSameImages(float[] expected, float[] found)
    {
        Assert.True(expected.Max() - expected.Min() > 100, "the fibers show");
        Assert.InRange(expected.Zip(found, (a, b) => Math.Abs(a - b)).Max() / expected.Average(), 0, 1e-4);
    }
}
