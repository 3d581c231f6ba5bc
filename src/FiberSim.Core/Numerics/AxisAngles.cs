namespace FiberSim.Core.Numerics;

/// <summary>A fiber's axis (cos α cos φ, cos α sin φ, sin α), in degrees. (φ + 180°, −α) is the same axis.</summary>
internal readonly record struct AxisAngles(double Direction, double Inclination)
{
    /// <summary>The angles of an axis of any length, with the direction in [0°, 180°).</summary>
    public static AxisAngles Of(Vec3 axis)
    {
        double direction = double.RadiansToDegrees(Math.Atan2(axis.Y, axis.X));
        double inclination = double.RadiansToDegrees(Math.Atan2(axis.Z, double.Hypot(axis.X, axis.Y)));
        if (direction < 0)
            (direction, inclination) = (direction + 180, -inclination);
        return direction >= 180 ? new AxisAngles(0, -inclination) : new AxisAngles(direction, inclination);
    }

    public Vec3 ToVector()
    {
        (double sinDirection, double cosDirection) = double.SinCosPi(Direction / 180);
        (double sinInclination, double cosInclination) = double.SinCosPi(Inclination / 180);
        return new Vec3(cosInclination * cosDirection, cosInclination * sinDirection, sinInclination);
    }
}
