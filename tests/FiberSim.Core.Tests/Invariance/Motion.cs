using CsCheck;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Invariance;

/// <summary>
/// A motion that keeps the light's axis: perhaps a mirror that reverses y, then a turn about z by some degrees, then a shift.
/// </summary>
internal sealed record Motion(bool IsMirrored, double Angle, Vec3 Shift)
{
    private static readonly Gen<Vec3> Shifts =
        Gen.Select(Gen.Double[-5000, 5000], Gen.Double[-5000, 5000], Gen.Double[-50, 50], (x, y, z) => new Vec3(x, y, z));

    /// <summary>Those that take a square grid of pixels into another.</summary>
    public static readonly Gen<Motion> OfGrids = Gen.Select(
        Gen.Bool, Gen.Int[0, 3], Shifts, (isMirrored, quarters, shift) => new Motion(isMirrored, 90 * quarters, shift));

    public static readonly Gen<Motion> Any =
        Gen.Select(Gen.Bool, Gen.Double[0, 360], Shifts, (isMirrored, angle, shift) => new Motion(isMirrored, angle, shift));

    public double Azimuth(double azimuth) => Angle + (IsMirrored ? -azimuth : azimuth);

    /// <summary>A mirror also swaps the hand of circular light, which the filters undo by a turn of 90°.</summary>
    public double FilterRotation(double rotation) => Azimuth(rotation) + (IsMirrored ? 90 : 0);

    public AxisAngles Apply(AxisAngles axis) => new(Azimuth(axis.Direction), axis.Inclination);

    public FiberModel Apply(FiberModel model) => model.Map(point => point with { Position = Rotate(point.Position) + Shift });

    /// <summary>Where a pixel of a square picture goes, if the picture's centre moves along.</summary>
    public int Pixel(int pixel, int side)
    {
        double middle = (side - 1) / 2.0;
        Vec3 moved = Rotate(new Vec3(pixel % side - middle, middle - pixel / side, 0));
        return (int)Math.Round(middle - moved.Y) * side + (int)Math.Round(middle + moved.X);
    }

    private Vec3 Rotate(Vec3 point)
    {
        (double sin, double cos) = double.SinCosPi(Angle / 180);
        double y = IsMirrored ? -point.Y : point.Y;
        return new Vec3(cos * point.X - sin * y, sin * point.X + cos * y, point.Z);
    }
}
