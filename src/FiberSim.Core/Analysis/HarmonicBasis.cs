using MathNet.Numerics.LinearAlgebra;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The series a0 + Σ (aₙ cos nρ + bₙ sin nρ) over even n at a measurement's rotations, and the weights that give its
/// coefficients: those of Menzel et al. 2016, eq. 6, for even steps, and least squares for any others.
/// </summary>
internal sealed class HarmonicBasis
{
    public HarmonicBasis(IReadOnlyList<double> rotations, int order)
    {
        (Rotations, Terms) = (rotations.Count, order + 1);
        double[,] values = new double[Rotations, Terms];
        for (int rotation = 0; rotation < Rotations; rotation++)
        {
            for (int term = 0; term < Terms; term++)
            {
                (double sin, double cos) = double.SinCosPi((term + 1) / 2 * rotations[rotation] / 90);
                values[rotation, term] = term > 0 && term % 2 == 0 ? sin : cos;
            }
        }
        double[,] inverse = order < Rotations && AreEven(rotations) ? Projection(values) : LeastSquares(values);
        (Values, Weights) = (new float[Terms * Rotations], new float[Terms * Rotations]);
        for (int at = 0; at < Values.Length; at++)
        {
            (int term, int rotation) = Math.DivRem(at, Rotations);
            (Values[at], Weights[at]) = ((float)values[rotation, term], (float)inverse[term, rotation]);
        }
    }

    public int Rotations { get; }

    /// <summary>The number of coefficients: a0, a2, b2, a4, b4, …</summary>
    public int Terms { get; }

    /// <summary>[term, rotation]: 1, cos 2ρ, sin 2ρ, cos 4ρ, …</summary>
    public float[] Values { get; }

    /// <summary>[term, rotation]: each image's share in each coefficient.</summary>
    public float[] Weights { get; }

    /// <summary>The highest order that these rotations determine; below 2 they cannot be analysed.</summary>
    public static int HighestOrder(IReadOnlyList<double> rotations)
    {
        const int StepsInHalfTurn = 180_000;
        HashSet<long> distinct = [];
        foreach (double rotation in rotations)
            distinct.Add(((long)Math.Round(rotation % 180 * 1000) + StepsInHalfTurn) % StepsInHalfTurn);
        return distinct.Count > 2 && distinct.Count == rotations.Count && AreEven(rotations)
            ? distinct.Count / 2 * 2
            : (distinct.Count - 1) / 2 * 2;
    }

    private static bool AreEven(IReadOnlyList<double> rotations)
    {
        double step = Math.CopySign(180.0 / rotations.Count, rotations[1] - rotations[0]);
        for (int i = 0; i < rotations.Count; i++)
        {
            if (Math.Abs(rotations[i] - rotations[0] - i * step) > 1e-9)
                return false;
        }
        return true;
    }

    private static double[,] Projection(double[,] values)
    {
        int rotations = values.GetLength(0), terms = values.GetLength(1);
        double[,] weights = new double[terms, rotations];
        for (int term = 0; term < terms; term++)
        {
            for (int rotation = 0; rotation < rotations; rotation++)
                weights[term, rotation] = values[rotation, term] * (term == 0 ? 1 : 2) / rotations;
        }
        return weights;
    }

    // An even count of even steps sees only one combination of its highest order's terms; this picks the smallest.
    private static double[,] LeastSquares(double[,] values) =>
        Matrix<double>.Build.DenseOfArray(values).PseudoInverse().ToArray();
}
