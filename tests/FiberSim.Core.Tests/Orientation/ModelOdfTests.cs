using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Orientation;

namespace FiberSim.Core.Tests.Orientation;

public class ModelOdfTests
{
    /// <summary>From (0, 0, 0) to (20, 20, 20).</summary>
    private static readonly SectionVolume Cube = new(new PixelGrid(20, 20, 1), 5, 4);

    [Fact]
    public void Fibers_count_by_their_volume_inside_the_stack()
    {
        FiberPoint[] thin = [new(new(-50, 5, 5), 1), new(new(3, 5, 5), 1), new(new(3, 5, 5), 1), new(new(70, 5, 5), 1)];
        FiberPoint[] cone = [new(new(10, 15, 14), 1), new(new(10, 5, 14), 3)];
        OdfLevel root =
            Odf.OfModel(Cube, new FiberModel([new Bundle([thin, cone])]), new OdfSettings { Block = new(3, 4, 1) })[^1];

        double ofThin = Math.PI * 20, ofCone = Math.PI / 3 * 10 * (1 + 3 + 9);
        Assert.Equal(ofThin + ofCone, root.Counts[0], 1e-9);
        IEnumerable<double> expected =
            Axes.Textbook(8, new(0, 0)).Zip(Axes.Textbook(8, new(90, 0)), (x, y) => ofThin * x + ofCone * y);
        Assert.All(expected.Zip(root.Coefficients), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }

    [Fact]
    public void A_thick_oblique_fiber_fills_each_block_as_a_fine_lattice_of_points_says()
    {
        const int Steps = 24;
        const double Radius = 4;
        Vec3 through = new(8, 13, 9), along = new AxisAngles(35, 20).ToVector();
        FiberPoint[] fiber = [new(through + 40 * along, Radius), new(through - 40 * along, Radius)];
        OdfLevel level = Odf.OfModel(Cube, new FiberModel([new Bundle([fiber])]), new OdfSettings { Block = new(5, 5, 1) })[0];

        for (int block = 0; block < 64; block++)
        {
            // Row 0 has the largest y, and slice 0 the smallest z.
            var corner = new Vec3(block % 4 * 5, 15 - block / 4 % 4 * 5, block / 16 * 5);
            int inside = Enumerable.Range(0, Steps * Steps * Steps).Count(point =>
                (corner + 5.0 / Steps * new Vec3(
                    point % Steps + 0.5, point / Steps % Steps + 0.5, point / Steps / Steps + 0.5) - through)
                .Cross(along).Length < Radius);
            Assert.Equal(inside / Math.Pow(Steps, 3), level.Counts[block] / 125, 0.01);
        }
    }
}
