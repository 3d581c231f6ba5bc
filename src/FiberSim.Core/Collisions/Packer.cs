using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>How far packing has come.</summary>
/// <param name="Level">How hard the latest cycle tries, from 1 on.</param>
/// <param name="RoundsLeft">The rounds for which it still squeezes.</param>
/// <param name="FractionBefore">The volume fraction, free of collisions, that it began with.</param>
internal readonly record struct PackingCourse(int Level, int RoundsLeft, double FractionBefore)
{
    public bool IsSqueezing => RoundsLeft > 0;
}

/// <summary>
/// Packs a model in cycles, like an annealing. A cycle draws the fibers towards the centre until they press into each
/// other, smooths them so that they slip into lanes, and slowly eases both. The solver then clears the overlaps that remain.
/// </summary>
internal sealed class Packer(SolverProblem problem, double target)
{
    /// <summary>Three standard errors of <see cref="VolumeFraction"/>, so that another measurement finds the target met too.</summary>
    private const double Surplus = 0.003;

    /// <summary>The mean overlap that squeezing aims at, in typical radii. At this depth, crossed fibers slip past each other.</summary>
    private const double FullPressure = 0.35;

    private const double StrainPerPressure = 0.2, MostStrain = 0.02, MostSmoothing = 0.7;

    /// <summary>From this level on, a cycle that gains little ends the packing.</summary>
    private const int ThoroughLevel = 4;

    /// <summary>The gentle ones come first, so that a target that is easy to reach changes the fibers little.</summary>
    private static readonly Effort[] Levels = [new(60, 1, 0.01), new(60, 6, 0.06), new(100, 32, null), new(200, 64, null), new(400, 96, null)];

    private readonly Vec3 _centre = problem.CentralBox(problem.Model).Center;

    public static double ShareLeft(PackingCourse course) => (double)course.RoundsLeft / Levels[course.Level - 1].Rounds;

    /// <summary>The next cycle for a model without collisions; none if it is dense enough, or if there is no hope that it will be.</summary>
    public PackingCourse? NextCycle(PackingCourse last, double fraction)
    {
        double lack = target + Surplus - fraction, gain = fraction - last.FractionBefore;
        bool wasLoose = last.Level > 0 && gain > 0.5 * last.FractionBefore && lack > 0.05;
        int level = wasLoose ? last.Level : last.Level + 1;
        return lack <= 0 || level > Levels.Length || (level > ThoroughLevel && gain < lack / 2)
            ? null
            : new PackingCourse(level, Levels[level - 1].Rounds, fraction);
    }

    /// <summary>Plans what happens to each fiber after a round.</summary>
    /// <param name="strands">The fibers.</param>
    /// <param name="course">The cycle.</param>
    /// <param name="pressure">The mean depth of the overlaps, in typical radii.</param>
    public Action<Strand> PlanSqueeze(Strand[] strands, PackingCourse course, double pressure)
    {
        Effort effort = Levels[course.Level - 1];
        double left = ShareLeft(course);
        double strain = Math.Min(StrainPerPressure * (FullPressure * Math.Min(1, 2 * left) - pressure), MostStrain);
        if (effort.Headroom is { } headroom)
        {
            // The fraction goes with the square of the strain, and half the way is taken at a time.
            FiberModel model = Chains.Into(problem.Model, strands);
            strain = Math.Min(strain, ((target + headroom) / VolumeFraction.Of(model, problem.CentralBox(model)) - 1) / 4);
        }
        double smoothing = MostSmoothing * Math.Min(1, pressure / FullPressure) * Math.Sqrt(left);
        return strand => Squeeze(strand.Points, Math.Max(strain, 0), smoothing, effort.SmoothingPasses);
    }

    /// <summary>Points move only across the fiber's course, since nothing would give it back a length that it has lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Squeeze(Span<FiberPoint> points, double strain, double smoothing, int passes)
    {
        const int CourseReach = 3, FewPoints = 256;
        int count = points.Length;
        Span<Vec3> space = count <= FewPoints ? stackalloc Vec3[2 * count] : new Vec3[2 * count];
        Span<Vec3> smooth = space[..count], ripple = space[count..];
        for (int i = 0; i < count; i++)
            smooth[i] = points[i].Position;
        Smooth(smooth, smoothing, passes);

        // What smoothing took from a wide curve survives a second smoothing, and is given back (Tukey's twicing).
        for (int i = 0; i < count; i++)
            ripple[i] = points[i].Position - smooth[i];
        Smooth(ripple, smoothing, passes);

        for (int i = 0; i < count; i++)
        {
            Vec3 position = smooth[i] + ripple[i], shift = strain * (_centre - position);
            Vec3 along = smooth[Math.Min(i + CourseReach, count - 1)] - smooth[Math.Max(i - CourseReach, 0)];
            if (along.LengthSquared > 0)
                shift -= shift.Dot(along) / along.LengthSquared * along;
            points[i] = points[i] with { Position = position + shift };
        }
    }

    /// <summary>Moves each inner value towards the mean of its neighbours, again and again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Smooth(Span<Vec3> values, double share, int passes)
    {
        for (int pass = 0; pass < passes; pass++)
        {
            Vec3 before = values[0];
            for (int i = 1; i + 1 < values.Length; i++)
                (before, values[i]) = (values[i], Vec3.Lerp(values[i], 0.5 * (before + values[i + 1]), share));
        }
    }

    /// <param name="Rounds">How long a cycle squeezes.</param>
    /// <param name="SmoothingPasses">How often the fibers are smoothed after each round.</param>
    /// <param name="Headroom">How far beyond the target it may squeeze, if there is a limit.</param>
    private sealed record Effort(int Rounds, int SmoothingPasses, double? Headroom);
}
