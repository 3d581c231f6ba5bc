using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>Scales, mirrors and rotates about the origin, then translates, then cuts.</summary>
public sealed record Placement
{
    private static readonly Placement Unmoved = new();

    /// <summary>Multiplies coordinates and radii.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The coordinates that change their sign.</summary>
    public (bool X, bool Y, bool Z) Mirror { get; init; }

    /// <summary>Right-handed angles about x, then y, then z, in degrees.</summary>
    public Vec3 Rotation { get; init; }

    /// <summary>In µm.</summary>
    public Vec3 Translation { get; init; }

    /// <summary>Only centre lines in this box are kept.</summary>
    public Box? CutBox { get; init; }

    /// <summary>Only centre lines in this sphere are kept.</summary>
    public FiberPoint? CutSphere { get; init; }

    internal void AddTo(SettingList list)
    {
        list.Number("scale", Scale, Interval.Positive);
        list.Texts("mirror", new[] { Mirror.X ? "x" : null, Mirror.Y ? "y" : null, Mirror.Z ? "z" : null }.OfType<string>());
        list.Number("rotate-x", Rotation.X, Interval.Any);
        list.Number("rotate-y", Rotation.Y, Interval.Any);
        list.Number("rotate-z", Rotation.Z, Interval.Any);
        list.Point("translate", Translation);
        list.Box("cut-box", CutBox);
        Interval.Positive.Require("cut-sphere", CutSphere?.Radius, "R");
        list.Numbers("cut-sphere", CutSphere is var ((x, y, z), radius) ? [x, y, z, radius] : null, Interval.Any);
    }

    /// <summary>What is left of a fiber in its new place.</summary>
    internal IEnumerable<FiberPoint[]> Apply(FiberPoint[] fiber)
    {
        if (this == Unmoved)
            return [fiber];
        Vec3 x = Image(Vec3.UnitX, Mirror.X), y = Image(Vec3.UnitY, Mirror.Y), z = Image(Vec3.UnitZ, Mirror.Z);
        return Cut([Array.ConvertAll(fiber, point => new FiberPoint(
            point.Position.X * x + point.Position.Y * y + point.Position.Z * z + Translation, Scale * point.Radius))]);
    }

    internal IEnumerable<FiberPoint> ApplyToCells(IEnumerable<FiberPoint> cells) =>
        cells.SelectMany(cell => Apply([cell])).Select(cell => cell[0]);

    private IEnumerable<FiberPoint[]> Cut(IEnumerable<FiberPoint[]> fibers)
    {
        if (CutBox is { } box)
            fibers = fibers.SelectMany(fiber => Clipping.Cut(fiber, (a, b) => Clipping.ToBox(a, b, box)));
        if (CutSphere is { } sphere)
            fibers = fibers.SelectMany(fiber => Clipping.Cut(fiber, (a, b) => Clipping.ToSphere(a, b, sphere)));
        return fibers;
    }

    private Vec3 Image(Vec3 unit, bool isMirrored) =>
        (isMirrored ? -Scale : Scale)
            * Rotate(Rotate(Rotate(unit, Vec3.UnitX, Rotation.X), Vec3.UnitY, Rotation.Y), Vec3.UnitZ, Rotation.Z);

    /// <summary>Rodrigues' formula, exact at multiples of 90°.</summary>
    private static Vec3 Rotate(Vec3 vector, Vec3 axis, double angle)
    {
        (double sin, double cos) = double.SinCosPi(angle / 180);
        return cos * vector + sin * axis.Cross(vector) + (1 - cos) * axis.Dot(vector) * axis;
    }
}
