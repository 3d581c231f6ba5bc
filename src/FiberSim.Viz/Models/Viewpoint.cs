using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Viz.Models;

/// <summary>A parallel projection into a picture: x to the right, y downwards and z away from the eye, all in pixels.</summary>
internal sealed record Viewpoint(Vec3 Right, Vec3 Down, Vec3 Away)
{
    /// <summary>The point of the model at the picture's top left corner and the depth 0.</summary>
    public Vec3 Origin { get; private init; }

    /// <summary>In µm.</summary>
    public double PixelSize { get; private init; } = 1;

    public int Width { get; private init; }
    public int Height { get; private init; }

    /// <summary>All that was fitted lies between the depth 0 and this one.</summary>
    public double Depth { get; private init; }

    /// <summary>From an azimuth and an elevation in degrees. From 270° and 90°, x is to the right and y is up.</summary>
    public static Viewpoint From(double azimuth, double elevation)
    {
        Vec3 away = -new AxisAngles(azimuth, elevation).ToVector(), right = new AxisAngles(azimuth + 90, 0).ToVector();
        return new Viewpoint(right, away.Cross(right), away);
    }

    /// <summary>Frames these spheres in a picture whose longer side has so many pixels.</summary>
    public Viewpoint Fitting(IEnumerable<FiberPoint> spheres, int size, double margin)
    {
        Box seen = Box.Empty;
        foreach (FiberPoint sphere in spheres)
            seen = seen.Union(Box.Around(Turn(sphere.Position), sphere.Radius));
        seen = seen.Grown(margin * Math.Max(seen.Size.X, seen.Size.Y));
        double pixelSize = Math.Max(seen.Size.X, seen.Size.Y) / size;
        return this with
        {
            Origin = seen.Low.X * Right + seen.Low.Y * Down + (seen.Low.Z - pixelSize) * Away,
            PixelSize = pixelSize,
            Width = (int)Math.Clamp(Math.Round(seen.Size.X / pixelSize), 1, size),
            Height = (int)Math.Clamp(Math.Round(seen.Size.Y / pixelSize), 1, size),
            Depth = seen.Size.Z / pixelSize + 2,
        };
    }

    /// <summary>The same view with so many samples along each side of a pixel.</summary>
    public Viewpoint Refined(int factor) =>
        this with { PixelSize = PixelSize / factor, Width = Width * factor, Height = Height * factor, Depth = Depth * factor };

    public Vec3 Turn(Vec3 vector) => new(vector.Dot(Right), vector.Dot(Down), vector.Dot(Away));

    public Vec3 Project(Vec3 point) => Turn(point - Origin) / PixelSize;

    /// <summary>The depths between which the ray through a point of the picture is in a box, if it meets it.</summary>
    public (double Near, double Far)? Pierce(double x, double y, Box box)
    {
        Vec3 start = Origin + x * PixelSize * Right + y * PixelSize * Down;
        return Clipping.ToBox(start, start + Depth * PixelSize * Away, box) is (double from, double to)
            ? (from * Depth, to * Depth)
            : null;
    }
}
