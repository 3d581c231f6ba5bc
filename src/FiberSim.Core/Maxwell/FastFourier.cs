using System.Numerics;
using System.Runtime.CompilerServices;

namespace FiberSim.Core.Maxwell;

/// <summary>
/// Cooley and Tukey's FFT for lines of one length, without scaling. MathNet's works out its sines anew for every line,
/// which took as long as a hundred time steps.
/// </summary>
internal sealed class FastFourier
{
    private readonly Complex[] _roots;

    /// <param name="length">Any; the time grows with the sum of its prime factors.</param>
    /// <param name="sign">Of the exponent: −1 splits a line into waves, and +1 joins them.</param>
    public FastFourier(int length, int sign)
    {
        _roots = new Complex[length];
        for (int i = 0; i < length; i++)
            _roots[i] = YeeGrid.Phasor(sign * 2 * Math.PI * i / length);
    }

    /// <summary>Replaces a line by its transform. The scratch space has the same length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<Complex> line, Span<Complex> scratch)
    {
        // Stockham's order: after each pass, [frequency, offset] holds the transforms of the values that are a stride apart.
        Span<Complex> from = line, to = scratch;
        for (int stride = line.Length, done = 1, radix = 2; stride > 1; done *= radix)
        {
            while (stride % radix != 0)
                radix++;
            stride /= radix;
            for (int frequency = 0; frequency < done * radix; frequency++)
            {
                Span<Complex> sums = to.Slice(frequency * stride, stride);
                Span<Complex> terms = from.Slice(frequency % done * radix * stride, radix * stride);
                for (int offset = 0; offset < stride; offset++)
                    sums[offset] = terms[offset];
                for (int term = 1, root = 0; term < radix; term++)
                {
                    root += frequency * stride;
                    root -= root >= line.Length ? line.Length : 0;
                    for (int offset = 0; offset < stride; offset++)
                        sums[offset] += _roots[root] * terms[term * stride + offset];
                }
            }
            Span<Complex> spare = from;
            from = to;
            to = spare;
        }
        from.CopyTo(line);
    }
}
