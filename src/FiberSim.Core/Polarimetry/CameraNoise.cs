using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using MathNet.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>
/// Counts with a variance of gain · mean: negative binomial, Poisson for a gain of 1, and rounded normal ones below that. A
/// pixel's noise follows from its place in the world, so no tile, thread, part or neighbouring box changes it.
/// </summary>
internal sealed class CameraNoise(PixelGrid grid, double gain, long seed)
{
    private readonly RandomStream _random = new(seed, "camera noise");
    private readonly long _left = (long)Math.Floor(grid.Left / grid.PixelSize + 1e-6);
    private readonly long _top = (long)Math.Floor(grid.Bottom / grid.PixelSize + 1e-6) + grid.Rows;

    /// <summary>Replaces the means in one row of one image by counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(int image, int row, Span<float> intensities)
    {
        RandomStream ofRow = _random.For(image).For(_top - row);
        for (int column = 0; column < intensities.Length; column++)
        {
            RandomStream random = ofRow.For(_left + column);
            double mean = intensities[column];
            if (gain < 1)
            {
                intensities[column] = (float)Math.Max(0, Math.Round(mean + Math.Sqrt(gain * mean) * random.NextNormal()));
                continue;
            }
            if (gain > 1 && mean > 0)
                mean = random.NextGamma(mean / (gain - 1)) * (gain - 1);
            intensities[column] = (float)(mean < 10 ? FewCounts(mean, ref random) : ManyCounts(mean, ref random));
        }
    }

    /// <summary>Poisson, by multiplying uniform numbers until they fall below exp(−mean).</summary>
    private static double FewCounts(double mean, ref RandomStream random)
    {
        int count = 0;
        for (double product = random.NextUniform(), limit = Math.Exp(-mean); product > limit; product *= random.NextUniform())
            count++;
        return count;
    }

    /// <summary>Poisson, by transformed rejection (Hörmann 1993, algorithm PTRS).</summary>
    private static double ManyCounts(double mean, ref RandomStream random)
    {
        double b = 0.931 + 2.53 * Math.Sqrt(mean), a = 0.02483 * b - 0.059, surelyAccepted = 0.9277 - 3.6224 / (b - 2);
        while (true)
        {
            double u = random.NextUniform() - 0.5, v = random.NextUniform(), fromEdge = 0.5 - Math.Abs(u);
            double count = Math.Floor((2 * a / fromEdge + b) * u + mean + 0.43);
            if (fromEdge >= 0.07 && v <= surelyAccepted)
                return count;
            if (count < 0 || (fromEdge < 0.013 && v > fromEdge))
                continue;
            double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (fromEdge * fromEdge) + b);
            if (Math.Log(v * hat) <= count * Math.Log(mean) - mean - SpecialFunctions.GammaLn(count + 1))
                return count;
        }
    }
}
