using FiberSim.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace FiberSim.Core.Analysis;

/// <summary>
/// The glass in one view, before any correction: the pixels that lie on one smooth, bright surface of transmittance and one
/// smooth, weak field of retardation. It grows from the brightest pixels, so uneven light does no harm.
/// </summary>
/// <param name="Spots">Its pixels.</param>
/// <param name="Degree">The highest degree that they fix all over the picture.</param>
/// <param name="Fields">The coefficients of log mean, A and B.</param>
internal sealed record Glass(Spot[] Spots, int Degree, double[][] Fields)
{
    public const int UsualDegree = 3, EmptyStackDegree = 6;

    /// <summary>Noise takes a few pixels in a thousand out of it, so from this share on it is the whole picture.</summary>
    public const double NearlyAll = 0.99;

    private const int Rounds = 6, FewestSpots = 50;
    private const double LeastShare = 0.02, MostRetardation = 0.15;

    /// <summary>A pixel belongs to it within this many standard deviations.</summary>
    private const double Reach = 3.5;

    /// <summary>How much the glass may scatter about the fields, beside its noise: in log mean, and in A and B.</summary>
    private const double Roughness = 0.02, Graininess = 0.006;

    /// <summary>A fit's variance may nowhere be more than this many times that of a plain mean of the same pixels.</summary>
    private const double MostLeverage = 1000;

    /// <summary>Null if no part of the picture looks like glass.</summary>
    /// <param name="all">The sample of one view.</param>
    /// <param name="rotations">Their number.</param>
    /// <param name="mostDegree">Of the fields.</param>
    /// <param name="firstDegree">Of the fields through the brightest pixels. A plane is safest, but misses a vignette.</param>
    public static Glass? Find(Spot[] all, int rotations, int mostDegree, int firstDegree = 1)
    {
        double top = LinearFit.Quantile(Array.ConvertAll(all, spot => spot.Mean), 0.99);
        Spot[] chosen = Array.FindAll(all, spot => spot.Mean >= 0.9 * top);
        double weak = LinearFit.Quantile(Array.ConvertAll(chosen, spot => spot.Retardation), 0.1);
        chosen = Array.FindAll(chosen, spot => spot.Retardation <= 2 * weak + 0.02);
        double[] logs = LogsOf(all);

        (double dimming, double signal, int shell) = (0, 0, 0);
        for (int round = 0; round < Rounds && chosen.Length >= FewestSpots; round++)
        {
            // While it grows, it may reach where it is unsure: only pixels that fit will join.
            Glass glass = Fit(chosen, logs, Math.Min(round + firstDegree, mostDegree), double.PositiveInfinity);
            (double Dimming, double Signal)[] own = glass.Misses(chosen, logs), misses = glass.Misses(all, logs);
            // The medians of a normal deviate's size, and of the length of a pair of them.
            dimming = Math.Max(LinearFit.Quantile(Array.ConvertAll(own, miss => miss.Dimming), 0.5) / 0.6745, 1e-3);
            signal = Math.Max(LinearFit.Quantile(Array.ConvertAll(own, miss => miss.Signal), 0.5) / 1.1774, 3e-4);
            double[] distances = Array.ConvertAll(misses, miss => Math.Max(miss.Dimming / dimming, miss.Signal / signal));
            chosen = [.. all.Where((_, index) => distances[index] < Reach)];
            shell = distances.Count(distance => distance is >= Reach and < 2 * Reach);
        }
        if (chosen.Length < Math.Max(FewestSpots, LeastShare * all.Length))
            return null;

        // Tissue goes on beyond any such cut, and has a texture; glass stands apart, and has only noise.
        double noise = Math.Sqrt(LinearFit.Quantile(
            [.. chosen.Where(spot => spot.Variance >= 0).Select(spot => spot.Variance / (spot.Mean * spot.Mean))],
                0.75) / rotations);
        noise = double.IsNaN(noise) ? Graininess : noise;
        return shell < chosen.Length / 3 && dimming < 2 * noise + Roughness && signal < 2 * noise + Graininess
            && LinearFit.Quantile(Array.ConvertAll(chosen, spot => spot.Retardation), 0.5) < MostRetardation + 2 * noise
            ? Fit(chosen, logs, mostDegree, MostLeverage)
            : null;
    }

    /// <summary>One field for all views, whose terms beyond a view's own degree are zero.</summary>
    public static BackgroundField FieldOf(IReadOnlyList<Glass> views, PixelGrid grid)
    {
        int degree = views.Max(glass => glass.Degree), terms = BackgroundField.TermsOf(degree);
        double[] coefficients = new double[views.Count * 2 * terms];
        for (int at = 0; at < 2 * views.Count; at++)
            views[at / 2].Fields[1 + at % 2].CopyTo(coefficients, at * terms);
        return new BackgroundField(grid, degree, coefficients);
    }

    /// <summary>The same pixels with fields of up to this degree.</summary>
    public Glass Refitted(int mostDegree) => Fit(Spots, LogsOf(Spots), mostDegree, MostLeverage);

    private static double[] LogsOf(Spot[] spots)
    {
        double[] logs = new double[spots.Length == 0 ? 0 : spots[^1].Index + 1];
        Array.ForEach(spots, spot => logs[spot.Index] = Math.Log(spot.Mean));
        return logs;
    }

    private static Glass Fit(Spot[] spots, double[] logs, int degree, double mostLeverage)
    {
        int terms = BackgroundField.TermsOf(degree);
        var fit = new LinearFit(terms, terms + 3);
        double[] row = new double[terms + 3];
        foreach (Spot spot in spots)
        {
            BackgroundField.FillTerms(spot.X, spot.Y, row.AsSpan(0, terms));
            (row[terms], row[terms + 1], row[terms + 2]) = (logs[spot.Index], spot.A, spot.B);
            fit.Add(row, row);
        }
        Matrix<double> spread = fit.Square.Inverse() * spots.Length;
        bool isFixed = degree == 0 || Enumerable.Range(0, 25).All(place =>
        {
            BackgroundField.FillTerms((place % 5 - 2) * 0.45, (place / 5 - 2) * 0.45, row.AsSpan(0, terms));
            var at = Vector<double>.Build.DenseOfArray(row[..terms]);
            return spread * at * at is > 0 and var leverage && leverage < Math.Min(mostLeverage, 100.0 * spots.Length);
        });
        return isFixed ? new Glass(spots, degree, [fit.Solve(0), fit.Solve(1), fit.Solve(2)])
            : Fit(spots, logs, degree - 1, mostLeverage);
    }

    private (double Dimming, double Signal)[] Misses(Spot[] spots, double[] logs)
    {
        double[] terms = new double[Fields[0].Length];
        return Array.ConvertAll(spots, spot =>
        {
            BackgroundField.FillTerms(spot.X, spot.Y, terms);
            double a = spot.A - LinearFit.Dot(terms, Fields[1]), b = spot.B - LinearFit.Dot(terms, Fields[2]);
            return (Math.Abs(logs[spot.Index] - LinearFit.Dot(terms, Fields[0])), Math.Sqrt(a * a + b * b));
        });
    }
}
