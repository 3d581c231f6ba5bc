using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;

namespace FiberSim.Core.Corrections;

/// <summary>The lamp's brightness in each image, from the glass. Each view's mean stays as it is.</summary>
internal static class LampFlicker
{
    /// <summary>[view, rotation], about 1.</summary>
    /// <param name="sample">The values.</param>
    /// <param name="glass">Of each view.</param>
    /// <param name="background">What the glass would show under a steady lamp; null for nothing.</param>
    public static double[][] Measure(CameraSample sample, IReadOnlyList<Glass> glass, BackgroundField? background)
    {
        var basis = new HarmonicBasis(sample.Layout.Rotations, 2);
        int count = basis.Rotations;
        double[] levels = new double[glass.Count * count];
        for (int view = 0; view < glass.Count; view++)
        {
            Span<double> own = levels.AsSpan(view * count, count);
            foreach (Spot spot in glass[view].Spots)
            {
                (double a, double b) = background?.At(view, spot.X, spot.Y) ?? (0, 0);
                for (int i = 0; i < count; i++)
                    own[i] += sample.ValueOf(view, i, spot) / (1 + a * basis.Values[2 * count + i] + b * basis.Values[count + i]);
            }
            double mean = own.ToArray().Average();
            foreach (ref double level in own)
                level /= mean;
        }
        return [.. levels.Chunk(count)];
    }

    /// <summary>
    /// The lamp's relative standard deviation, from what these pixels' sinusoids leave and what differs between the views. It
    /// is 0 where noise could explain that.
    /// </summary>
    /// <param name="sample">The values.</param>
    /// <param name="views">Pixels of each view.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Strength(CameraSample sample, Spot[][] views)
    {
        const double Significant = 10;
        var basis = new HarmonicBasis(sample.Layout.Rotations, 2);
        (int count, double squares, double noise) = (basis.Rotations, 0, 0);
        double[] sums = new double[count];
        for (int view = 0; view < views.Length; view++)
        {
            for (int i = 0; i < count; i++)
            {
                (double sine, double cosine) = (basis.Values[2 * count + i], basis.Values[count + i]);
                (double level, double scatter, double pixels) = (0, 0, views[view].Length);
                foreach (Spot spot in views[view])
                {
                    double residual = sample.ValueOf(view, i, spot) / spot.Mean - 1 - spot.A * sine - spot.B * cosine;
                    (level, scatter) = (level + residual / pixels, scatter + residual * residual / pixels);
                }
                (sums[i], squares) = (sums[i] + level, squares + level * level);
                noise += (scatter - level * level) / pixels;
            }
        }
        squares -= LinearFit.Dot(sums, sums) / views.Length;
        int freedom = (views.Length - 1) * (count - 3);
        return freedom > 0 && squares > Significant * Math.Abs(noise) ? Math.Sqrt(squares / freedom) : 0;
    }

    /// <summary>
    /// Flicker that happens to follow the sinusoid looks like a background. What all views share is taken for the optics'.
    /// </summary>
    public static BackgroundField SharedBy(IReadOnlyList<Glass> glass)
    {
        double a = glass.Average(view => view.Spots.Average(spot => spot.A));
        double b = glass.Average(view => view.Spots.Average(spot => spot.B));
        return new BackgroundField(default, 0, [.. glass.SelectMany(_ => new[] { a, b })]);
    }
}
