using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>Axes whose density is proportional to exp(κ cos²θ), with θ the angle from a mean axis.</summary>
internal static class Watson
{
    /// <summary>The frame, turned to a random axis around its own; unchanged without a κ.</summary>
    public static Triad Tilt(Triad mean, double? kappa, RandomStream random)
    {
        if (kappa is not { } concentration)
            return mean;
        double cosine = DrawCosine(concentration, ref random);
        return mean.TransportedTo(cosine * mean.Along + Math.Sqrt(1 - cosine * cosine) * mean.Spoke(random.NextUniform(0, 360)));
    }

    /// <summary>
    /// Rejection from the envelope exp(κ c) ≥ exp(κ c²) on 0 ≤ c ≤ 1, which keeps about half the draws or more.
    /// </summary>
    private static double DrawCosine(double kappa, ref RandomStream random)
    {
        if (kappa < 1e-6)
            return random.NextUniform();
        while (true)
        {
            double cosine = 1 + Math.Log(1 - random.NextUniform() * (1 - Math.Exp(-kappa))) / kappa;
            if (Math.Log(random.NextUniform()) <= kappa * cosine * (cosine - 1))
                return cosine;
        }
    }
}
