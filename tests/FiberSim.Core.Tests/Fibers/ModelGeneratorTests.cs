using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Tests.Fibers.Designs;

namespace FiberSim.Core.Tests.Fibers;

public class ModelGeneratorTests
{
    private static BundleDesign Tract(int count, double length = 100) =>
        Of(new TractShape(AlongX(length), [20], new Seeding { Count = count }));

    [Theory]
    [InlineData(RadiusDistribution.Uniform, 0, 1.8)]
    [InlineData(RadiusDistribution.Normal, 0, 3)]
    [InlineData(RadiusDistribution.Gamma, 0.5, 3.375)]
    [InlineData(RadiusDistribution.LogNormal, 0.766, 4.06)]
    public void Radii_have_the_four_moments_of_their_distribution(
        RadiusDistribution distribution, double skewness, double kurtosis)
    {
        FiberPoint[][] fibers = (Tract(50_000) with { Radii = new Radii(2, distribution, 0.5) }).Fibers();
        double Moment(int order) => fibers.Average(fiber => Math.Pow((fiber[0].Radius - 2) / 0.5, order));

        Assert.Equal(0, Moment(1), 0.015);
        Assert.Equal(1, Moment(2), 0.025);
        Assert.Equal(skewness, Moment(3), 0.08);
        Assert.Equal(kurtosis, Moment(4), 0.3);
    }

