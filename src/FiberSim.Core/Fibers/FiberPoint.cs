using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>A point on a fiber's centre line, or the centre of a cell body.</summary>
/// <param name="Position">Where it is, in µm.</param>
/// <param name="Radius">The outer radius there, in µm.</param>
public readonly record struct FiberPoint(Vec3 Position, double Radius)
{
    internal bool IsValid => Position.IsFinite && Radius > 0 && double.IsFinite(Radius);
    internal Box Bounds => Box.Around(Position, Radius);

    internal FiberPoint Shifted(Vec3 shift) => new(Position + shift, Radius);

    internal static FiberPoint Lerp(FiberPoint a, FiberPoint b, double t) =>
        new(Vec3.Lerp(a.Position, b.Position, t), a.Radius + t * (b.Radius - a.Radius));
}
