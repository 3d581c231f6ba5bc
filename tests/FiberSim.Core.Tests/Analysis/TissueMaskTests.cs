using FiberSim.Core.Analysis;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Analysis;

public class TissueMaskTests
{
    private const int Side = 48;

    private static readonly PixelFiber Glass = new(0, 0, 0, 13000);

    [Theory]
    [InlineData(3.0, 5.5, 5)]
    [InlineData(3.0, 0, 10)]
    [InlineData(null, 5.5, 5)]
    public void A_simulated_section_keeps_its_myelin_and_loses_its_glass(double? gain, double tilt, double absorption)
    {
        // Two layers that cross at a right angle, and upright fibers beside them.
        int[] places = [-3, -1, 1, 3];
        FiberModel model = Models.Of(places.SelectMany(i => places.SelectMany(j => new[]
        {
            Models.Line(new Vec3(-40, i - 10, j - 4), new Vec3(40, i - 10, j - 4), 1),
            Models.Line(new Vec3(i - 10, -40, j + 4), new Vec3(i - 10, 40, j + 4), 1),
            Models.Line(new Vec3(i + 12, j + 12, -20), new Vec3(i + 12, j + 12, 20), 1),
        })));
        SimulatedMeasurement measured = Polarimeter.Simulate(model, new SimulationSettings
        {
            Tissue = new TissueSettings
            {
                Box = Sections.Between(-24, -24, -8, 24, 24, 8),
                VoxelSize = 0.25,
                Layers = [new Layer(0.6, 0, 0, LayerAxis.None), new Layer(1, 0.004, absorption, LayerAxis.Radial)],
            },
            Views = View.Standard(tilt),
            PixelSize = 1,
            NoiseGain = gain,
        });

        float[] mask = Analyzer.Analyze(measured.Layout, measured.Images).Maps[MapName.TissueMask];
        float[] myelin = [.. measured.Truth.ToArray().Select(truth => truth.MyelinThickness)];
        Assert.InRange(Share(mask, pixel => myelin[pixel] > 3), 0.99, 1);
        Assert.InRange(Share(mask, pixel => !(myelin[pixel] > 0.01)), 0, 0.01);
    }

    [Theory]
    [InlineData(5.5, 9, true)]
    [InlineData(0, 18, true)]
    [InlineData(0, 3, true)]
    [InlineData(5.5, 9, false)]
    public void Tissue_that_only_dims_or_only_retards_stays_tissue(double tilt, int rotations, bool isNoisy)
    {
        PixelFiber[] stripes = [Glass, new(20, 90, 0.5, 11500), new(20, 0, 0.2, 13000), new(70, 10, 0.8, 9000)];
        float[] mask = MaskOf(pixel => stripes[pixel % 4], tilt, rotations, isNoisy);
        Assert.InRange(Share(mask, pixel => pixel % 4 > 0), 0.99, 1);
        Assert.InRange(Share(mask, pixel => pixel % 4 == 0), 0, 0.01);
    }

    [Theory]
    [InlineData(5.5, true)]
    [InlineData(5.5, false)]
    [InlineData(0, true)]
    public void A_section_without_glass_is_all_tissue(double tilt, bool isNoisy)
    {
        var random = new Random(1);
        Func<int, PixelFiber>[] sections =
        [
            _ => PixelFiber.Draw(random),
            _ => new PixelFiber(0, 90, 0.5, 9000),
            _ => new PixelFiber(0, 90, 0.5, 8000 + 2000 * random.NextDouble()),
            pixel => new PixelFiber(30, 90.0 * pixel / (Side * Side), 0.6, 9000),
            pixel => pixel % 2 == 0 ? new PixelFiber(30, 0, 0.2, 9000) : new PixelFiber(30, 0, 0.8, 4000),
            pixel => pixel % 2 == 0 ? new PixelFiber(30, 90, 0.6, 7000) : new PixelFiber(30, 0, 0.6, 9000),
            pixel => pixel % 2 == 0 && tilt > 0 ? new PixelFiber(30, 90, 0.9, 13000) : new PixelFiber(30, 0, 0.9, 13000),
        ];
        Assert.All(sections, section => Assert.Equal(1, MaskOf(section, tilt, 18, isNoisy).Min()));
    }

    [Theory]
    [InlineData(0.025, 0)]
    [InlineData(0, 0.04)]
    [InlineData(0.025, 0.04)]
    public void Glass_is_found_behind_birefringent_optics_and_under_uneven_light(double ownTrel, double falloff)
    {
        float[] mask = MaskOf(pixel => pixel % 2 == 0
            ? new PixelFiber(50, 0, ownTrel, 40000 * (1 - falloff * pixel / (Side * Side)))
            : new PixelFiber(0, pixel % 90, 0.6, 20000), 0, 18, isNoisy: true);
        Assert.Equal(1, Share(mask, pixel => pixel % 2 == 1));
        Assert.InRange(Share(mask, pixel => pixel % 2 == 0), 0, 0.01);
    }

