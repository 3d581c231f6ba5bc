using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>
/// What the optics add to I / mean I in each view: A sin 2ρ + B cos 2ρ. A and B are polynomials in x and y, which run from −1
/// to 1 across the picture, to the right and down. The terms are 1, x, y, x², xy, y², …
/// </summary>
/// <param name="Grid">The camera's pixels.</param>
/// <param name="Degree">The highest of the terms.</param>
/// <param name="Coefficients">[view, A or B, term].</param>
internal sealed record BackgroundField(PixelGrid Grid, int Degree, double[] Coefficients)
{
    public int Terms => TermsOf(Degree);
    public int Views => Coefficients.Length / (2 * Terms);

    public static int TermsOf(int degree) => (degree + 1) * (degree + 2) / 2;

    /// <summary>The x of a column, or the y of a row.</summary>
    public static double Centered(int index, int count) => (2.0 * index + 1) / count - 1;

    /// <summary>Fills as many terms as there is room for, which is all of some degree.</summary>
    public static void FillTerms(double x, double y, Span<double> terms)
    {
        terms[0] = 1;
        for (int degree = 1, first = 1; first < terms.Length; first += ++degree)
        {
            for (int i = 0; i < degree; i++)
                terms[first + i] = terms[first - degree + i] * x;
            terms[first + degree] = terms[first - 1] * y;
        }
    }

    public (double A, double B) At(int view, double x, double y)
    {
        Span<double> terms = stackalloc double[Terms];
        FillTerms(x, y, terms);
        return (LinearFit.Dot(terms, Coefficients.AsSpan(2 * view * Terms)),
            LinearFit.Dot(terms, Coefficients.AsSpan((2 * view + 1) * Terms)));
    }

    /// <summary>The mean of its retardation over a view.</summary>
    public double MeanRetardation(int view) => Enumerable.Range(0, 16 * 16)
        .Select(at => At(view, Centered(at % 16, 16), Centered(at / 16, 16))).Average(own => double.Hypot(own.A, own.B));

    /// <summary>Fills [power of x, A or B] for <see cref="Evaluate"/>.</summary>
    public void AlongRow(int view, int row, Span<float> field)
    {
        double y = Centered(row, Grid.Rows);
        for (int at = 0; at < field.Length; at++)
        {
            (int power, int part) = Math.DivRem(at, 2);
            double sum = 0;
            for (int degree = Degree; degree >= power; degree--)
                sum = sum * y + Coefficients[(2 * view + part) * Terms + TermsOf(degree - 1) + degree - power];
            field[at] = (float)sum;
        }
    }

    /// <summary>A and B in the lanes from a column on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate<T>(ReadOnlySpan<float> field, int column, out T a, out T b) where T : unmanaged, ILanes<T>
    {
        T x = T.MultiplyAdd(T.Indices + (column + 0.5f), 2f / Grid.Columns, -1f);
        (a, b) = (0f, 0f);
        for (int at = field.Length - 2; at >= 0; at -= 2)
            (a, b) = (T.MultiplyAdd(a, x, field[at]), T.MultiplyAdd(b, x, field[at + 1]));
    }
}
