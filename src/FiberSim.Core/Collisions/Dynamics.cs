using System.Numerics;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// The constants of the solver's motion. None has a unit, so a model in nm or mm solves alike. They were tuned on blocks
/// of one to three populations for few steps, a high volume fraction and little deflection.
/// </summary>
internal static class Dynamics
{
    /// <summary>
    /// How far beyond contact capsules push each other, as a share of their radii. More is faster and less dense.
    /// </summary>
    public const float Margin = 0.01f, PackingMargin = 0.006f;

    /// <summary>A point is pushed by this multiple of the mean overlap of its contacts.</summary>
    public const float Stiffness = 1.5f;

    /// <summary>Contacts count as at least this weight in that mean, so that a lone one pushes gently.</summary>
    public const float LeastWeight = 2;

    /// <summary>The most that a point moves in a step, as a share of its fiber's radius plus the typical one.</summary>
    public const float Stride = 0.085f;

    /// <summary>How much of an excess in length or in curvature a step takes away.</summary>
    public const float LengthStiffness = 0.1f, BendStiffness = 0.4f;

    /// <summary>The share of the range of lengths in which a segment is left alone.</summary>
    public const float FreeLengths = 0.93f;

    /// <summary>
    /// Straightening aims below the limit of curvature, by this angle in radians but within these shares of it.
    /// </summary>
    public const float BendMargin = 0.03f, LeastBendMargin = 0.04f, MostBendMargin = 0.5f;

    /// <summary>Evens out the velocities along a fiber, which keeps it from wrinkling.</summary>
    public const float Viscosity = 0.07f;

    /// <summary>The share of its velocity that a point loses besides, in a step in which it touches nothing.</summary>
    public const float CoastingFriction = 0.3f;

    /// <summary>
    /// A round ends when this share of the points has gone further than one stride, the skin of the list of pairs.
    /// </summary>
    public const float MostStrays = 0.4f;

    public const int ShortestRound = 6, LongestRound = 40;

    /// <summary>How far chains are seen from where they are, as a share of their radius, so that no two coincide.</summary>
    public const float Blur = 5e-4f;

    /// <summary>A direction in which to blur.</summary>
    public static Vector3 RandomOffset(ref RandomStream random) =>
        new((float)random.NextUniform(-1, 1), (float)random.NextUniform(-1, 1), (float)random.NextUniform(-1, 1));

    /// <summary>
    /// The share of its velocity that a point loses in a step. It falls as a run goes on: at first it keeps deep overlaps
    /// from flinging fibers about, and later only slow, wide motions remain, which momentum speeds up.
    /// </summary>
    public static Friction FrictionAt(SolverHistory history)
    {
        const float First = 0.2f, Settled = 0.025f, SettledInPacking = 0.08f, Squeezing = 0.1f, MostAgainstPush = 0.1f;
        const float SettlingSteps = 45, LongRun = 200;

        float settled = history.Packing.Level > 0 ? SettledInPacking : Settled;
        float friction = First + (settled - First) * Math.Min(1, history.FreeSteps / SettlingSteps);
        friction = history.Packing.IsSqueezing ? Squeezing : friction / Math.Clamp(2 * history.FreeSteps / LongRun - 1, 1, 10);
        return new Friction(friction, Math.Min(4 * friction, MostAgainstPush));
    }
}

/// <summary>
/// The share of its velocity that a point always loses, and what it loses besides while it runs against its push.
/// </summary>
internal readonly record struct Friction(float Always, float AgainstPush);
