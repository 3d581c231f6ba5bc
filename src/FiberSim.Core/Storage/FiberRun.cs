using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>A few segments of one fiber, as rows of <c>points</c>. The next run begins with this one's last point.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct FiberRun(long Fiber, long FirstPoint, long Count)
{
    public const int MostSegments = 32;

    public long End => FirstPoint + Count;

    public bool Follows(FiberRun before) => Fiber == before.Fiber && FirstPoint == before.End - 1;

    /// <summary>A fiber of one point has one run too.</summary>
    public static long CountIn(long points) => Math.Max(1, (points - 1 + MostSegments - 1) / MostSegments);
}

/// <summary>A box in single precision, rounded outwards.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct RunBounds(float LowX, float LowY, float LowZ, float HighX, float HighY, float HighZ)
{
    public Box Box => new(new Vec3(LowX, LowY, LowZ), new Vec3(HighX, HighY, HighZ));

    public static RunBounds Of(ReadOnlySpan<FiberPoint> points)
    {
        static float Down(double value) => (float)value > value ? float.BitDecrement((float)value) : (float)value;

        (Vec3 low, Vec3 high) = Extremes.BoundsOf(points);
        return new RunBounds(Down(low.X), Down(low.Y), Down(low.Z), -Down(-high.X), -Down(-high.Y), -Down(-high.Z));
    }
}

/// <summary>Runs that lie near each other, each with the box that holds it.</summary>
internal sealed record RunLeaf(FiberRun[] Runs, RunBounds[] Bounds)
{
    /// <summary>The runs in each leaf but the last.</summary>
    public const int Size = 256;

    public RunBounds Whole => new(
        Bounds.Min(box => box.LowX), Bounds.Min(box => box.LowY), Bounds.Min(box => box.LowZ),
        Bounds.Max(box => box.HighX), Bounds.Max(box => box.HighY), Bounds.Max(box => box.HighZ));
}
