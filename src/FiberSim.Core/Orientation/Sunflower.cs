using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>Points that follow each other by the golden angle cover a disc or a sphere evenly.</summary>
internal static class Sunflower
{
    private static readonly double GoldenAngle = Math.PI * (3 - Math.Sqrt(5));

    /// <summary>The unit vector in the xy plane towards the nth point.</summary>
    public static Vec3 Direction(int point)
    {
        (double sine, double cosine) = Math.SinCos(point * GoldenAngle);
        return new Vec3(cosine, sine, 0);
    }
}
