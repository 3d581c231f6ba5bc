using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Measured;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Fibers;

public class LabelFibersTests
{
    private const int Myelin = 127, Axon = 255;

    [Fact]
    public void Sheaths_that_touch_are_told_apart_and_the_myelin_keeps_its_share()
    {
        (Vec3 Center, double Radius, double GRatio)[] drawn =
            [(new(1.45, 1, 0), 1.5, 0.8), (new(-2, 1, 0), 2, 0.5), (new(0, -3, 0), 0.6, 1), (new(5.5, -3, 0), 1.2, 0.4)];
        var grid = new LabelGrid(200, 160, 1, new Vec3(0.05, 0.05, 7));
        int[] labels = Draw(grid, at => drawn.Max(fiber => ((at - fiber.Center).Length / fiber.Radius) switch
        {
            > 1 => 0,
            var away => away <= fiber.GRatio ? Axon : Myelin,
        }));
        Bundle bundle = new LabelFibers(grid, labels).ToBundle(Myelin, RunContext.Default);

        Assert.Equal([0.8, 0.5, 1, 0], bundle.GRatios, (a, b) => Math.Abs(a - b) < 0.01);
        Assert.All(drawn[..3].Zip(bundle.Fibers), pair =>
        {
            Designs.AssertNear(pair.First.Center + 3.5 * Vec3.UnitZ, pair.Second[1].Position, 0.02);
            Assert.Equal(pair.First.Radius, pair.Second[0].Radius, 0.02);
        });
        double area = bundle.Fibers.Zip(bundle.GRatios, (fiber, g) => Math.PI * Math.Pow(fiber[0].Radius, 2) * (1 - g * g)).Sum();
        Assert.Equal(labels.Count(label => label == Myelin) * 0.05 * 0.05, area, 1e-9);
    }

    [Fact]
    public void A_ring_and_an_oblique_axon_are_traced_in_voxels_that_are_no_cubes()
    {
        Vec3 axis = new Vec3(1, 0.4, 0.1).Normalized();
        static double FromRing(Vec3 at) => double.Hypot(double.Hypot(at.X, at.Y + 6) - 5, at.Z + 1.5);
        double FromLine(Vec3 at) => (at - 1.5 * Vec3.UnitZ).Cross(axis).Length;
        var grid = new LabelGrid(100, 80, 24, new Vec3(0.15, 0.15, 0.3));
        int[] labels = Draw(grid, at => FromRing(at) < 0.9 ? 7 : FromLine(at) < 0.7 ? 3 : 0);
        Bundle bundle = new LabelFibers(grid, labels).ToBundle(null, RunContext.Default);

        Assert.Empty(bundle.GRatios);
        Assert.Equal(2, bundle.Fibers.Count);
        (FiberPoint[] ring, FiberPoint[] line) = (bundle.Fibers[0], bundle.Fibers[1]);
        Assert.All(ring[1..^1], point => Assert.InRange(FromRing(point.Position), 0, 0.1));
        Assert.All(ring, point => Assert.Equal(0.9, point.Radius, 0.05));
        Assert.Equal(5 * Math.PI, ring.Length(), 0.5);
        Assert.All(line, point => Assert.InRange(FromLine(point.Position), 0, 0.1));
        Assert.All(line, point => Assert.Equal(0.7, point.Radius, 0.04));
        Assert.Equal(15 / axis.X, line.Length(), 0.3);
    }

    [Fact]
    public void A_photograph_is_refused()
    {
        var (grid, random) = (new LabelGrid(40, 40, 1, Vec3.All(1)), new Random(1));
        var photograph = new LabelFibers(grid, Draw(grid, _ => random.Next(100, 120)));
        Assert.Contains("photograph", Assert.Throws<InputException>(() => photograph.ToBundle(null, RunContext.Default)).Message);
    }

    [Theory]
    [InlineData(1, 2, 1)]
    [InlineData(2, 1, 1)]
    [InlineData(1, 2, 8)]
    [InlineData(200, 100, 8)]
    public void Of_two_values_the_outer_one_is_myelin(int sheath, int axon, int slices)
    {
        var grid = new LabelGrid(40, 40, slices, Vec3.All(0.1));
        Assert.Equal(sheath, LabelValues.MyelinIn(Draw(grid, at => Sheathed(at, sheath, axon)), grid));
        Assert.Null(LabelValues.MyelinIn(Draw(grid, at => Math.Abs(at.Y) > 0.5 ? 0 : at.X < 0 ? sheath : axon), grid));
    }

    [Fact]
    public void Smoothed_labels_and_a_mask_of_myelin_are_refused_but_not_one_of_axons()
    {
        var grid = new LabelGrid(40, 40, 1, Vec3.All(0.1));
        string Refusal(Func<Vec3, int> labelAt) =>
            Assert.Throws<InputException>(() => LabelValues.MyelinIn(Draw(grid, labelAt), grid)).Message;

        Assert.Contains("such as 254", Refusal(at => at.Length < 0.1 ? 254 : Sheathed(at, Myelin, Axon)));
        Assert.Contains("holes", Refusal(at => Sheathed(at, Axon, 0)));
        Assert.Null(LabelValues.MyelinIn(Draw(grid, at => Sheathed(at, 0, Axon)), grid));
    }

    private static int Sheathed(Vec3 at, int sheath, int axon) =>
        double.Hypot(at.X, at.Y) switch { < 1 => axon, < 1.5 => sheath, _ => 0 };

    private static int[] Draw(LabelGrid grid, Func<Vec3, int> labelAt)
    {
        int[] labels = [.. Enumerable.Repeat(LabelGrid.Outside, (int)grid.StoredCount)];
        for (int voxel = 0; voxel < grid.Columns * grid.Rows * grid.Slices; voxel++)
        {
            (int column, int row, int slice) =
                (voxel % grid.Columns, voxel / grid.Columns % grid.Rows, voxel / grid.Columns / grid.Rows);
            labels[grid.IndexOf(column, row, slice)] = labelAt(new Vec3((column + 0.5 - grid.Columns / 2.0) * grid.Spacing.X,
                (grid.Rows / 2.0 - row - 0.5) * grid.Spacing.Y, (slice + 0.5 - grid.Slices / 2.0) * grid.Spacing.Z));
        }
        return labels;
    }
}
