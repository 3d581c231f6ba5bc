using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace FiberSim.Core.Uncertainty;

/// <summary>
/// The matrix B of an additive model: a row for each point, in which each term has four B-splines that are not zero.
/// </summary>
internal sealed class SplineDesign
{
    /// <summary>The range of a predictor that never varies.</summary>
    private const float LeastRange = 1e-3f;

    private readonly Spline[] _terms;
    private readonly double[] _values;
    private readonly int[] _columns;
    private readonly int _width;

    /// <param name="predictors">For each term, its value at each point.</param>
    /// <param name="splines">The number of B-splines in a term.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SplineDesign(IReadOnlyList<float[]> predictors, int splines)
    {
        _terms = [.. predictors.Select(
            values => new Spline(values.Min(), Math.Max(values.Max(), values.Min() + LeastRange), new float[splines]))];
        (Points, Columns, _width) = (predictors[0].Length, splines * _terms.Length, Spline.Order * _terms.Length);
        (_values, _columns) = (new double[Points * _width], new int[Points * _width]);
        for (int at = 0; at < _values.Length; at += Spline.Order)
        {
            (int point, int term) = Math.DivRem(at / Spline.Order, _terms.Length);
            int first = term * splines + _terms[term].Basis(predictors[term][point], _values.AsSpan(at));
            for (int i = 0; i < Spline.Order; i++)
                _columns[at + i] = first + i;
        }
    }

    public int Points { get; }
    public int Columns { get; }

    public Spline[] TermsWith(Vector<double> coefficients) => [.. _terms.Zip(coefficients.Chunk(Columns / _terms.Length),
        (term, own) => term with { Coefficients = Array.ConvertAll(own, coefficient => (float)coefficient) })];

    /// <summary>Bᵀ W B and Bᵀ W y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Matrix<double> Gram, Vector<double> Moments) NormalEquations(double[] weights, double[] responses)
    {
        double[] gram = new double[Columns * Columns], moments = new double[Columns];
        for (int point = 0; point < Points; point++)
        {
            ReadOnlySpan<double> values = _values.AsSpan(point * _width, _width);
            ReadOnlySpan<int> columns = _columns.AsSpan(point * _width, _width);
            for (int i = 0; i < values.Length; i++)
            {
                double weighted = weights[point] * values[i];
                moments[columns[i]] += weighted * responses[point];
                Span<double> row = gram.AsSpan(columns[i] * Columns, Columns);
                for (int j = 0; j < values.Length; j++)
                    row[columns[j]] += weighted * values[j];
            }
        }
        return (Matrix<double>.Build.Dense(Columns, Columns, gram), Vector<double>.Build.Dense(moments));
    }

    /// <summary>y − B β.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Residuals(Vector<double> coefficients, double[] responses)
    {
        double[] beta = coefficients.ToArray(), residuals = [.. responses];
        for (int point = 0; point < Points; point++)
        {
            for (int at = point * _width; at < (point + 1) * _width; at++)
                residuals[point] -= _values[at] * beta[_columns[at]];
        }
        return residuals;
    }
}
