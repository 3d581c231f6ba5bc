using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Fibers;

internal static class Designs
{
    public static Box Cube(double half) => Box.Around(default, half);

    public static Trajectory AlongX(double length) => Trajectory.Straight([default, new Vec3(length, 0, 0)]);

    public static BundleDesign Of(BundleShape shape, double radius = 1) => new(shape) { Radii = new Radii(radius) };

    public static FiberPoint[][] Fibers(this BundleDesign design, long seed = 0) =>
        [.. ModelGenerator.Generate(new ModelDesign([design]) { Seed = seed }).Fibers];

    public static Vec3 Axis(this FiberPoint[] fiber) => (fiber[^1].Position - fiber[0].Position).Normalized();

    public static double Length(this FiberPoint[] fiber) =>
        fiber.Zip(fiber.Skip(1), (a, b) => (b.Position - a.Position).Length).Sum();

    public static void AssertNear(Vec3 expected, Vec3 actual, double tolerance = 1e-9) =>
        Assert.True((expected - actual).Length <= tolerance, $"{actual} is not {expected}");
}
