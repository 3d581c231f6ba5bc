using FiberSim.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FiberSim.Core.Orientation;

/// <summary>Turns distributions. A turned series has the same degree, so a fit at enough directions gives it exactly.</summary>
internal static class HarmonicRotation
{
    /// <summary>Turns all blocks of a level, so that what lay along x, y and z lies along these unit vectors, or back.</summary>
    public static void Apply(OdfLevel level, (Vec3 X, Vec3 Y, Vec3 Z) axes, bool backwards = false)
    {
        if (axes == (Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ))
            return;
        var harmonics = new SphericalHarmonics(level.Degree);
        int count = 3 * level.Terms;
        Vec3[] points = [.. Enumerable.Range(0, count).Select(point => (point + 0.5) / count)
            .Select((height, point) => Math.Sqrt(1 - height * height) * Sunflower.Direction(point) + height * Vec3.UnitZ)];
        Matrix<double> before = Matrix<double>.Build.DenseOfRowArrays(points.Select(harmonics.At));
        Matrix<double> after = Matrix<double>.Build.DenseOfRowArrays(
            points.Select(point => harmonics.At(point.X * axes.X + point.Y * axes.Y + point.Z * axes.Z)));
        double[][] rows = (backwards ? before.QR().Solve(after) : after.QR().Solve(before)).ToRowArrays();

        float[] stored = new float[level.Terms];
        for (int block = 0; block < level.BlockCount; block++)
        {
            level[block].CopyTo(stored);
            // Each degree turns within itself.
            for (int degree = 2; degree <= level.Degree; degree += 2)
            {
                int first = SphericalHarmonics.IndexOf(degree, -degree), end = first + 2 * degree + 1;
                for (int term = first; term < end; term++)
                {
                    double sum = 0;
                    for (int other = first; other < end; other++)
                        sum += rows[term][other] * stored[other];
                    level[block][term] = (float)sum;
                }
            }
        }
    }
}
