using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>A sum of cubic B-splines on even knots between two ends, and constant beyond them.</summary>
internal sealed record Spline(float Low, float High, float[] Coefficients)
{
    /// <summary>So many B-splines overlap at any place.</summary>
    public const int Order = 4;

    private int Pieces => Coefficients.Length - (Order - 1);

    /// <summary>Writes the values of the B-splines that reach a place, and returns the index of the first.</summary>
    public int Basis(double x, Span<double> values)
    {
        double position = Math.Clamp((x - Low) / (High - Low), 0, 1) * Pieces;
        int first = Math.Min((int)position, Pieces - 1);
        double u = position - first, v = 1 - u;
        (values[0], values[3]) = (v * v * v / 6, u * u * u / 6);
        (values[1], values[2]) = (2.0 / 3 - u * u + 3 * values[3], 2.0 / 3 - v * v + 3 * values[0]);
        return first;
    }

    /// <summary>Sums all B-splines, most of them zero, which is cheaper than fetching each lane's own coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T At<T>(in T x) where T : unmanaged, ILanes<T>
    {
        T position = LaneMath.Clamp<T>((x - Low) / (High - Low), 0f, 1f) * Pieces + 1f, sum = 0f;
        for (int i = 0; i < Coefficients.Length; i++)
        {
            T outer = T.Max(2f - T.Abs(position - i), 0f), inner = T.Max(outer - 1f, 0f);
            sum = T.MultiplyAdd(T.MultiplyAdd(inner * inner, inner * -4f, outer * outer * outer), Coefficients[i], sum);
        }
        return sum * (1f / 6);
    }
}
