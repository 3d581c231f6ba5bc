using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Orientation;

/// <summary>
/// The even, real, orthonormal harmonics in MRtrix3's basis and order, with Condon and Shortley's
/// phase. Each is a polynomial Q in z times the real (m ≥ 0) or imaginary (m &lt; 0) part of (x + iy)^|m|, so a unit
/// vector needs no trigonometry, and the poles are no special case.
/// </summary>
internal sealed class SphericalHarmonics
{
    /// <summary>The integral of a series over the sphere is its first coefficient times this.</summary>
    public static readonly double RootOfSphere = Math.Sqrt(4 * Math.PI);

    // For each order m: Q of degree m, and then for each higher degree l the factors of Q(l) = a z Q(l − 1) − b Q(l − 2).
    private readonly double[] _factors;
    private readonly float[] _singleFactors;

    public SphericalHarmonics(int degree)
    {
        Degree = degree;
        _factors = new double[(degree + 1) * (degree + 1)];
        double first = 1 / RootOfSphere;
        for (int m = 0, next = 0; m <= degree; m++)
        {
            _factors[next++] = m == 0 ? first : Math.Sqrt(2) * first;
            first *= -Math.Sqrt((2 * m + 3.0) / (2 * m + 2));
            double before = double.PositiveInfinity;
            for (int l = m + 1; l <= degree; l++)
            {
                double factor = Math.Sqrt((4.0 * l * l - 1) / (l * l - m * m));
                (_factors[next++], _factors[next++], before) = (factor, factor / before, factor);
            }
        }
        _singleFactors = Array.ConvertAll(_factors, factor => (float)factor);
    }

    public int Degree { get; }
    public int Count => CountOf(Degree);

    public static int CountOf(int degree) => (degree + 1) * (degree + 2) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(int degree, int order) => (degree * (degree + 1) >> 1) + order;

    /// <summary>Averages a series with its mirror image in the section's plane, which cancels the odd orders.</summary>
    public static void Mirror(Span<float> coefficients)
    {
        for (int l = 2; IndexOf(l, l) < coefficients.Length; l += 2)
        {
            for (int m = 1 - l; m < l; m += 2)
                coefficients[IndexOf(l, m)] = 0;
        }
    }

    /// <summary>All harmonics at a unit vector, in double precision, for tables.</summary>
    public double[] At(Vec3 axis)
    {
        double[] values = new double[Count];
        double real = 1, imaginary = 0;
        for (int m = 0, next = 0; m <= Degree; m++)
        {
            double before = 0, polynomial = _factors[next++];
            for (int l = m; l <= Degree; l++)
            {
                if (l > m)
                    (before, polynomial) = (polynomial, _factors[next++] * axis.Z * polynomial - _factors[next++] * before);
                if (l % 2 == 0)
                    (values[IndexOf(l, -m)], values[IndexOf(l, m)]) = (polynomial * imaginary, polynomial * real);
            }
            (real, imaginary) = (real * axis.X - imaginary * axis.Y, real * axis.Y + imaginary * axis.X);
        }
        return values;
    }

    /// <summary>Adds weight · Y(x, y, z) to the sum of each harmonic, with one unit vector in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void AddTo<T>(T* sums, in T x, in T y, in T z, in T weight) where T : unmanaged, ILanes<T>
    {
        Checked.Unfenced(sums, Count * T.Count);
        T real = weight, imaginary = 0f, height = z;
        int degree = Degree;
        fixed (float* factors = _singleFactors)
        {
            float* next = factors;
            for (int m = 0; m <= degree; m++)
            {
                Checked.Within(next - factors, 1 + 2 * (degree - m), _singleFactors.Length);
                T before = 0f, polynomial = *next++;
                for (int l = m; ; l++, next += 2)
                {
                    if ((l & 1) == 0)
                    {
                        Checked.Within(IndexOf(l, 0) - m, 2 * m + 1, Count);
                        T* middle = sums + IndexOf(l, 0);
                        middle[-m] = T.MultiplyAdd(polynomial, imaginary, middle[-m]);
                        middle[m] = T.MultiplyAdd(polynomial, real, middle[m]);
                    }
                    if (l == degree)
                        break;
                    (before, polynomial) = (polynomial, T.MultiplyAdd(height * next[0], polynomial, before * -next[1]));
                }
                (real, imaginary) = (real * x - imaginary * y, T.MultiplyAdd(real, y, imaginary * x));
            }
        }
    }
}
