using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tests.Tissue;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Polarimetry;

public class SimulationTests
{
    /// <summary>Wider and taller than a tile.</summary>
    private static readonly SimulationSettings Wide = new()
    {
        Tissue = new TissueSettings { Box = Sections.Between(-36, -24, -3, 36, 24, 3), VoxelSize = 0.2 },
        Rotations = [0, 60, 120],
        PixelSize = 1.33,
    };

    private static readonly FiberModel Tangle = Sections.Tangle(1, 2, 150, new Vec3(42, 30, 2), 0.02);

    [Theory]
    [InlineData(1.33, false)]
    [InlineData(null, true)]
    public void Threads_and_parts_that_hold_only_their_own_fibers_change_no_bit(double? pixelSize, bool isFlipped)
    {
        SimulationSettings settings = Wide with
        {
            Tissue = Wide.Tissue with { IsFlipped = isFlipped },
            PixelSize = pixelSize,
            NoiseGain = isFlipped ? null : 3,
        };
        SimulatedMeasurement whole = Polarimeter.Simulate(Tangle, settings, new RunContext { Threads = 1 });

        var simulation = new Simulation(Sections.Of(Tangle, settings.Tissue).Grid, settings);
        var joined = new SimulatedMeasurement(simulation);
        for (int part = 0; part < 5; part++)
        {
            IndexRange rows = simulation.Layout.Grid.AllRows.Share(part, 5);
            Box needed = simulation.Grid.BoundsOf(simulation.VoxelsFor(rows));
            FiberModel own = Thinning.Of(FiberStream.Of(Tangle), needed.Grown(0.2), long.MaxValue).Model;
            Assert.True(own.PointCount < Tangle.PointCount / 2);
            simulation.Run(Sections.Of(own, settings.Tissue), rows, joined.Take, new RunContext { Threads = 1 + part });
        }
        Assert.True(whole.Images.Span.SequenceEqual(joined.Images.Span));
        Assert.True(whole.Truth.Span.SequenceEqual(joined.Truth.Span));
    }

    [Theory]
    [InlineData(null, 0)]
    [InlineData(2.0, 1e-6)]
    public void A_box_shows_the_same_pixels_as_a_larger_one_around_it(double? pixelSize, double tolerance)
    {
        SimulationSettings settings = Wide with { PixelSize = pixelSize };
        SimulatedMeasurement large = Polarimeter.Simulate(Tangle, settings);
        SimulatedMeasurement small = Polarimeter.Simulate(
            Tangle, settings with { Tissue = Wide.Tissue with { Box = Sections.Between(10, -20, -3, 30, -6, 3) } });

        PixelGrid grid = small.Layout.Grid;
        (int top, int left) = ((int)Math.Round(30 / grid.PixelSize), (int)Math.Round(46 / grid.PixelSize));
        double largest = small.Images.ToArray().Select((value, i) => Math.Abs(value
            - large[(int)(i / grid.Count / 3), (int)(i / grid.Count % 3), top + i / grid.Columns % grid.Rows, left
                + i % grid.Columns])).Max();
        Assert.InRange(largest / 6500, 0, tolerance);
    }

    [Fact]
    public void The_other_side_of_a_section_looks_like_the_model_turned_over()
    {
        TissueSettings tissue = Wide.Tissue with { Box = Sections.Between(0, -5, -2, 12, 5, 3) };
        var turned = new FiberModel([.. Tangle.Bundles.Select(bundle => bundle with
        {
            Fibers = [.. bundle.Fibers.Select(fiber => Array.ConvertAll(fiber, point =>
                point with { Position = new Vec3(12 - point.Position.X, point.Position.Y, 1 - point.Position.Z) }))],
        })]);

        AssertClose(Polarimeter.Simulate(turned, Wide with { Tissue = tissue }),
            Polarimeter.Simulate(Tangle, Wide with { Tissue = tissue with { IsFlipped = true } }));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_box_within_a_volume_gives_the_images_of_the_fibers(bool isFlipped)
    {
        var volume =
            new VoxelizedTissue(Sections.Of(Tangle, Wide.Tissue with { Box = Sections.Between(-14, -12, -4, 16, 13, 3) }));
        SimulationSettings settings = Wide with
        {
            Tissue = Wide.Tissue with { Box = Sections.Between(-8, -6, -3, 6, 7, 3), IsFlipped = isFlipped },
        };
        var tissue = new VolumeTissue(new Stored(volume), settings.Tissue);

        AssertClose(Polarimeter.Simulate(Tangle, settings),
            Polarimeter.Simulate(new Simulation(tissue.Grid, settings), tissue, RunContext.Default));
    }

    [Fact]
    public void The_truth_of_two_equal_fibers_lies_between_them_and_empty_pixels_have_none()
    {
        Vec3 first = 500 * new AxisAngles(10, 0).ToVector(), second = 500 * new AxisAngles(70, 0).ToVector(), up = 3 * Vec3.UnitZ;
        FiberModel model = Models.Of(Models.Line(up - first, up + first, 2), Models.Line(-up - second, second - up, 2));
        var settings = new SimulationSettings
        {
            Tissue =
            new TissueSettings { Box = Sections.Between(-0.05, -20.05, -6, 0.05, 0.05, 6), VoxelSize = 0.1 }
        };
        GroundTruth[] column = Polarimeter.Simulate(model, settings).Truth.ToArray();

        Assert.Equal([40, 0, 30, 4 * 0.6], [column[0].Direction, column[0].Inclination, column[0].Dispersion,
            column[0].MyelinThickness], (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Equal(new GroundTruth(float.NaN, float.NaN, float.NaN, float.NaN), column[^1]);
    }

    [Fact]
    public void A_stage_at_8_degrees_tilts_the_tissue_by_five_and_a_half() =>
        Assert.Equal(5.5, SimulationSettings.TiltInTissue(8, 1.45), 0.01);

    [Fact]
    public void Settings_that_make_no_sense_are_refused()
    {
        SimulationSettings[] wrong =
        [
            Wide with { Rotations = [] }, Wide with { Views = [new View(90, 0)] }, Wide with { NoiseGain = 0 },
                Wide with { PixelSize = double.NaN },
            Wide with { PolarizerLeak = 0.1 }, Wide with { Tissue = Wide.Tissue with { VoxelSize = 1e-6 } },
            Wide with { Tissue = Wide.Tissue with { Box = Box.Around(Vec3.All(500), 5) } },
        ];
        Assert.All(wrong, settings => Assert.Throws<InputException>(() => Polarimeter.Simulate(Tangle, settings)));
    }

    private static void AssertClose(SimulatedMeasurement expected, SimulatedMeasurement actual)
    {
        Assert.Equal(expected.Images.Length, actual.Images.Length);
        Assert.InRange(expected.Images.ToArray().Zip(actual.Images.ToArray(), (a, b) => Math.Abs(a - b)).Max() / 6500, 0, 1e-5);
    }

    /// <summary>A volume as a file gives it back: each voxel with its own axis.</summary>
    private sealed class Stored(IVoxelVolume volume) : IVoxelVolume
    {
        public VoxelGrid Grid => volume.Grid;
        public IReadOnlyList<Material> Materials { get; } =
            [.. volume.Materials.Select(material => material with { Axis = LayerAxis.Radial })];
        public int SlabDepth => 20;

        public void Read(in VoxelRange range, Span<int> labels, Span<System.Numerics.Vector3> axes) =>
            volume.Read(range, labels, axes);
    }
}
