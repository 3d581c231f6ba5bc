namespace FiberSim.Core.Numerics;

/// <summary>A box whose edges lie along the axes, in µm.</summary>
/// <param name="Low">The corner with the smallest coordinates.</param>
/// <param name="High">The corner with the largest coordinates.</param>
public readonly record struct Box(Vec3 Low, Vec3 High)
{
    /// <summary>The box that any point enlarges.</summary>
    internal static Box Empty => new(Vec3.All(double.PositiveInfinity), Vec3.All(double.NegativeInfinity));

    internal Vec3 Size => High - Low;
    internal Vec3 Center => 0.5 * (Low + High);
    internal double Volume => Size.X * Size.Y * Size.Z;

    internal static Box Around(Vec3 center, double reach) => new Box(center, center).Grown(reach);

    internal Box Grown(double margin) => new(Low - Vec3.All(margin), High + Vec3.All(margin));
    internal Box Union(Box other) => new(Vec3.Min(Low, other.Low), Vec3.Max(High, other.High));
    internal bool Contains(Vec3 point) => Overlaps(new Box(point, point));

    internal bool Overlaps(Box other) =>
        Low.X <= other.High.X && other.Low.X <= High.X &&
        Low.Y <= other.High.Y && other.Low.Y <= High.Y &&
        Low.Z <= other.High.Z && other.Low.Z <= High.Z;

    /// <summary>Both corners, as the command line takes them.</summary>
    public override string ToString() => $"{Low},{High}";
}
