namespace FiberSim.Core.Collisions.Tiles;

/// <summary>
/// Where the motion in tiles departs from <see cref="Dynamics"/>. Tuned on a section of two populations, for the least work at
/// the same volume fraction and within a degree of the same deflection.
/// </summary>
internal static class TileDynamics
{
    /// <inheritdoc cref="Dynamics.Stride"/>
    public const float Stride = 0.1f;

    /// <summary>The most steps after which it is asked again what can sleep.</summary>
    public const int LongestRound = 10;

    /// <summary>With this share of its points restless, hardly any of a tile could sleep.</summary>
    public const double CrowdedShare = 0.1;

    /// <summary>
    /// Fibers first aim at a wide gap, and then at a narrow one. That leaves play around the last overlaps, so that they are
    /// solved where they are, while the rest sleeps.
    /// </summary>
    public static float MarginAt(int step) => step < 56 ? 0.04f : 0.006f;

    /// <summary>
    /// How far a restless point wakes others, in typical radii. A fault that lasts needs more of them to give way.
    /// </summary>
    public static double WakingReachAt(int step) => 3.5 * Math.Max(1, step / 200.0);
}
