using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>What a pixel really holds, seen through the same blur as its images.</summary>
/// <param name="Direction">Of the fibers' principal axis, in degrees.</param>
/// <param name="Inclination">Of that axis, in degrees.</param>
/// <param name="Dispersion">
/// The angle whose sine is the root mean square of the sines between the fibers and that axis, in degrees.
/// </param>
/// <param name="MyelinThickness">The length of birefringent tissue along the light, in µm.</param>
public readonly record struct GroundTruth(float Direction, float Inclination, float Dispersion, float MyelinThickness)
{
    internal const int Fields = 4;

    /// <param name="myelinThickness">In µm.</param>
    /// <param name="squares">The sums of xx, yy and zz over the unit axes of the voxels in fibers.</param>
    /// <param name="products">The sums of xy, xz and yz.</param>
    internal static GroundTruth Of(double myelinThickness, Vec3 squares, Vec3 products)
    {
        double total = squares.X + squares.Y + squares.Z;
        if (!(total > 0))
            return new GroundTruth(float.NaN, float.NaN, float.NaN, myelinThickness > 0 ? (float)myelinThickness : float.NaN);
        (squares, products) = (squares / total, products / total);
        double largest = LargestEigenvalue(squares, products);
        AxisAngles axis = AxisAngles.Of(Eigenvector(squares - Vec3.All(largest), products));
        (float direction, float inclination) = (float)axis.Direction < 180
            ? ((float)axis.Direction, (float)axis.Inclination)
            : (0, -(float)axis.Inclination);
        return new GroundTruth(
            direction, inclination, (float)(180 * double.AsinPi(Math.Sqrt(Math.Max(0, 1 - largest)))), (float)myelinThickness);
    }

    /// <summary>Of a symmetric matrix with the trace 1, by the trigonometric solution of its cubic (Smith 1961).</summary>
    private static double LargestEigenvalue(Vec3 diagonal, Vec3 off)
    {
        Vec3 centered = diagonal - Vec3.All(1.0 / 3);
        double spread = Math.Sqrt((centered.LengthSquared + 2 * off.LengthSquared) / 6);
        double determinant = new Vec3(centered.X, off.X, off.Y)
            .Dot(new Vec3(off.X, centered.Y, off.Z).Cross(new Vec3(off.Y, off.Z, centered.Z)));
        return spread < 1e-12
            ? 1.0 / 3
            : 1.0 / 3 + 2 * spread * Math.Cos(Math.Acos(Math.Clamp(determinant / (2 * spread * spread * spread), -1, 1)) / 3);
    }

    /// <summary>A vector at a right angle to all rows of a singular symmetric matrix.</summary>
    private static Vec3 Eigenvector(Vec3 diagonal, Vec3 off)
    {
        static Vec3 Longest(Vec3 a, Vec3 b, Vec3 c) =>
            a.LengthSquared >= Math.Max(b.LengthSquared, c.LengthSquared) ? a : b.LengthSquared >= c.LengthSquared ? b : c;

        Vec3 first = new(diagonal.X, off.X, off.Y), second = new(off.X, diagonal.Y, off.Z), third = new(off.Y, off.Z, diagonal.Z);
        Vec3 normal = Longest(first.Cross(second), first.Cross(third), second.Cross(third)), row = Longest(first, second, third);
        // Two equal populations leave a plane of principal axes, and three leave all of space: any one will do.
        return normal.Length > 1e-7 ? normal : row.Length > 1e-7 ? row.Perpendicular() : Vec3.UnitX;
    }
}
