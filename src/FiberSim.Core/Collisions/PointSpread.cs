using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>The mean of fibers' points, and their standard deviation along each axis.</summary>
internal sealed class PointSpread
{
    private Vec3 _origin, _sum, _squares;
    private long _count;

    public Vec3 Mean => _origin + _sum / _count;

    public Vec3 Deviation => new(DeviationAlong(0), DeviationAlong(1), DeviationAlong(2));

    public static PointSpread Of(FiberModel model)
    {
        var spread = new PointSpread();
        foreach (FiberPoint[] fiber in model.Fibers)
            spread.Add(fiber);
        return spread;
    }

    public void Add(FiberPoint[] fiber)
    {
        _origin = _count == 0 ? fiber[0].Position : _origin;
        foreach (FiberPoint point in fiber)
        {
            Vec3 offset = point.Position - _origin;
            _sum += offset;
            _squares += new Vec3(offset.X * offset.X, offset.Y * offset.Y, offset.Z * offset.Z);
        }
        _count += fiber.Length;
    }

    private double DeviationAlong(int axis) =>
        Math.Sqrt(Math.Max(_squares[axis] / _count - _sum[axis] / _count * (_sum[axis] / _count), 0));
}
