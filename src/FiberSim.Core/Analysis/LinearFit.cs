using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace FiberSim.Core.Analysis;

/// <summary>Sums of products of terms with other terms, from which least squares follow. They run in a fixed order.</summary>
/// <param name="terms">The number of unknowns.</param>
/// <param name="others">The number of values that each is multiplied with: as a rule the terms, and then what is fitted.</param>
internal sealed class LinearFit(int terms, int others)
{
    private readonly double[] _sums = new double[terms * others];

    /// <summary>The products with the first others, as many as there are terms.</summary>
    public Matrix<double> Square => Matrix<double>.Build.Dense(terms, terms, (row, column) => _sums[row * others + column]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> terms, ReadOnlySpan<double> coefficients)
    {
        double sum = 0;
        for (int i = 0; i < terms.Length; i++)
            sum += terms[i] * coefficients[i];
        return sum;
    }

    /// <summary>The value below which this share lies, judged from at most two thousand of them.</summary>
    public static double Quantile(IReadOnlyList<double> values, double share)
    {
        int step = values.Count / 2000 + 1;
        double[] some = new double[(values.Count + step - 1) / step];
        for (int i = 0; i < some.Length; i++)
            some[i] = values[i * step];
        Array.Sort(some);
        return some.Length == 0 ? double.NaN : some[(int)Math.Round(share * (some.Length - 1))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double weight = 1)
    {
        ReadOnlySpan<Vector256<double>> quads = MemoryMarshal.Cast<double, Vector256<double>>(right[..others]);
        for (int row = 0; row < terms; row++)
        {
            double factor = weight * left[row];
            Span<double> sums = _sums.AsSpan(row * others, others);
            Span<Vector256<double>> quadSums = MemoryMarshal.Cast<double, Vector256<double>>(sums);
            for (int i = 0; i < quads.Length; i++)
                quadSums[i] += quads[i] * factor;
            for (int i = 4 * quads.Length; i < sums.Length; i++)
                sums[i] += right[i] * factor;
        }
    }

    /// <summary>The coefficients that fit one of the values after the terms; not finite if the terms do not fix them.</summary>
    /// <param name="value">Which one, from 0.</param>
    /// <param name="damping">The share that is added to the diagonal (Marquardt 1963).</param>
    public double[] Solve(int value = 0, double damping = 0)
    {
        Matrix<double> square = Square;
        square.SetDiagonal(square.Diagonal() * (1 + damping));
        return square.Solve(Vector<double>.Build.Dense(terms, row => _sums[row * others + terms + value])).ToArray();
    }
}
