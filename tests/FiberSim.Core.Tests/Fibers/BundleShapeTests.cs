using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Tests.Fibers.Designs;

namespace FiberSim.Core.Tests.Fibers;

public class BundleShapeTests
{
    private static readonly Seeding Grid = new(Arrangement.Hexagonal) { Spacing = 3 };

    [Fact]
    public void A_hexagonal_grid_in_a_circle_has_the_lattices_shells()
    {
        Vec3[] seeds = [.. Of(new TractShape(AlongX(10), [12], Grid)).Fibers().Select(fiber => fiber[0].Position)];

        Assert.Equal(
            [(0, 1), (9, 6), (27, 6), (36, 6)],
            seeds.CountBy(seed => (int)Math.Round(seed.LengthSquared)).Select(shell => (shell.Key, shell.Value)).Order());
    }

    [Fact]
    public void Every_shape_and_arrangement_gives_the_count_that_was_asked_for()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++)
        {
            var seeding = new Seeding((Arrangement)(trial % 2)) { Count = random.Next(1, trial < 20 ? 8 : 300) };
            BundleShape[] shapes =
            [
                new TractShape(AlongX(10), [20], seeding) { Heights = [random.Next(1, 30)], Outline = (Outline)random.Next(2) },
                new BoxShape(Cube(10), seeding) { Direction = random.Next(180), Inclination = random.Next(-90, 90) },
                new CylinderShape(default, Vec3.All(9), 12, seeding)
                {
                    InnerRadius = 5,
                    Sector = (40, random.Next(50, 400)),
                    Fill = (CylinderFill)(trial % 3),
                },
            ];
            Assert.All(shapes, shape => Assert.Equal(seeding.Count, Of(shape).Fibers(trial).Length));
        }
    }

    [Theory]
    [InlineData(Arrangement.Hexagonal, null)]
    [InlineData(Arrangement.Random, null)]
    [InlineData(Arrangement.Random, 4.0)]
    public void An_oblique_box_holds_the_volume_fraction_that_was_asked_for(Arrangement arrangement, double? kappa)
    {
        var box = new Box(default, new Vec3(200, 150, 100));
        var shape = new BoxShape(box, new Seeding(arrangement) { VolumeFraction = 0.6 }) { Direction = 30, Inclination = 20 };
        FiberPoint[][] fibers =
            new BundleDesign(shape) { Radii = new Radii(0.5, RadiusDistribution.Gamma, 0.2), WatsonKappa = kappa }.Fibers();

        Assert.Equal(0.6, fibers.Sum(fiber => Math.PI * fiber[0].Radius * fiber[0].Radius * fiber.Length()) / box.Volume, 0.02);
        Assert.All(fibers, fiber =>
            Assert.True(fiber.All(end => box.Contains(end.Position) && !box.Grown(-1e-9).Contains(end.Position))));
        if (kappa is null)
            Assert.All(fibers, fiber => AssertNear(new AxisAngles(30, 20).ToVector(), fiber.Axis(), 1e-6));
    }

    [Fact]
    public void Fibers_along_a_helix_keep_their_distance_from_it_and_do_not_twist_about_it()
    {
        static Vec3 Helix(double t) => new(30 * Math.Cos(t), 30 * Math.Sin(t), 15 * t);

        FiberPoint[][] fibers = Of(new TractShape(Trajectory.Curve(Helix, 0, 7), [12], Grid), 0.5).Fibers();

        // Only in a frame without twist does an offset curve run parallel to its guide.
        foreach (FiberPoint[] fiber in fibers)
        {
            double offset = (fiber[0].Position - Helix(0)).Length;
            for (int i = 10; i < fiber.Length - 10; i += 25)
            {
                Vec3 point = fiber[i].Position;
                double t = Enumerable.Range(0, 7000).Select(step => step / 1000.0).MinBy(t => (Helix(t) - point).Length);
                Assert.Equal(offset, (Helix(t) - point).Length, 0.03);
                AssertNear((Helix(t + 1e-4) - Helix(t - 1e-4)).Normalized(), fiber[(i - 1)..(i + 2)].Axis(), 0.01);
            }
        }
    }

    [Fact]
    public void The_papers_cubic_has_even_segments_although_its_parameter_runs_unevenly()
    {
        FiberPoint[] fiber =
            Assert.Single(Of(new SingleFiberShape(Trajectory.Curve(t => new Vec3(t * t * t, t, 0), -3, 3)), 0.1).Fibers());

        Assert.All(fiber, point => Assert.Equal(Math.Pow(point.Position.Y, 3), point.Position.X, 2e-3));
        Assert.All(fiber.Zip(fiber.Skip(1)), ends =>
            Assert.Equal(0.2, (ends.Second.Position - ends.First.Position).Length, 2e-3));
    }

    [Fact]
    public void A_spline_passes_its_points_without_a_corner()
    {
        Vec3[] points = [default, new(10, 0, 0), new(10, 0, 0), new(14, 9, 2), new(40, 9, -8)];
        FiberPoint[] fiber = Assert.Single(Of(new SingleFiberShape(Trajectory.Spline(points)), 0.05).Fibers());

        Assert.All(points, point => Assert.True(fiber.Min(near => (near.Position - point).Length) < 0.06));
        Assert.True(FiberStatistics.LeastBendRadius([fiber]) > 1);
    }

    [Fact]
    public void A_straight_tract_keeps_its_spacing_round_a_corner()
    {
        var corner = Trajectory.Straight([default, new Vec3(20, 0, 0), new Vec3(20, 30, 0)]);

        Assert.All(Of(new TractShape(corner, [12], Grid)).Fibers(), fiber =>
        {
            (_, double side, double up) = fiber[0].Position;
            Assert.Equal(3, fiber.Length);
            AssertNear(new Vec3(20 - side, side, up), fiber[1].Position);
            AssertNear(new Vec3(20 - side, 30, up), fiber[2].Position);
        });
    }

    [Fact]
    public void A_fan_spreads_its_fibers_by_the_widths_given()
    {
        FiberPoint[][] fibers = Of(new TractShape(AlongX(60), [24, 12, 48], Grid) { Heights = [12] }).Fibers();

        Assert.Equal(19, fibers.Length);
        Assert.All(fibers, fiber =>
        {
            (_, double side, double up) = fiber[1].Position;
            AssertNear(new Vec3(0, 2 * side, up), fiber[0].Position);
            AssertNear(new Vec3(60, 4 * side, up), fiber[2].Position);
        });
    }

    [Theory]
    [InlineData(CylinderFill.Parallel)]
    [InlineData(CylinderFill.Circular)]
    [InlineData(CylinderFill.Radial)]
    public void A_sector_of_a_tube_holds_fibers_along_round_or_away_from_its_axis(CylinderFill fill)
    {
        var shape = new CylinderShape(default, 20 * Vec3.UnitZ, 30, Grid) { InnerRadius = 15, Sector = (-20, 100), Fill = fill };

        Assert.All(Of(shape, 0.5).Fibers().SelectMany(fiber => fiber.Zip(fiber.Skip(1))), ends =>
        {
            Vec3 middle = Vec3.Lerp(ends.First.Position, ends.Second.Position, 0.5);
            Vec3 outward = (middle with { Z = 0 }).Normalized();
            Assert.InRange(double.Hypot(middle.X, middle.Y), 14.98, 30.001);
            Assert.InRange(double.RadiansToDegrees(Math.Atan2(middle.Y, middle.X)), -20.001, 100.001);
            Assert.InRange(middle.Z, 0, 20);
            Vec3[] expected = [Vec3.UnitZ, Vec3.UnitZ.Cross(outward), outward];
            AssertNear(expected[(int)fill], new[] { ends.First, ends.Second }.Axis(), 0.002);
        });
    }

    [Theory]
    [InlineData(CylinderFill.Circular)]
    [InlineData(CylinderFill.Radial)]
    public void A_full_turn_leaves_no_overlap_at_its_seam(CylinderFill fill)
    {
        var shape = new CylinderShape(default, 10 * Vec3.UnitY, 30, Grid) { InnerRadius = 14.6, Fill = fill };

        Assert.Equal(0, FiberSim.Core.Collisions.Overlaps.Find(
            new FiberModel([new Bundle(Of(shape, 1.4).Fibers())]), RunContext.Default).Count);
    }
}
