using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>The pixels that got no value, each under the first reason that applies.</summary>
internal readonly record struct Rejections(long Masked, long NotANumber, long Saturated, long Zero)
{
    /// <summary>Pixels that lie outside too many of the registered views.</summary>
    public long Unseen { get; init; }

    /// <summary>Single values that were left out of pixels which kept enough others.</summary>
    public long SaturatedValues { get; init; }

    /// <inheritdoc cref="SaturatedValues"/>
    public long DeadValues { get; init; }

    public static Rejections operator +(Rejections a, Rejections b) =>
        new(a.Masked + b.Masked, a.NotANumber + b.NotANumber, a.Saturated + b.Saturated, a.Zero + b.Zero)
        {
            Unseen = a.Unseen + b.Unseen,
            SaturatedValues = a.SaturatedValues + b.SaturatedValues,
            DeadValues = a.DeadValues + b.DeadValues,
        };
}

/// <summary>
/// Finds the intensities that cannot be trusted. Single ones are bridged, and a tilted view with too many is left out. A pixel
/// that loses its planar view or over half of the others becomes NaN in all images.
/// </summary>
internal static class PixelScreen
{
    /// <param name="band">Holds the images, and receives their gaps.</param>
    /// <param name="views">The number of views.</param>
    /// <param name="planar">The view that no pixel can do without.</param>
    /// <param name="bridge">Knows the rotations and the saturation.</param>
    /// <param name="mask">Zero or NaN where pixels are left out; null keeps all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Rejections Apply<T>(Band band, int views, int planar, GapBridge bridge, float[]? mask)
        where T : unmanaged, ILanes<T>
    {
        int pixels = band.Pixels, count = views * bridge.Basis.Rotations;
        Span<float> images = band.Images;
        Rejections rejections = default;
        band.HasGap.AsSpan().Clear();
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
            T numbers = kept & isNumber, unclipped = numbers & (most < bridge.Saturation), valid = unclipped & (least > 0f);
            if (T.Bits(valid) == T.Bits(inBand))
                continue;
            T unseen = 0f;
            if (T.Bits(valid) != T.Bits(kept))
                valid = Bridge(band, pixel, views, planar, bridge, kept, out unseen, ref rejections);
            T lost = kept & ~valid & ~unseen;
            rejections += new Rejections(
                Lost(inBand, kept), Lost(lost, numbers), Lost(lost & numbers, unclipped), Lost(lost & unclipped, valid))
            {
                Unseen = Lost(kept & unseen, valid),
            };
            if (T.Bits(valid) == T.Bits(inBand))
                continue;
            for (int image = 0; image < count; image++)
                Put<T>(images, image * pixels + pixel, inBand & ~valid, float.NaN);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put<T>(Span<float> target, int at, T where, T value) where T : unmanaged, ILanes<T> =>
        T.Select(where, value, T.Load(target, at)).Store(target, at);

    /// <summary>Returns the kept lanes that have enough values. Those that some view does not cover are unseen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Bridge<T>(
        Band band, int pixel, int views, int planar, GapBridge bridge, T kept, out T unseen, ref Rejections rejections)
        where T : unmanaged, ILanes<T>
    {
        int pixels = band.Pixels, count = bridge.Basis.Rotations;
        Span<float> images = band.Images, gaps = band.IsGap;
        Span<T> values = stackalloc T[count], isGap = stackalloc T[count];
        T valid = kept, dropped = 0f, hasGap = 0f, saturated = 0f, dead = 0f;
        unseen = 0f;
        for (int turn = 0; turn < views; turn++)
        {
            // The planar view comes first, since it stands in for those that are left out.
            int view = (planar + turn) % views, first = view * count * pixels + pixel;
            for (int i = 0; i < count; i++)
                values[i] = T.Load(images, first + i * pixels);
            T fails = bridge.Apply(values, isGap);
            T outside = band.ViewWeights is { } weights ? T.Equal(T.Load(weights, view * pixels + pixel), 0f) : 0f;
            (valid, dropped, unseen) = (turn == 0 ? valid & ~fails : valid, dropped + (fails & 1f), unseen | outside);
            for (int i = 0; i < count; i++)
            {
                int at = first + i * pixels;
                T isClipped = T.Load(images, at) >= bridge.Saturation, isLeftOut = kept & (isGap[i] | fails);
                (saturated, dead) = (saturated + (isClipped & 1f), dead + (isGap[i] & ~isClipped & ~outside & 1f));
                Put(images, at, isLeftOut, T.Select(fails, T.Load(images, (planar * count + i) * pixels + pixel), values[i]));
                Put(gaps, at, kept, isLeftOut);
                hasGap |= isLeftOut;
            }
        }
        valid &= dropped <= (views - 1) / 2;
        (hasGap & valid).Store(band.HasGap, pixel);
        rejections += new Rejections { SaturatedValues = (long)T.Sum(saturated & valid), DeadValues = (long)T.Sum(dead & valid) };
        return valid;
    }
}
