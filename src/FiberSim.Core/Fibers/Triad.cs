using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>Three unit vectors at right angles: along a line, to its side, and up.</summary>
internal readonly record struct Triad(Vec3 Along, Vec3 Side)
{
    public Vec3 Up => Along.Cross(Side);

    /// <summary>The frame whose side lies in the plane of the section. Along z, the side is x.</summary>
    public static Triad Level(Vec3 along)
    {
        Vec3 unit = along.Normalized(), side = Vec3.UnitZ.Cross(unit);
        return new Triad(unit, side.Length > 1e-9 ? side.Normalized() : Vec3.UnitX);
    }

    /// <summary>A frame for each segment of a chain, each the least rotation of the one before, so that none twists.</summary>
    public static Triad[] Carry(ReadOnlySpan<FiberPoint> points)
    {
        var frames = new Triad[Math.Max(1, points.Length - 1)];
        Vec3 first = points[Math.Min(1, points.Length - 1)].Position - points[0].Position;
        frames[0] = Level(first.LengthSquared > 0 ? first : Vec3.UnitX);
        for (int i = 1; i < frames.Length; i++)
        {
            Vec3 along = points[i + 1].Position - points[i].Position;
            frames[i] = along.LengthSquared > 0 ? frames[i - 1].TransportedTo(along.Normalized()) : frames[i - 1];
        }
        return frames;
    }

    /// <summary>Parallel transport: a reflection in the plane that halves the corner (Wang et al. 2008).</summary>
    public Triad TransportedTo(Vec3 along)
    {
        Vec3 halfway = Along + along;
        Vec3 side = halfway.LengthSquared < 1e-12 ? Side : Side - 2 * Side.Dot(halfway) / halfway.LengthSquared * halfway;
        return new Triad(along, (side - side.Dot(along) * along).Normalized());
    }

    public Vec3 Across(double side, double up) => side * Side + up * Up;

    /// <summary>The unit vector at this angle from the side towards up, in degrees.</summary>
    public Vec3 Spoke(double angle) => Across(double.CosPi(angle / 180), double.SinPi(angle / 180));

    /// <summary>The vector that stands to another frame as this one's does to this frame.</summary>
    public Vec3 Transfer(Vec3 vector, Triad other) =>
        vector.Dot(Along) * other.Along + other.Across(vector.Dot(Side), vector.Dot(Up));
}
