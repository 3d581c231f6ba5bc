using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>One position of the tilting stage.</summary>
/// <param name="Tilt">τ, the angle inside the tissue, in degrees.</param>
/// <param name="Azimuth">ψ, in degrees.</param>
public readonly record struct View(double Tilt, double Azimuth)
{
    /// <summary>The planar view and, unless the tilt is 0, that tilt at azimuths of 0°, 90°, 180° and 270°.</summary>
    public static IReadOnlyList<View> Standard(double tilt) =>
        tilt == 0 ? [new(0, 0)] : [new(0, 0), new(tilt, 0), new(tilt, 90), new(tilt, 180), new(tilt, 270)];

    /// <summary>Rᵀz: the ray's direction through the tissue.</summary>
    internal Vec3 Ray => (this with { Tilt = -Tilt }).Rotate(Vec3.UnitZ);

    /// <summary>Rotates an optic axis by R = Rz(ψ) Ry(τ) Rz(−ψ).</summary>
    internal Vec3 Rotate(Vec3 axis)
    {
        (double sinTilt, double cosTilt) = double.SinCosPi(Tilt / 180);
        (double sinAzimuth, double cosAzimuth) = double.SinCosPi(Azimuth / 180);
        double along = cosAzimuth * axis.X + sinAzimuth * axis.Y, across = cosAzimuth * axis.Y - sinAzimuth * axis.X;
        double turned = cosTilt * along + sinTilt * axis.Z;
        return new Vec3(
            cosAzimuth * turned - sinAzimuth * across, sinAzimuth * turned + cosAzimuth * across,
            cosTilt * axis.Z - sinTilt * along);
    }

    /// <summary>Tilt and azimuth, as the command line takes them.</summary>
    public override string ToString() => FormattableString.Invariant($"{Tilt},{Azimuth}");

    /// <summary>The view as a setting's value.</summary>
    internal string Checked(string setting, Interval tilts)
    {
        tilts.Require(setting, Tilt, "TILT", this);
        Interval.Any.Require(setting, Azimuth, "AZIMUTH", this);
        return ToString();
    }
}
