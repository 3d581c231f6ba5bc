using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>The pixels that got no value, each under the first reason that applies.</summary>
internal readonly record struct Rejections(long Masked, long NotANumber, long Saturated, long Zero)
{
    public static Rejections operator +(Rejections a, Rejections b) =>
        new(a.Masked + b.Masked, a.NotANumber + b.NotANumber, a.Saturated + b.Saturated, a.Zero + b.Zero);
}

/// <summary>Finds the pixels whose intensities cannot be trusted, and makes them NaN in all images.</summary>
internal static class PixelScreen
{
    /// <summary>
    /// A zero is true extinction, and no fault, where the pixel's own sinusoid falls below this share of its mean.
    /// </summary>
    private const float Extinction = 0.02f;

    /// <param name="band">Holds the images.</param>
    /// <param name="views">The number of views.</param>
    /// <param name="basis">Of order 2.</param>
    /// <param name="saturation">The intensity from which on the camera clips.</param>
    /// <param name="mask">Zero or NaN where pixels are left out; null keeps all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Rejections Apply<T>(Band band, int views, HarmonicBasis basis, float saturation, float[]? mask)
        where T : unmanaged, ILanes<T>
    {
        int pixels = band.Pixels, count = views * basis.Rotations;
        Span<float> images = band.Images;
        Rejections rejections = default;
        for (int pixel = 0; pixel < pixels; pixel += T.Count)
        {
            T least = float.PositiveInfinity, most = 0f, isNumber = T.Integer(-1);
            for (int image = 0; image < count; image++)
            {
                T value = T.Load(images, image * pixels + pixel);
                (least, most, isNumber) = (T.Min(least, value), T.Max(most, value), isNumber & T.Equal(value, value));
            }
            T inBand = T.Indices < Math.Min(pixels - pixel, T.Count);
            T kept = mask is null ? inBand : inBand & (T.Abs(T.Load(mask, pixel)) > 0f);
            T numbers = kept & isNumber, unclipped = numbers & (most < saturation), valid = unclipped & (least > 0f);
            if (T.Bits(valid) == T.Bits(inBand))
                continue;
            if (T.Bits(valid) != T.Bits(unclipped))
                valid = unclipped & AreZerosExtinctions<T>(band, pixel, views, basis);
            rejections += new Rejections(
                Lost(inBand, kept), Lost(kept, numbers), Lost(numbers, unclipped), Lost(unclipped, valid));
            for (int image = 0; image < count; image++)
            {
                int at = image * pixels + pixel;
                T.Select(inBand & ~valid, float.NaN, T.Load(images, at)).Store(images, at);
            }
        }
        return rejections;
    }

    /// <summary>
    /// The same for ready-made maps, in which no light, or without a transmittance no retardation, counts as zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Rejections ApplyToMaps<T>(Band band, IReadOnlyList<string> names, float[]? mask) where T : unmanaged, ILanes<T>
    {
        float[][] maps = [.. names.Select(name => band[name])];
        // A direction may lack a value where the others have one.
        float[][] levels = [.. names.Where(name => name != MapName.Direction).Select(name => band[name])];
        Rejections rejections = default;
        for (int pixel = 0; pixel < band.Pixels; pixel += T.Count)
        {
            T inBand = T.Indices < Math.Min(band.Pixels - pixel, T.Count);
            T kept = mask is null ? inBand : inBand & (T.Abs(T.Load(mask, pixel)) > 0f), numbers = kept;
            foreach (float[] level in levels)
                numbers &= T.Abs(T.Load(level, pixel)) < float.PositiveInfinity;
            T valid = levels.Length == 0 ? numbers : numbers & (T.Load(levels[0], pixel) > 0f);
            rejections += new Rejections(Lost(inBand, kept), Lost(kept, numbers), 0, Lost(numbers, valid));
            foreach (float[] map in maps)
                T.Select(valid, T.Load(map, pixel), float.NaN).Store(map, pixel);
        }
        return rejections;
    }

    private static int Lost<T>(T before, T after) where T : unmanaged, ILanes<T> =>
        BitOperations.PopCount(T.Bits(before & ~after));

    private static T AreZerosExtinctions<T>(Band band, int pixel, int views, HarmonicBasis basis) where T : unmanaged, ILanes<T>
    {
        int count = basis.Rotations;
        T explained = T.Integer(-1);
        for (int view = 0; view < views; view++)
        {
            T a0 = 0f, a2 = 0f, b2 = 0f;
            for (int rotation = 0; rotation < count; rotation++)
            {
                T value = T.Load(band.Images, (view * count + rotation) * band.Pixels + pixel);
                a0 += value * basis.Weights[rotation];
                a2 += value * basis.Weights[count + rotation];
                b2 += value * basis.Weights[2 * count + rotation];
            }
            for (int rotation = 0; rotation < count; rotation++)
            {
                T value = T.Load(band.Images, (view * count + rotation) * band.Pixels + pixel);
                T expected = a0 + a2 * basis.Values[count + rotation] + b2 * basis.Values[2 * count + rotation];
                explained &= (value > 0f) | (T.Max(T.Abs(expected), -value) < a0 * Extinction);
            }
        }
        return explained;
    }
}
