namespace FiberSim.Core.Numerics;

/// <summary>A point or a direction in space, in double precision.</summary>
/// <param name="X">To the right in a picture.</param>
/// <param name="Y">Upwards in a picture.</param>
/// <param name="Z">Along the light.</param>
public readonly record struct Vec3(double X, double Y, double Z)
{
    internal static Vec3 UnitX => new(1, 0, 0);
    internal static Vec3 UnitY => new(0, 1, 0);
    internal static Vec3 UnitZ => new(0, 0, 1);

    internal double LengthSquared => Dot(this);
    internal double Length => Math.Sqrt(LengthSquared);
    internal bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);
    internal double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>The sum.</summary>
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite.</summary>
    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>A multiple.</summary>
    public static Vec3 operator *(double factor, Vec3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>A fraction.</summary>
    public static Vec3 operator /(Vec3 a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    internal static Vec3 All(double value) => new(value, value, value);
    internal static Vec3 Min(Vec3 a, Vec3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));
    internal static Vec3 Max(Vec3 a, Vec3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));
    internal static Vec3 Lerp(Vec3 a, Vec3 b, double t) => a + t * (b - a);

    internal double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;
    internal Vec3 Cross(Vec3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
    internal Vec3 Normalized() => this / Length;

    /// <summary>Some unit vector at a right angle to this one.</summary>
    internal Vec3 Perpendicular() => Cross(Z * Z < 0.81 * LengthSquared ? UnitZ : UnitX).Normalized();

    /// <summary>The coordinates, as the command line takes them.</summary>
    public override string ToString() => FormattableString.Invariant($"{X},{Y},{Z}");
}