    [Theory]
    [InlineData(0.08, 0, 0, true)]
    [InlineData(0.4, 0, 0, true)]
    [InlineData(0, 0.3, 5.5, true)]
    [InlineData(0.1, 0.2, 0, false)]
    public void The_limits_of_the_glass_follow_a_falloff_of_the_light(double ramp, double vignette, double tilt, bool isNoisy)
    {
        static double Radius(int pixel) => double.Hypot(pixel % Side - 24, pixel / Side - 24) / 34;
        float[] mask = MaskOf(pixel =>
        {
            double light = 20000 * (1 - ramp * (pixel % Side) / Side) * (1 - vignette * Radius(pixel) * Radius(pixel));
            return Radius(pixel) > 0.5 ? Glass with { Transmittance = light }
                : new PixelFiber(pixel, Radius(pixel) < 0.2 ? 90 : 20, 0.6, 0.8 * light);
        }, tilt, 18, isNoisy);
        Assert.InRange(Share(mask, pixel => Radius(pixel) <= 0.5), 0.99, 1);
        Assert.InRange(Share(mask, pixel => Radius(pixel) > 0.5), 0, 0.01);
    }

    [Theory]
    [InlineData(9)]
    public void A_falloff_of_the_light_costs_no_tissue_that_only_dims_or_only_retards(int rotations)
    {
        PixelFiber[] stripes = [Glass, new(20, 90, 0.5, 11500), new(20, 0, 0.2, 13000), new(70, 10, 0.8, 9000)];
        float[] mask = MaskOf(pixel => stripes[pixel % 4] with
        {
            Transmittance = stripes[pixel % 4].Transmittance * (1 - 0.2 * pixel / (Side * Side)),
        }, 0, rotations, isNoisy: true);
        Assert.InRange(Share(mask, pixel => pixel % 4 > 0), 0.99, 1);
    }

    [Theory]
    [InlineData(0, 0, 0, true)]
    [InlineData(5.5, 0, 0.2, true)]
    [InlineData(5.5, 0.9, 0, false)]
    public void An_empty_field_is_told_from_upright_fibers(double tilt, double trel, double ramp, bool isEmpty)
    {
        var section = SyntheticSection.Of(SyntheticSection.LayoutOf(Side, Side, tilt, 18),
            pixel => new PixelFiber(0, 90, trel, 13000 * (1 - ramp * pixel / (Side * Side))), new Random(3));
        Assert.Equal(isEmpty, Analyzer.Analyze(section.Layout, section.Images).Warnings.Any(w => w.Code == "empty-field"));
    }

    [Fact]
    public void The_settings_turn_the_mask_off_or_narrow_it_and_both_kinds_of_lanes_agree()
    {
        PixelFiber[] stripes = [Glass, new(20, 0, 0.1, 12000), new(70, 10, 0.8, 9000)];
        Section section =
            SyntheticSection.Of(SyntheticSection.LayoutOf(31, 33), pixel => stripes[pixel % 3], new Random(2)).AsSection();
        Band found = Analyzed.Whole(section, isWide: true);
        Band kept = Analyzed.Whole(section, isWide: true, new AnalysisSettings { KeepBackground = true });
        Band narrowed = Analyzed.Whole(section, isWide: true, new AnalysisSettings { BackgroundRetardation = 0.5 });

        Assert.Equal(found.Values(MapName.TissueMask), Analyzed.Whole(section, isWide: false).Values(MapName.TissueMask));
        Assert.Equal(1, Share(kept.Values(MapName.TissueMask).ToArray(), _ => true));
        Assert.Equal(kept.Values(MapName.Inclination), found.Values(MapName.Inclination));
        Assert.Equal(1 / 3.0, Share(narrowed.Values(MapName.TissueMask).ToArray(), _ => true), 1e-6);
    }

    private static float[] MaskOf(Func<int, PixelFiber> fiberAt, double tilt, int rotations, bool isNoisy)
    {
        var section = SyntheticSection.Of(
            SyntheticSection.LayoutOf(Side, Side, tilt, rotations), fiberAt, isNoisy ? new Random(7) : null);
        return Analyzer.Analyze(section.Layout, section.Images).Maps[MapName.TissueMask];
    }

    private static double Share(float[] mask, Func<int, bool> among) => mask.Where((_, pixel) => among(pixel)).Average();
}
