using FiberSim.Core.Numerics;
using SkiaSharp;

namespace FiberSim.Viz.Drawing;

public enum OrientationScheme
{
    /// <summary>Red, green and blue are the axis's |x|, |y| and |z|.</summary>
    Rgb,

    /// <summary>The hue is twice the direction, and steep fibers fade to black.</summary>
    HsvBlack,
}

/// <summary>The colours of a fiber orientation map (Axer et al. 2011).</summary>
internal static class OrientationColors
{
    public static SKColor ColorOf(this OrientationScheme scheme, Vec3 axis) =>
        scheme == OrientationScheme.Rgb ? Rgb(axis.Normalized()) : scheme.ColorOf(AxisAngles.Of(axis));

    /// <summary>Black where there is no orientation.</summary>
    public static SKColor ColorOf(this OrientationScheme scheme, AxisAngles axis) =>
        !double.IsFinite(axis.Direction + axis.Inclination) ? SKColors.Black
        : scheme == OrientationScheme.Rgb ? Rgb(axis.ToVector())
        : SKColor.FromHsv((float)((2 * axis.Direction % 360 + 360) % 360), 100,
            (float)(100 * Math.Max(0, 1 - Math.Abs(axis.Inclination) / 90)));

    public static SKColor Dimmed(this SKColor color, double brightness) =>
        new(Level(color.Red / 255.0 * brightness), Level(color.Green / 255.0 * brightness),
            Level(color.Blue / 255.0 * brightness));

    private static SKColor Rgb(Vec3 unit) => new(Level(Math.Abs(unit.X)), Level(Math.Abs(unit.Y)), Level(Math.Abs(unit.Z)));

    private static byte Level(double share) => (byte)Math.Clamp(255 * share + 0.5, 0, 255);
}
