using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>How far packing has come.</summary>
/// <param name="Level">How hard the latest cycle tries, from 1 on.</param>
/// <param name="RoundsLeft">The rounds for which it still squeezes.</param>
/// <param name="BestFraction">The highest volume fraction without collisions before it.</param>
internal readonly record struct PackingCycle(int Level, int RoundsLeft, double BestFraction)
{
    public bool IsSqueezing => RoundsLeft > 0;
}

/// <summary>
/// Packs a model in cycles, like an annealing. A cycle draws the fibers towards the centre until they press into each
/// other, smooths them so that they slip into lanes, and slowly eases both. The solver then clears the overlaps that remain.
/// </summary>
internal sealed class Packer(SolverProblem problem, double target)
{
    /// <summary>
    /// Three standard errors of <see cref="VolumeFraction"/>, so that another measurement finds the target met too.
    /// </summary>
    private const double Surplus = 0.003;

    /// <summary>
    /// The mean overlap that squeezing aims at, in typical radii. At this depth, crossed fibers slip past each other.
    /// </summary>
    private const double FullPressure = 0.35;

    private const double StrainPerPressure = 0.2, MostStrain = 0.02, MostSmoothing = 0.7;

    /// <summary>From this level on, a cycle that gains little ends the packing.</summary>
    private const int ThoroughLevel = 4;

    /// <summary>The gentle ones come first, so that a target that is easy to reach changes the fibers little.</summary>
    private static readonly Effort[] Levels =
        [new(60, 1, 0.01), new(60, 6, 0.06), new(100, 32, null), new(200, 64, null), new(400, 96, null)];

    private readonly FiberPoint[][] _input = Chains.Of(problem.Model);
    private readonly Vec3 _centre = problem.CentralBox(problem.Model).Center;

    /// <summary>The share of all levels' rounds that is behind. It ends early where the target is met.</summary>
    public static double ShareDone(PackingCycle cycle) =>
        (double)(Levels.Take(cycle.Level).Sum(level => level.Rounds) - cycle.RoundsLeft) / Levels.Sum(level => level.Rounds);

    private static double ShareLeft(PackingCycle cycle) => (double)cycle.RoundsLeft / Levels[cycle.Level - 1].Rounds;

    /// <summary>
    /// The next cycle for a model without collisions; none if it is dense enough, or if there is no hope that it will be.
    /// </summary>
    public PackingCycle? NextCycle(PackingCycle last, double fraction)
    {
        double lack = target + Surplus - fraction, gain = fraction - last.BestFraction;
        bool wasLoose = last.Level > 0 && gain > 0.5 * last.BestFraction && lack > 0.05;
        int level = wasLoose ? last.Level : last.Level + 1;
        return lack <= 0 || level > Levels.Length || (level > ThoroughLevel && gain < lack / 2)
            ? null
            : new PackingCycle(level, Levels[level - 1].Rounds, Math.Max(fraction, last.BestFraction));
    }

    /// <summary>Plans what happens to each chain after a round.</summary>
    /// <param name="strands">The fibers.</param>
    /// <param name="cycle">The cycle.</param>
    /// <param name="pressure">The mean depth of the overlaps, in typical radii.</param>
    public Action<int> PlanSqueeze(Strand[] strands, PackingCycle cycle, double pressure)
    {
        Effort effort = Levels[cycle.Level - 1];
        double left = ShareLeft(cycle);
        double strain = Math.Min(StrainPerPressure * (FullPressure * Math.Min(1, 2 * left) - pressure), MostStrain);
        if (effort.Headroom is { } headroom)
        {
            // The fraction goes with the square of the strain, and half the way is taken at a time.
            FiberModel model = Chains.Into(problem.Model, strands);
            strain = Math.Min(strain, ((target + headroom) / VolumeFraction.Of(model, problem.CentralBox(model)) - 1) / 4);
        }
        double smoothing = MostSmoothing * Math.Min(1, pressure / FullPressure) * Math.Sqrt(left);
        return chain => Squeeze(strands[chain].Points, _input[chain], Math.Max(strain, 0), smoothing, effort.SmoothingPasses);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Squeeze(Span<FiberPoint> points, FiberPoint[] input, double strain, double smoothing, int passes)
    {
        const int FewPoints = 256;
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

        // Squeezed fibers would creep outwards like paste from a tube, so their ends are held level with where they were.
        Vec3 head = PartAlong(input[0].Position - smooth[0], TangentOf(input, 0));
        Vec3 tail = PartAlong(input[^1].Position - smooth[^1], TangentOf(input, 1));
        for (int i = 0; i < count; i++)
        {
            // A pull along the fiber would buckle it.
            double share = (double)i / Math.Max(count - 1, 1);
            Vec3 position = smooth[i] + ripple[i], pull = strain * (_centre - position);
            position += pull - PartAlong(pull, TangentOf(input, share)) + Vec3.Lerp(head, tail, share);
            points[i] = points[i] with { Position = position };
        }
    }

    private static Vec3 PartAlong(Vec3 vector, Vec3 direction) =>
        direction.LengthSquared > 0 ? vector.Dot(direction) / direction.LengthSquared * direction : default;

    /// <summary>A fiber's direction at a share of its way, over a stretch that is long enough to even out jitter.</summary>
    private static Vec3 TangentOf(FiberPoint[] fiber, double share)
    {
        const double Reach = 0.2;
        double from = Math.Max(share - Reach, 0) * (fiber.Length - 1), to = Math.Min(share + Reach, 1) * (fiber.Length - 1);
        return fiber[(int)Math.Ceiling(to)].Position - fiber[(int)from].Position;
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
