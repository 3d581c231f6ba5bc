namespace FiberSim.Core.Numerics;

/// <summary>
/// Random numbers that depend on a seed, a purpose and an index alone, so that no thread, tile or part changes them.
/// Each is a hash of its counter (SplitMix64; Steele, Lea and Flood 2014).
/// </summary>
internal struct RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _counter;

    /// <param name="seed">The user's seed.</param>
    /// <param name="purpose">Keeps apart the streams that share a seed, such as "jitter" and "camera noise".</param>
    public RandomStream(long seed, string purpose)
    {
        _counter = Mix((ulong)seed + GoldenGamma);
        foreach (char letter in purpose)
            _counter = Mix(_counter + letter * GoldenGamma);
    }

    /// <summary>An independent stream for one fiber, pixel or other item. It draws nothing from this one.</summary>
    public readonly RandomStream For(long index) => new() { _counter = Mix(_counter ^ Mix((ulong)index + GoldenGamma)) };

    public ulong NextBits() => Mix(_counter += GoldenGamma);

    /// <summary>Uniform between 0 and 1, and never either.</summary>
    public double NextUniform() => ((NextBits() >> 12) + 0.5) * (1.0 / (1UL << 52));

    public double NextUniform(double low, double high) => low + (high - low) * NextUniform();

    /// <summary>Standard normal, by Box and Muller's transform.</summary>
    public double NextNormal() => Math.Sqrt(-2 * Math.Log(NextUniform())) * double.CosPi(2 * NextUniform());

    /// <summary>Gamma with scale 1 (Marsaglia and Tsang 2000).</summary>
    public double NextGamma(double shape)
    {
        if (shape < 1)
            return NextGamma(shape + 1) * Math.Pow(NextUniform(), 1 / shape);
        double d = shape - 1.0 / 3, c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = NextNormal(), root = 1 + c * x, v = root * root * root, u = NextUniform();
            if (v > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.Log(u) < 0.5 * x * x + d * (1 - v + Math.Log(v))))
                return d * v;
        }
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
