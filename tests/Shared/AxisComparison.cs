using FiberSim.Core.Numerics;

namespace FiberSim.Tests;

internal static class AxisComparison
{
    /// <summary>The angle between two axes, from 0° to 90°.</summary>
    public static double AngleTo(this AxisAngles axis, AxisAngles other)
    {
        Vec3 a = axis.ToVector(), b = other.ToVector();
        return double.RadiansToDegrees(Math.Atan2(a.Cross(b).Length, Math.Abs(a.Dot(b))));
    }
}
