using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>The Fourier analysis of one view (Menzel et al. 2016, eqs. 6 and 10–12), with a pixel in each lane.</summary>
internal static class FourierKernel
{
    /// <summary>A retardation below this is the rounding of single precision, and has no direction.</summary>
    public const float LeastRetardation = 1e-6f;

    /// <summary>Fills transmittance, retardation and direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sinusoid<T>(Band band, int view, HarmonicBasis basis) where T : unmanaged, ILanes<T>
    {
        int pixels = band.Pixels, count = basis.Rotations;
        float[] weights = basis.Weights;
        float[] transmittance = band[MapName.Transmittance], retardation = band[MapName.Retardation];
        float[] direction = band[MapName.Direction];
        ReadOnlySpan<float> images = band.Images.AsSpan(view * count * pixels);
        for (int pixel = 0; pixel < pixels; pixel += T.Count)
        {
            // Summing differences from the first image keeps a weak signal from drowning in the rounding of the mean.
            T first = T.Load(images, pixel), a0 = 0f, a2 = 0f, b2 = 0f;
            for (int rotation = 1; rotation < count; rotation++)
            {
                T change = T.Load(images, rotation * pixels + pixel) - first;
                a0 = T.MultiplyAdd(change, weights[rotation], a0);
                a2 = T.MultiplyAdd(change, weights[count + rotation], a2);
                b2 = T.MultiplyAdd(change, weights[2 * count + rotation], b2);
            }
            a0 += first;
            T sine = -a2 / a0, cosine = b2 / a0, amplitude = T.Sqrt(sine * sine + cosine * cosine);
            T angle = LaneMath.Atan2(sine, cosine) * (90 / MathF.PI);
            angle += (angle < 0f) & 180f;
            (a0 + a0).Store(transmittance, pixel);
            amplitude.Store(retardation, pixel);
            T.Select(amplitude >= LeastRetardation, angle & (angle < 180f), float.NaN).Store(direction, pixel);
        }
    }

    /// <summary>Fills each coefficient of the basis, and the root mean square of what they leave unexplained.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Series<T>(Band band, int view, HarmonicBasis basis) where T : unmanaged, ILanes<T>
    {
        int pixels = band.Pixels, count = basis.Rotations;
        float[] weights = basis.Weights, values = basis.Values, residual = band[MapName.Residual];
        float[][] maps = [.. Enumerable.Range(0, basis.Terms).Select(term => band[MapName.Coefficient(term)])];
        T[] coefficients = new T[basis.Terms], changes = new T[count];
        ReadOnlySpan<float> images = band.Images.AsSpan(view * count * pixels);
        for (int pixel = 0; pixel < pixels; pixel += T.Count)
        {
            T first = T.Load(images, pixel), squares = 0f;
            for (int rotation = 0; rotation < count; rotation++)
                changes[rotation] = T.Load(images, rotation * pixels + pixel) - first;
            for (int term = 0; term < maps.Length; term++)
            {
                T sum = 0f;
                for (int rotation = 0; rotation < count; rotation++)
                    sum = T.MultiplyAdd(changes[rotation], weights[term * count + rotation], sum);
                coefficients[term] = sum;
                (term == 0 ? sum + first : sum).Store(maps[term], pixel);
            }
            for (int rotation = 0; rotation < count; rotation++)
            {
                T rest = changes[rotation];
                for (int term = 0; term < maps.Length; term++)
                    rest = T.MultiplyAdd(coefficients[term], -values[term * count + rotation], rest);
                squares = T.MultiplyAdd(rest, rest, squares);
            }
            T.Sqrt(squares / count).Store(residual, pixel);
        }
    }
}
