using System.Numerics;
using System.Runtime.CompilerServices;

namespace FiberSim.Core.Formats.Zarr;

/// <summary>
/// How the pixels of one or more maps are averaged: each becomes a few moments, which add up, and their sums become values
/// again. So every level is the mean of the finest pixels, and those without a value do not count.
/// </summary>
/// <param name="Moments">How many numbers stand for a pixel.</param>
/// <param name="Outputs">How many maps come out.</param>
internal abstract record Averaging(int Moments, int Outputs)
{
    public static Averaging Plain { get; } = new OfValues();

    /// <summary>Directions in the plane, where 179° and 1° give 0°.</summary>
    public static Averaging Directions { get; } = new OfDirections();

    /// <summary>Direction and signed inclination together, as one axis in space.</summary>
    public static Averaging Axes { get; } = new OfAxes();

    /// <summary>From direction, inclination and a mask to red, green and blue.</summary>
    public static Averaging Colors { get; } = new OfColors();

    /// <summary>Adds each two neighbouring pixels of a row to one pixel's moments.</summary>
    /// <param name="maps">A band of each map.</param>
    /// <param name="start">The row's first pixel in it.</param>
    /// <param name="count">The row's pixels.</param>
    /// <param name="step">How many neighbours go into one pixel, as a power of 2.</param>
    /// <param name="sums">[pixel, moment].</param>
    public abstract void Add(float[][] maps, int start, int count, int step, Span<float> sums);

    /// <summary>Writes the means of a row into the maps, from <paramref name="start"/> on.</summary>
    public abstract void Mean(ReadOnlySpan<float> sums, float[][] maps, int start);

    private static Vector3 AxisOf(float direction, float inclination)
    {
        (float sinDirection, float cosDirection) = float.SinCos(float.DegreesToRadians(direction));
        (float sinInclination, float cosInclination) = float.SinCos(float.DegreesToRadians(inclination));
        return new Vector3(cosInclination * cosDirection, cosInclination * sinDirection, sinInclination);
    }

    private sealed record OfValues() : Averaging(2, 1)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Add(float[][] maps, int start, int count, int step, Span<float> sums)
        {
            ReadOnlySpan<float> values = maps[0].AsSpan(start, count);
            for (int pixel = 0; pixel < values.Length; pixel++)
            {
                if (!float.IsFinite(values[pixel]))
                    continue;
                sums[2 * (pixel >> step)] += values[pixel];
                sums[2 * (pixel >> step) + 1]++;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Mean(ReadOnlySpan<float> sums, float[][] maps, int start)
        {
            for (int at = 0; at < sums.Length; at += 2)
                maps[0][start++] = sums[at] / sums[at + 1];
        }
    }

    /// <summary>The mean of the unit vectors at twice the angles (Mardia and Jupp 2000, section 2.2.1).</summary>
    private sealed record OfDirections() : Averaging(3, 1)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Add(float[][] maps, int start, int count, int step, Span<float> sums)
        {
            for (int pixel = 0; pixel < count; pixel++)
            {
                (float sin, float cos) = float.SinCos(float.DegreesToRadians(2 * maps[0][start + pixel]));
                Span<float> sum = sums[(3 * (pixel >> step))..];
                if (float.IsFinite(sin))
                    (new Vector3(sum) + new Vector3(cos, sin, 1)).CopyTo(sum);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Mean(ReadOnlySpan<float> sums, float[][] maps, int start)
        {
            for (int at = 0; at < sums.Length; at += 3)
            {
                maps[0][start++] =
                    sums[at + 2] == 0 ? float.NaN : (float.RadiansToDegrees(float.Atan2(sums[at + 1], sums[at])) / 2 + 180) % 180;
            }
        }
    }

    /// <summary>The leading eigenvector of the scatter matrix (Mardia and Jupp 2000, section 9.2.10).</summary>
    private sealed record OfAxes() : Averaging(6, 2)
    {
        /// <summary>The matrix to the power 2¹⁰ has only its leading axis left, unless the next is within 1 % of it.</summary>
        private const int Squarings = 10;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Add(float[][] maps, int start, int count, int step, Span<float> sums)
        {
            for (int pixel = 0; pixel < count; pixel++)
            {
                Vector3 axis = AxisOf(maps[0][start + pixel], maps[1][start + pixel]);
                if (!float.IsFinite(axis.X))
                    continue;
                Span<float> sum = sums[(6 * (pixel >> step))..];
                (new Vector3(sum) + axis * axis).CopyTo(sum);
                (new Vector3(sum[3..]) + axis * new Vector3(axis.Y, axis.Z, axis.X)).CopyTo(sum[3..]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Mean(ReadOnlySpan<float> sums, float[][] maps, int start)
        {
            for (int at = 0; at < sums.Length; at += 6, start++)
            {
                Vector3 x = new(sums[at], sums[at + 3], sums[at + 5]), y = new(x.Y, sums[at + 1], sums[at + 4]),
                    z = new(x.Z, y.Z, sums[at + 2]);
                for (int squaring = 0; squaring < Squarings; squaring++)
                {
                    float scale = 1 / (x.X + y.Y + z.Z);
                    (x, y, z) = (scale * x, scale * y, scale * z);
                    (x, y, z) = (x.X * x + x.Y * y + x.Z * z, y.X * x + y.Y * y + y.Z * z, z.X * x + z.Y * y + z.Z * z);
                    if (!(x.X + y.Y + z.Z < 0.99999f))
                        break;
                }
                Vector3 axis = x.X >= y.Y && x.X >= z.Z ? x : y.Y >= z.Z ? y : z;
                float direction = float.RadiansToDegrees(float.Atan2(axis.Y, axis.X));
                float inclination = float.RadiansToDegrees(float.Atan2(axis.Z, float.Sqrt(axis.X * axis.X + axis.Y * axis.Y)));
                if (direction < 0)
                    (direction, inclination) = (direction + 180, -inclination);
                (maps[0][start], maps[1][start]) = direction >= 180 ? (0, -inclination) : (direction, inclination);
            }
        }
    }

    /// <summary>
    /// Red, green and blue are |x|, |y| and |z| of an axis (Axer et al. 2011), and of several axes their root mean squares. A
    /// pixel without an axis or outside the tissue is black.
    /// </summary>
    private sealed record OfColors() : Averaging(4, 3)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Add(float[][] maps, int start, int count, int step, Span<float> sums)
        {
            for (int pixel = 0; pixel < count; pixel++)
            {
                Vector3 axis = AxisOf(maps[0][start + pixel], maps[1][start + pixel]);
                Span<float> sum = sums[(4 * (pixel >> step))..];
                (new Vector4(sum) + new Vector4(float.IsFinite(axis.X) && maps[2][start + pixel] > 0 ? axis * axis : default, 1))
                    .CopyTo(sum);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Mean(ReadOnlySpan<float> sums, float[][] maps, int start)
        {
            for (int at = 0; at < sums.Length; at += 4, start++)
            {
                for (int color = 0; color < 3; color++)
                    maps[color][start] = float.Round(byte.MaxValue * float.Sqrt(sums[at + color] / sums[at + 3]));
            }
        }
    }
}
