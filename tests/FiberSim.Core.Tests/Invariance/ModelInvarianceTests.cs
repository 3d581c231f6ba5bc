using CsCheck;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tests.Orientation;

namespace FiberSim.Core.Tests.Invariance;

public class ModelInvarianceTests
{
    private const int Degree = 8;

    [Fact]
    public void The_odf_of_a_model_follows_any_motion_and_any_order_of_its_fibers() =>
        Gen.Select(Cases.Tangles, Motion.Any).Hold(12, drawn =>
        {
            (FiberModel model, Motion motion) = drawn;
            OdfLevel Around(Vec3 centre, FiberModel fibers) => Odf.OfModel(
                new SectionVolume(new PixelGrid(1, 1, 60, centre.X - 30, centre.Y - 30), 60, 1, centre.Z - 30), fibers,
                new OdfSettings { Degree = Degree })[0];

            AssertFollows(motion, Around(default, model), 0, Around(motion.Shift, motion.Apply(model).Reordered()), 0);
        });

    [Fact]
    public void Each_block_of_the_odf_of_maps_follows_the_maps() =>
        Gen.Select(Gen.Int[0, 1_000_000], Motion.OfGrids).Hold(16, drawn =>
        {
            const int Side = 9, Blocks = 3;
            (var random, Motion motion) = (new Random(drawn.Item1), drawn.Item2);
            var axes = Axes.Of(1, Side, Side, (_, _, _) => Axes.Drawn(random));
            var moved = new AxisAngles[Side * Side];
            foreach ((int pixel, AxisAngles axis) in axes.Angles.Index())
                moved[motion.Pixel(pixel, Side)] = motion.Apply(axis);

            var settings = new OdfSettings { Block = new(Side / Blocks, Side / Blocks, 1), Degree = Degree };
            OdfLevel before = axes.Levels(settings)[0], after = (axes with { Angles = moved }).Levels(settings)[0];
            for (int block = 0; block < Blocks * Blocks; block++)
                AssertFollows(motion, before, block, after, motion.Pixel(block, Blocks));
        });

    [Fact]
    public void The_volume_fraction_stays_when_the_box_moves_along() => Gen.Select(Cases.Tangles, Motion.OfGrids).Hold(8, drawn =>
    {
        (FiberModel model, Motion motion) = drawn;
        double fraction = VolumeFraction.Of(model, Box.Around(default, 4));

        Assert.InRange(fraction, 0.1, 0.9);
        Assert.Equal(fraction, VolumeFraction.Of(motion.Apply(model).Reordered(), Box.Around(motion.Shift, 4)), 0.002);
    });

    [Fact]
    public void A_solved_model_is_still_solved_after_any_motion() => Gen.Select(Cases.Tangles, Motion.Any).Hold(8, drawn =>
    {
        (FiberModel model, Motion motion) = drawn;
        var settings = new SolverSettings { SegmentLength = 2, MinBendRadius = 1.6 };
        SolverResult first = CollisionSolver.Solve(model, settings);
        FiberModel moved = motion.Apply(first.Model).Reordered();

        Assert.NotEqual(0, first.Steps);
        Assert.Empty(AllPairs.Overlaps(moved));
        Assert.Equal(0, CollisionSolver.Solve(moved, settings).Steps);
    });

    /// <summary>Compares the densities along random axes, which needs no rule for turning harmonics.</summary>
    private static void AssertFollows(Motion motion, OdfLevel before, int block, OdfLevel after, int movedBlock)
    {
        int count = SphericalHarmonics.CountOf(Degree);
        double Density(OdfLevel level, int at, AxisAngles axis) =>
            Axes.Textbook(Degree, axis).Select((harmonic, index) => harmonic * level.Coefficients[at * count + index]).Sum();

        var random = new Random(block);
        Assert.Equal(1, after.Counts[movedBlock] / before.Counts[block], 1e-6);
        foreach (AxisAngles axis in Enumerable.Range(0, 6).Select(_ => Axes.Drawn(random)))
        {
            Assert.Equal(
                Density(before, block, axis), Density(after, movedBlock, motion.Apply(axis)), 1e-4 * before.Counts[block]);
        }
    }
}
