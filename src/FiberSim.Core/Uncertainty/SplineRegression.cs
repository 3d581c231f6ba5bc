using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FiberSim.Core.Uncertainty;

internal enum SplineShape
{
    Free,
    RisingConvex,
    FallingConvex,
}

/// <param name="Terms">One for each predictor. Their sum is the fit.</param>
/// <param name="Smoothing">λ.</param>
/// <param name="DegreesOfFreedom">The effective number: the trace of the influence matrix.</param>
/// <param name="Residuals">Each response less its fit.</param>
internal sealed record SplineFit(Spline[] Terms, double Smoothing, double DegreesOfFreedom, double[] Residuals);

/// <summary>
/// An additive model of P-splines, fitted by penalised iteratively reweighted least squares (Schmitz et al. 2022, eq. 6).
/// λ is the one of a grid with the least generalised cross-validation score. B-splines sum to one, so they hold the intercept.
/// </summary>
/// <param name="Splines">The number of B-splines in each term.</param>
internal sealed record SplineRegression(int Splines)
{
    /// <summary>k of eq. 6.</summary>
    private const double ConstraintPenalty = 1e9;

    /// <summary>After so many steps no constraint is released again, which ends any cycle.</summary>
    private const int FreeSteps = 40;

    /// <summary>Huber's loss is linear beyond so many standard deviations, and 95 % efficient for normal errors.</summary>
    private const double HuberLimit = 1.345, DeviationsInMedian = 0.6745;

    private const int Reweightings = 8;

    private static readonly double[] Smoothings = [.. Enumerable.Range(-6, 13).Select(step => Math.Pow(10, step / 2.0))];

    /// <summary>Holds for every term.</summary>
    public SplineShape Shape { get; init; }

    /// <summary>Huber's loss in place of squares.</summary>
    public bool IsRobust { get; init; }

    /// <summary>
    /// A penalty on the coefficients themselves, which settles what the points leave open. It must outweigh the rounding of k.
    /// </summary>
    public double Ridge { get; init; } = 1e-4;

    /// <param name="predictors">For each term, its value at each point.</param>
    /// <param name="responses">One for each point.</param>
    public SplineFit Fit(IReadOnlyList<float[]> predictors, double[] responses)
    {
        var design = new SplineDesign(predictors, Splines);
        double[] weights = Reweight(design, responses, [.. Enumerable.Repeat(1.0, design.Points)], smoothing: 1);
        (Matrix<double>, Vector<double>) equations = design.NormalEquations(weights, responses);
        SplineFit best =
            Smoothings.Select(smoothing => FitAt(design, responses, equations, smoothing)).MinBy(fit => Score(fit, weights))!;
        if (!IsRobust)
            return best;
        weights = Reweight(design, responses, weights, best.Smoothing);
        return FitAt(design, responses, design.NormalEquations(weights, responses), best.Smoothing);
    }

    private static double Score(SplineFit fit, double[] weights)
    {
        double squares = 0, spare = Math.Max(weights.Length - fit.DegreesOfFreedom, 1e-9);
        for (int i = 0; i < weights.Length; i++)
            squares += weights[i] * fit.Residuals[i] * fit.Residuals[i];
        return weights.Length * squares / (spare * spare);
    }

    private double[] Reweight(SplineDesign design, double[] responses, double[] weights, double smoothing)
    {
        for (int step = 0; IsRobust && step < Reweightings; step++)
        {
            Vector<double> coefficients = Solve(design.NormalEquations(weights, responses), smoothing).Coefficients;
            double[] sizes = Array.ConvertAll(design.Residuals(coefficients, responses), Math.Abs), sorted = [.. sizes];
            Array.Sort(sorted);
            double limit = Math.Max(HuberLimit * sorted[sorted.Length / 2] / DeviationsInMedian, 1e-9);
            weights = Array.ConvertAll(sizes, size => size > limit ? limit / size : 1);
        }
        return weights;
    }

    private SplineFit FitAt(
        SplineDesign design, double[] responses, (Matrix<double> Gram, Vector<double>) equations, double smoothing)
    {
        (Vector<double> coefficients, Cholesky<double> factors) = Solve(equations, smoothing);
        return new SplineFit(design.TermsWith(coefficients), smoothing, factors.Solve(equations.Gram).Trace(),
            design.Residuals(coefficients, responses));
    }

    /// <summary>
    /// Penalises the differences that break the shape, until these stay the same. k grows gently, so that few are held in vain.
    /// </summary>
    private (Vector<double> Coefficients, Cholesky<double> Factors) Solve(
        (Matrix<double> Gram, Vector<double> Moments) equations, double smoothing)
    {
        int columns = equations.Gram.ColumnCount;
        Matrix<double> smooth = equations.Gram.Clone();
        for (int column = 0; column < columns; column++)
            smooth[column, column] += Ridge;
        Difference[] bends = Differences(columns, [1, -2, 1]);
        Array.ForEach(bends, bend => bend.Penalize(smooth, smoothing));
        Difference[] constraints = Shape == SplineShape.Free
            ? []
            : [.. bends, .. Differences(columns, Shape == SplineShape.RisingConvex ? [-1, 1] : [1, -1])];

        Difference[] held = [];
        for (int step = 0; ; step++)
        {
            double penalty = Math.Min(Math.Pow(10, step - 1), ConstraintPenalty);
            Matrix<double> system = smooth.Clone();
            Array.ForEach(held, difference => difference.Penalize(system, penalty));
            Cholesky<double> factors = system.Cholesky();
            Vector<double> coefficients = factors.Solve(equations.Moments);
            Difference[] broken = Array.FindAll(
                constraints, difference => difference.Of(coefficients) < 0 || (step > FreeSteps && held.Contains(difference)));
            if (broken.SequenceEqual(held) && (held.Length == 0 || penalty == ConstraintPenalty))
                return (coefficients, factors);
            held = broken;
        }
    }

    private Difference[] Differences(int columns, double[] stencil) =>
        [.. Enumerable.Range(0, columns).Where(first => first % Splines + stencil.Length <= Splines)
            .Select(first => new Difference(first, stencil))];

    /// <summary>A difference of neighbouring coefficients.</summary>
    private sealed record Difference(int First, double[] Stencil)
    {
        public double Of(Vector<double> coefficients)
        {
            double sum = 0;
            for (int i = 0; i < Stencil.Length; i++)
                sum += Stencil[i] * coefficients[First + i];
            return sum;
        }

        public void Penalize(Matrix<double> system, double weight)
        {
            for (int i = 0; i < Stencil.Length; i++)
            {
                for (int j = 0; j < Stencil.Length; j++)
                    system[First + i, First + j] += weight * Stencil[i] * Stencil[j];
            }
        }
    }
}
