using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// Reduces a pixel's images to one <see cref="ViewForm{T}"/> a view. With m the view's mean, the signal is I/m − 1 and
/// its variance gain · (I/m² + I²/(N m³)) (Schmitz et al. 2018).
/// </summary>
/// <param name="basis">Of order 2. Its a0 is the mean, also where the rotations are uneven.</param>
/// <param name="gain">The camera's variance for each unit of intensity.</param>
internal sealed class SignalReduction(HarmonicBasis basis, double gain)
{
    /// <summary>The least I/m in a variance: at full extinction, one image would otherwise weigh infinitely.</summary>
    private const float LeastShare = 1e-4f;

    private readonly float _perGain = (float)(1 / gain);

    /// <summary>
    /// Fills one form for each view from the first on. Values that were not measured weigh nothing, and resampled ones more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce<T>(Band band, int firstView, int pixel, Span<ViewForm<T>> forms) where T : unmanaged, ILanes<T>
    {
        int pixels = band.Pixels, viewLength = basis.Rotations * pixels;
        Reduce(band.Images.AsSpan(firstView * viewLength), pixels, pixel, forms);
        T hasGap = T.Load(band.HasGap, pixel);
        for (int view = 0; T.Bits(hasGap) != 0 && view < forms.Length; view++)
            LeaveOutGaps(band, (firstView + view) * viewLength + pixel, hasGap, ref forms[view]);
        for (int view = 0; band.ViewWeights is { } weights && view < forms.Length; view++)
            forms[view].Weigh(T.Load(weights, (firstView + view) * pixels + pixel));
    }

    /// <summary>Fills one form for each view, for the lanes from a pixel on, taking all values as measured.</summary>
    /// <param name="images">[view, rotation, pixel], with spare lanes at its end, such as <see cref="Band.Images"/>.</param>
    /// <param name="pixels">The number of pixels in each image.</param>
    /// <param name="pixel">The pixel of the first lane.</param>
    /// <param name="forms">One for each view.</param>
    public void Reduce<T>(ReadOnlySpan<float> images, int pixels, int pixel, Span<ViewForm<T>> forms)
        where T : unmanaged, ILanes<T>
    {
        int count = basis.Rotations;
        for (int view = 0; view < forms.Length; view++)
            Reduce(images.Slice(view * count * pixels + pixel, (count - 1) * pixels + T.Count), pixels, out forms[view]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce<T>(ReadOnlySpan<float> images, int pixels, out ViewForm<T> form) where T : unmanaged, ILanes<T>
    {
        int count = basis.Rotations;
        ReadOnlySpan<float> cosines = basis.Values.AsSpan(count, count), sines = basis.Values.AsSpan(2 * count, count);
        Span<T> signals = stackalloc T[count], weights = stackalloc T[count];

        T first = T.Load(images, 0), shift = 0f;
        for (int i = 0; i < count; i++)
        {
            signals[i] = T.Load(images, i * pixels) - first;
            shift = T.MultiplyAdd(signals[i], basis.Weights[i], shift);
        }

        T mean = first + shift, perMean = 1f / mean, scale = mean * _perGain, perCount = 1f / count;
        T aa = 0f, ab = 0f, bb = 0f, towardA = 0f, towardB = 0f;
        for (int i = 0; i < count; i++)
        {
            T signal = (signals[i] - shift) * perMean, share = T.Max(signal + 1f, LeastShare);
            T weight = scale / T.MultiplyAdd(share * perCount, share, share);
            T sine = weight * sines[i], cosine = weight * cosines[i];
            (aa, ab, bb) =
                (T.MultiplyAdd(sine, sines[i], aa), T.MultiplyAdd(sine, cosines[i], ab), T.MultiplyAdd(cosine, cosines[i], bb));
            (towardA, towardB) = (T.MultiplyAdd(sine, signal, towardA), T.MultiplyAdd(cosine, signal, towardB));
            (signals[i], weights[i]) = (signal, weight);
        }

        // Summing the residuals themselves avoids a difference of sums that are thousands of times larger.
        T slope = ab / aa, b = (towardB - slope * towardA) / (bb - slope * ab), a = towardA / aa - slope * b, floor = 0f;
        for (int i = 0; i < count; i++)
        {
            T residual = signals[i] - T.MultiplyAdd(a, sines[i], b * cosines[i]);
            floor = T.MultiplyAdd(weights[i] * residual, residual, floor);
        }
        form = new ViewForm<T> { A = a, B = b, WeightAA = aa, WeightAB = ab, WeightBB = bb, Floor = floor };
    }

    /// <summary>
    /// The weights of the measured values alone. These no longer cover the rotations evenly, so the mean takes its share of
    /// what they tell: the form is the Schur complement of the mean in the normal equations.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeaveOutGaps<T>(Band band, int first, T hasGap, ref ViewForm<T> form) where T : unmanaged, ILanes<T>
    {
        int count = basis.Rotations, pixels = band.Pixels;
        T mean = 0f, isChanged = 0f, sum = 0f, a = 0f, b = 0f, aa = 0f, ab = 0f, bb = 0f;
        for (int i = 0; i < count; i++)
        {
            mean = T.MultiplyAdd(T.Load(band.Images, first + i * pixels), basis.Weights[i], mean);
            isChanged |= hasGap & T.Load(band.IsGap, first + i * pixels);
        }
        if (T.Bits(isChanged) == 0)
            return;
        for (int i = 0; i < count; i++)
        {
            T share = T.Max(T.Load(band.Images, first + i * pixels) / mean, LeastShare);
            T weight = ~T.Load(band.IsGap, first + i * pixels) & (mean * _perGain / (share + share * share / count));
            T sine = basis.Values[2 * count + i], cosine = basis.Values[count + i];
            (sum, a, b) = (sum + weight, a + weight * sine, b + weight * cosine);
            (aa, ab, bb) = (aa + weight * sine * sine, ab + weight * sine * cosine, bb + weight * cosine * cosine);
        }
        T isMeasured = sum > 0f;
        form.WeightAA = T.Select(isChanged, isMeasured & (aa - a * a / sum), form.WeightAA);
        form.WeightAB = T.Select(isChanged, isMeasured & (ab - a * b / sum), form.WeightAB);
        form.WeightBB = T.Select(isChanged, isMeasured & (bb - b * b / sum), form.WeightBB);
        form.Floor &= isMeasured | ~isChanged;
    }
}
