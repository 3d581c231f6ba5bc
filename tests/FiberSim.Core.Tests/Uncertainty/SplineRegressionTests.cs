using FiberSim.Core.Numerics;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Tests.Uncertainty;

public class SplineRegressionTests
{
    private static readonly SplineRegression Falling = new(20) { Shape = SplineShape.FallingConvex };
    private static readonly float[] Grid = [.. Enumerable.Range(0, 400).Select(point => point / 399f)];

    [Fact]
    public void A_falling_convex_curve_is_found_in_noise_with_few_degrees_of_freedom()
    {
        static double Curve(float x) => 3 * Math.Exp(-5 * x);
        var random = new RandomStream(1, "test");
        SplineFit fit = Falling.Fit([Grid], Array.ConvertAll(Grid, x => Curve(x) + 0.1 * random.NextNormal()));

        Assert.InRange(Math.Sqrt(Grid.Average(x => Math.Pow(At(fit.Terms[0], x) - Curve(x), 2))), 0, 0.025);
        Assert.InRange(fit.DegreesOfFreedom, 3, 12);
    }

    [Fact]
    public void The_shape_holds_whatever_the_points_are()
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            (double waves, double slope, int sign) = (20 * random.NextDouble(), 8 * random.NextDouble() - 4, seed % 2 * 2 - 1);
            double[] responses = Array.ConvertAll(Grid, x => Math.Sin(waves * x) + slope * x + random.NextDouble());
            float[] beta = (Falling with { Shape = sign > 0 ? SplineShape.RisingConvex : SplineShape.FallingConvex })
                .Fit([Grid], responses).Terms[0].Coefficients;
            float[] steps = [.. beta.Zip(beta[1..], (a, b) => b - a)];

            Assert.All(steps, step => Assert.True(sign * step > -1e-5));
            Assert.All(steps.Zip(steps[1..]), pair => Assert.True(pair.Second - pair.First > -1e-5));
        }
    }

    [Fact]
    public void The_best_falling_fit_to_rising_points_is_their_mean()
    {
        SplineFit fit = Falling.Fit([Grid], Array.ConvertAll(Grid, x => (double)x));

        Assert.All(fit.Terms[0].Coefficients, coefficient => Assert.Equal(0.5, coefficient, 1e-4));
        Assert.Equal(1, fit.DegreesOfFreedom, 0.01);
    }

    [Fact]
    public void Outliers_sway_the_sum_of_squares_but_not_the_robust_loss()
    {
        var random = new Random(1);
        float[] other = Array.ConvertAll(Grid, _ => random.NextSingle());
        double[] truth = [.. Grid.Zip(other, (x, y) => Math.Sin(4 * x) + y * y)];
        double[] responses =
            [.. truth.Select((value, point) => value + 0.05 * (random.NextDouble() - 0.5) + (point % 10 == 0 ? 5 : 0))];
        double ErrorOf(bool isRobust) => new SplineRegression(12) { IsRobust = isRobust }.Fit([Grid, other], responses)
            .Residuals.Select((residual, point) => Math.Abs(responses[point] - residual - truth[point])).Average();

        Assert.InRange(ErrorOf(isRobust: true), 0, 0.01);
        Assert.InRange(ErrorOf(isRobust: false), 0.4, 0.6);
    }

    [Fact]
    public void Lanes_give_the_sum_of_the_basis_and_the_ends_values_beyond_the_ends()
    {
        var random = new Random(1);
        var spline = new Spline(-1, 2, [.. Enumerable.Range(0, 12).Select(_ => random.NextSingle())]);
        double[] basis = new double[Spline.Order];
        for (float x = -2; x < 3; x += 0.07f)
        {
            int first = spline.Basis(x, basis);
            Assert.Equal(1, basis.Sum(), 1e-12);
            Assert.Equal(basis.Select((value, i) => value * spline.Coefficients[first + i]).Sum(), At(spline, x), 1e-5);
            Assert.Equal(At(spline, x), spline.At<WideLanes>(x)[0]);
        }
        Assert.Equal((At(spline, -1), At(spline, 2)), (At(spline, -9), At(spline, 9)));
    }

    private static float At(Spline spline, float x) => spline.At<PortableLanes>(x)[0];
}
