using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using static FiberSim.Core.Tests.Fibers.Designs;

namespace FiberSim.Core.Tests.Fibers;

public class VolumeFractionTests
{
    private const double Tolerance = 0.002;

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1e-3)]
    [InlineData(2, 1e3)]
    public void Touching_cylinders_on_a_square_lattice_fill_a_quarter_of_pi_along_any_axis_and_in_any_unit(int axis, double unit)
    {
        Vec3 Roll(params double[] at) => unit * new Vec3(at[(3 - axis) % 3], at[(4 - axis) % 3], at[(5 - axis) % 3]);

        // The lattice has the pitch of the probes' cells, where probes at the cells' centres would give 1.
        FiberPoint[][] fibers = [.. Enumerable.Range(0, 64 * 64).Select(index => new FiberPoint[]
        {
            new(Roll(-100, index % 64 - 31.5, index / 64 - 31.5), unit / 2),
            new(Roll(100, index % 64 - 31.5, index / 64 - 31.5), unit / 2),
        })];

        AssertOnBothLanes(Math.PI / 4, fibers, Cube(32 * unit));
    }

    [Fact]
    public void Two_crossing_cylinders_count_their_Steinmetz_solid_once()
    {
        FiberPoint[] Along(Vec3 axis) => [new(-50 * axis, 8), new(50 * axis, 8)];

        AssertOnBothLanes(
            (2 * Math.PI * 64 * 20 - 16 * 512 / 3.0) / 8000, [Along(Vec3.UnitX), Along(Vec3.UnitY), Along(Vec3.UnitX)], Cube(10));
    }

    [Fact]
    public void A_cone_and_a_single_point_have_the_volumes_of_a_frustum_and_a_sphere()
    {
        AssertOnBothLanes(
            Math.PI * 20 * (4 + 16 + 64) / 3 / 8000, [[new(-10 * Vec3.UnitY, 2), new(10 * Vec3.UnitY, 8)]], Cube(10));
        AssertOnBothLanes(Math.PI / 6, [[new(default, 10)]], Cube(10));
        Assert.Equal(0, VolumeFraction.Of([[new(Vec3.All(20), 5), new(Vec3.All(30), 5)]], Cube(10)));
    }

    [Fact]
    public void Long_oblique_fibers_in_a_flat_box_agree_with_plain_sampling()
    {
        var box = new Box(new Vec3(1000, -30, -2), new Vec3(1080, 30, 2));
        FiberPoint[][] fibers = (Of(new BoxShape(box.Grown(4), new Seeding { Count = 40 }), 2.5) with { WatsonKappa = 0 })
            .Fibers();
        var random = new Random(1);
        double inside = Enumerable.Range(0, 200_000).Average(_ =>
        {
            var at = new Vec3(1000 + 80 * random.NextDouble(), 60 * random.NextDouble() - 30, 4 * random.NextDouble() - 2);
            return fibers.Any(fiber => Distance(at, fiber[0].Position, fiber[1].Position) <= 2.5) ? 1.0 : 0.0;
        });

        Assert.Equal(inside, VolumeFraction.Of(fibers, box), 2 * Tolerance);
    }

    private static double Distance(Vec3 point, Vec3 a, Vec3 b) =>
        (point - Vec3.Lerp(a, b, Math.Clamp((point - a).Dot(b - a) / (b - a).LengthSquared, 0, 1))).Length;

    private static void AssertOnBothLanes(double expected, FiberPoint[][] fibers, Box box)
    {
        Assert.Equal(expected, VolumeFraction.Of<WideLanes>(fibers, box), Tolerance);
        Assert.Equal(expected, VolumeFraction.Of<PortableLanes>(fibers, box), Tolerance);
    }
}
