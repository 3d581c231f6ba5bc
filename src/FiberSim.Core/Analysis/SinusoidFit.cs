namespace FiberSim.Core.Analysis;

/// <summary>Some pixels' series of images, to be held against sinusoids at any angles.</summary>
internal sealed class SinusoidFit
{
    /// <summary>[pixel, image]: I / m − 1, with m the pixel's mean.</summary>
    private readonly double[] _signals;

    /// <param name="images">[image, pixel].</param>
    /// <param name="count">The number of images.</param>
    /// <param name="pixels">The pixels to take; all if null. Those with a value that is not finite, or no light, stay
    /// out.</param>
    public SinusoidFit(ReadOnlySpan<float> images, int count, List<int>? pixels = null)
    {
        int stride = images.Length / count, candidates = pixels?.Count ?? stride;
        (Images, _signals, Means) = (count, new double[candidates * count], new double[candidates]);
        for (int i = 0; i < candidates; i++)
        {
            Span<double> signal = _signals.AsSpan(Pixels * count, count);
            double sum = 0;
            for (int image = 0, pixel = pixels?[i] ?? i; image < count; image++)
                sum += signal[image] = images[image * stride + pixel];
            if (sum is not (> 0 and < double.PositiveInfinity))
                continue;
            foreach (ref double value in signal)
                value = value * count / sum - 1;
            Means[Pixels++] = sum / count;
        }
    }

    public int Images { get; }

    public int Pixels { get; }

    /// <summary>Each pixel's mean intensity.</summary>
    public double[] Means { get; }

    /// <summary>A pixel's I / m − 1.</summary>
    public ReadOnlySpan<double> this[int pixel] => _signals.AsSpan(pixel * Images, Images);

    /// <summary>An orthonormal basis of the series a0 + a2 cos 2ρ + b2 sin 2ρ at these angles, in degrees.</summary>
    public static List<double[]> Basis(IReadOnlyList<double> angles)
    {
        List<double[]> basis = [];
        for (int term = 0; term < 3; term++)
        {
            double[] values = new double[angles.Count];
            for (int i = 0; i < values.Length; i++)
                values[i] = term == 0 ? 1 : term == 1 ? double.CosPi(angles[i] / 90) : double.SinPi(angles[i] / 90);
            Remove(basis, values);
            if (Normalize(values) > 1e-6)
                basis.Add(values);
        }
        return basis;
    }

    /// <summary>Takes from the values all that lies along these orthonormal vectors.</summary>
    public static void Remove(List<double[]> basis, Span<double> values)
    {
        foreach (double[] vector in basis)
        {
            double along = Dot(vector, values);
            for (int i = 0; i < values.Length; i++)
                values[i] -= along * vector[i];
        }
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>Returns the length that the vector had.</summary>
    public static double Normalize(Span<double> vector)
    {
        double length = Math.Sqrt(Dot(vector, vector));
        foreach (ref double value in vector)
            value = length > 0 ? value / length : 0;
        return length;
    }

    /// <summary>
    /// The root mean square of what each pixel's best sinusoid at these angles leaves, as a share of the pixel's mean. At the
    /// right angles, that is the noise. It is NaN without a valid pixel.
    /// </summary>
    /// <param name="angles">One for each image, in degrees.</param>
    public double Misfit(IReadOnlyList<double> angles) => Math.Sqrt(Unexplained(angles) / Images);

    /// <summary>The mean over the pixels of the residuals' sum of squares.</summary>
    public double Unexplained(IReadOnlyList<double> angles)
    {
        List<double[]> basis = Basis(angles);
        double sum = 0;
        for (int pixel = 0; pixel < Pixels; pixel++)
        {
            sum += Dot(this[pixel], this[pixel]);
            foreach (double[] vector in basis)
            {
                double along = Dot(vector, this[pixel]);
                sum -= along * along;
            }
        }
        return Math.Max(sum, 0) / Pixels;
    }

    /// <summary>[pixel, image]: what each pixel's best sinusoid leaves, as a share of its mean.</summary>
    public double[] Residuals(IReadOnlyList<double> angles)
    {
        List<double[]> basis = Basis(angles);
        double[] residuals = _signals[..(Pixels * Images)];
        for (int pixel = 0; pixel < Pixels; pixel++)
            Remove(basis, residuals.AsSpan(pixel * Images, Images));
        return residuals;
    }
}
