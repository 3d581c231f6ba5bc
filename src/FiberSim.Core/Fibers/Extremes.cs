using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

internal static class Extremes
{
    /// <summary>The smallest box that holds these points with their radii, for loops over whole sections.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Box BoundsOf(ReadOnlySpan<FiberPoint> points)
    {
        Vector256<double> low = Vector256.Create(double.PositiveInfinity), high = -low;
        foreach (Vector256<double> point in MemoryMarshal.Cast<FiberPoint, Vector256<double>>(points))
        {
            var radius = Vector256.Create(point[3]);
            low = Vector256.MinNative(low, point - radius);
            high = Vector256.MaxNative(high, point + radius);
        }
        return new Box(new Vec3(low[0], low[1], low[2]), new Vec3(high[0], high[1], high[2]));
    }
}
