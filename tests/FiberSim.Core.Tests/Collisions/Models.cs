using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Collisions;

internal static class Models
{
    public static FiberModel Of(params IEnumerable<FiberPoint[]> fibers) => new([new Bundle([.. fibers])]);

    public static FiberPoint[] Line(Vec3 from, Vec3 to, double radius, int segments = 1) =>
        [.. Enumerable.Range(0, segments + 1).Select(i => new FiberPoint(Vec3.Lerp(from, to, (double)i / segments), radius))];

    public static Vec3 Within(this Random random, double reach) =>
        reach * new Vec3(2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1);

    /// <summary>Random walks of 1 to 12 points in a cube, with radii from 0.05 to 2 and some repeated points.</summary>
    public static FiberModel Tangle(int seed, int count, double reach)
    {
        var random = new Random(seed);

        FiberPoint[] Walk(int _)
        {
            Vec3 at = random.Within(reach);
            double radius = 0.05 * Math.Pow(40, random.NextDouble()), stride = 0.2 + 3 * random.NextDouble();
            return [.. Enumerable.Range(0, random.Next(1, 13)).Select(_ => new FiberPoint(
                at += random.Within(random.Next(10) == 0 ? 0 : stride), radius * (1 - 0.3 * random.NextDouble())))];
        }

        return Of(Enumerable.Range(0, count).Select(Walk));
    }

    /// <summary>A cube of jittered fibers of radius 0.8 along one to three axes, whose volumes add up to 74 % of it.</summary>
    public static FiberModel Block(int populations, double edge, int seed = 0)
    {
        var random = new Random(seed);
        Vec3[] axes = [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ];

        FiberPoint[] Along(Vec3 axis)
        {
            Vec3 centre = random.Within(edge / 2);
            centre -= centre.Dot(axis) * axis;
            return [.. Line(centre - edge / 2 * axis, centre + edge / 2 * axis, 0.8, (int)(edge / 2))
                .Select(point => point with { Position = point.Position + random.Within(0.5) })];
        }

        int count = (int)(0.37 * edge * edge / populations);
        return new FiberModel([.. axes[..populations].Select(axis =>
            new Bundle([.. Enumerable.Repeat(axis, count).Select(Along)]))]);
    }
}