    [Fact]
    public void Radii_outside_their_range_are_drawn_again()
    {
        var radii = new Radii(1, RadiusDistribution.Normal, 2) { Least = 0.5, Most = 1.5 };

        Assert.All((Tract(500) with { Radii = radii }).Fibers(), fiber => Assert.True(fiber[0].Radius is > 0.5 and < 1.5));
        Assert.Contains("radius-range", Assert.Throws<InputException>(() =>
            (Tract(1) with { Radii = radii with { Least = 50, Most = 60 } }).Fibers()).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(30)]
    [InlineData(2000)]
    public void Dispersed_axes_follow_the_Watson_density(double kappa)
    {
        double[] cosines = [.. Enumerable.Range(0, 200_000).Select(step => (step + 0.5) / 200_000)];
        double Weight(double cosine) => Math.Exp(kappa * (cosine * cosine - 1));
        double sineSquared = cosines.Sum(cosine => (1 - cosine * cosine) * Weight(cosine)) / cosines.Sum(Weight);

        Vec3[] axes = [.. (Tract(30_000) with { WatsonKappa = kappa }).Fibers().Select(fiber => fiber.Axis())];

        Assert.Equal(0.5, axes.Average(axis => axis.Y * axis.Y) / sineSquared, 0.015);
        Assert.Equal(0.5, axes.Average(axis => axis.Z * axis.Z) / sineSquared, 0.015);
    }

    [Fact]
    public void Nodes_of_Ranvier_come_at_their_spacing_with_a_phase_for_each_fiber()
    {
        FiberPoint[][] fibers =
            (Tract(20, 300) with { Nodes = new RanvierNodes(40) { Scale = 0.6, Length = 3 }, SegmentLength = 5 }).Fibers();

        Assert.All(fibers, fiber =>
        {
            int[] nodes = [.. Enumerable.Range(0, fiber.Length).Where(i => fiber[i].Radius < 1)];
            Assert.InRange(nodes.Length, 7, 8);
            Assert.All(nodes.Index(), node =>
            {
                Assert.Equal(0.6, fiber[node.Item].Radius, 1e-9);
                Assert.Equal(40 * node.Index, fiber[node.Item].Position.X - fiber[nodes[0]].Position.X, 1e-9);
                Assert.Equal(3, fiber[node.Item + 1].Position.X - fiber[node.Item - 1].Position.X, 1e-9);
            });
        });
        Assert.Equal(20, fibers.DistinctBy(fiber => fiber.First(point => point.Radius < 1).Position.X).Count());
    }

    [Fact]
    public void Jitter_is_uniform_and_leaves_seeds_and_radii_as_they_were()
    {
        BundleDesign plain = Tract(100) with { SegmentLength = 2, Radii = new Radii(1, RadiusDistribution.Gamma, 0.3) };
        (FiberPoint Before, FiberPoint After)[] points =
            [.. plain.Fibers().Zip((plain with { Jitter = 0.5 }).Fibers(), Enumerable.Zip).SelectMany(pairs => pairs)];
        double[] shifts = [.. points.SelectMany(pair =>
            Enumerable.Range(0, 3).Select(axis => (pair.After.Position - pair.Before.Position)[axis]))];

        Assert.All(points, pair => Assert.Equal(pair.Before.Radius, pair.After.Radius));
        Assert.InRange(shifts.Max(Math.Abs), 0.499, 0.5);
        Assert.Equal(0.25 / 3, shifts.Average(shift => shift * shift), 0.002);
    }

    [Fact]
    public void Undulation_is_a_sine_wave_across_the_fiber()
    {
        FiberPoint[] fiber =
            Assert.Single((Of(new SingleFiberShape(AlongX(100))) with { Undulation = (3, 20), SegmentLength = 1 }).Fibers());
        Vec3 Offset(int i) => fiber[i].Position - i * Vec3.UnitX;

        for (int i = 0; i < 90; i++)
        {
            Assert.Equal(9, Offset(i).LengthSquared + Offset(i + 5).LengthSquared, 1e-9);
            AssertNear(-Offset(i), Offset(i + 10));
        }
    }

    [Fact]
    public void A_placement_scales_mirrors_turns_about_x_y_and_z_and_translates_in_that_order()
    {
        var placement = new Placement
        {
            Scale = 2,
            Mirror = (true, false, false),
            Rotation = new Vec3(90, 90, 180),
            Translation = new Vec3(100, 0, 0),
        };
        BundleDesign design = Of(new SingleFiberShape(Trajectory.Straight([default, new Vec3(1, 2, 3)])));

        Assert.Equal([new(new Vec3(100, 0, 0), 2), new(new Vec3(96, 6, 2), 2)],
            Assert.Single((design with { Placement = placement }).Fibers()));
    }

    [Fact]
    public void A_cut_ends_fibers_on_its_surface_and_splits_one_that_returns()
    {
        BundleDesign hairpin =
            Of(new SingleFiberShape(Trajectory.Straight([new(0, 3, 0), new(20, 3, 0), new(20, -3, 0), new(-20, -3, 0)])));
        FiberPoint[][] inBox = (hairpin with { Placement = new Placement { CutBox = Cube(5) } }).Fibers();
        FiberPoint[][] inSphere = (hairpin with { Placement = new Placement { CutSphere = new FiberPoint(default, 5) } })
            .Fibers();

        Assert.Equal([5, 10], inBox.Select(fiber => Math.Round(fiber.Length(), 9)));
        Assert.Equal([4, 8], inSphere.Select(fiber => Math.Round(fiber.Length(), 9)));
        AssertNear(new Vec3(4, -3, 0), inSphere[1][0].Position);
    }

    [Fact]
    public void Scattered_cell_bodies_touch_no_other_and_too_many_are_refused()
    {
        var cells = new CellDesign(new Radii(3, RadiusDistribution.Normal, 1))
        {
            Centers = [default],
            Scattered = (150, Cube(20)),
        };
        IReadOnlyList<FiberPoint> placed = ModelGenerator.Generate(new ModelDesign([Tract(1)]) { Cells = [cells] }).Cells;

        Assert.Equal(151, placed.Count);
        Assert.All(placed, cell =>
            Assert.Single(placed, other => (other.Position - cell.Position).Length < other.Radius + cell.Radius));
        Assert.Throws<InputException>(() =>
            ModelGenerator.Generate(new ModelDesign([Tract(1)]) { Cells = [cells with { Scattered = (150, Cube(5)) }] }));
    }

    [Fact]
    public void The_seed_decides_the_model_and_the_threads_do_not()
    {
        BundleDesign bundle = Tract(200) with { Jitter = 1, WatsonKappa = 9, Undulation = (1, 30), Nodes = new RanvierNodes(20) };
        FiberPoint[] Points(int seed, int threads) =>
            [.. ModelGenerator.Generate(new ModelDesign([bundle, bundle]) { Seed = seed },
                new RunContext { Threads = threads }).Fibers.SelectMany(fiber => fiber)];

        FiberPoint[] points = Points(1, 1);
        Assert.Equal(points, Points(1, 3));
        Assert.Empty(points.Intersect(Points(2, 1)));
        Assert.Equal(points.Length, points.Distinct().Count());
    }

    [Fact]
    public void The_main_axis_is_weighted_by_length_and_ignores_a_fibers_sense()
    {
        Vec3 axis = new AxisAngles(120, -35).ToVector(), across = axis.Perpendicular();
        FiberPoint[] Line(Vec3 end) => [new(default, 1), new(end, 1)];
        var axes = new OrientationDistribution(
            [Line(10 * axis), Line(-20 * axis), Line(4 * across), Line(4 * across), Line(2 * across)]);

        Assert.Equal(0, axes.MainAxis().AngleTo(new AxisAngles(120, -35)), 1e-6);
        Assert.Equal(90 * 10 / 40.0, axes.MeanAngleTo(axes.MainAxis()), 1e-6);
    }
}
