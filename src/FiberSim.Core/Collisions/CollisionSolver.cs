using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>
/// Pushes overlapping fibers apart (Matuschke et al. 2019, Dense Fiber Modeling for 3D-PLI Simulations, section 3).
/// </summary>
public static class CollisionSolver
{
    /// <summary>
    /// Moves the fibers until none overlaps another, itself or a cell body. The threads do not change the result.
    /// </summary>
    /// <param name="model">The fibers. It stays as it is.</param>
    /// <param name="settings">The limits of shape; by default they follow from the radii.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The model or a setting is invalid, or the job exceeds the memory.</exception>
    public static SolverResult Solve(FiberModel model, SolverSettings? settings = null, RunContext? context = null) =>
        Solve(model, settings ?? new SolverSettings(), context ?? RunContext.Default, null);

    internal static SolverResult Solve(FiberModel model, SolverSettings settings, RunContext context, ICheckpoints? checkpoints)
    {
        if (PeriodicSolver.PeriodOf(model, settings) != default)
            return PeriodicSolver.Solve(model, settings, context, checkpoints);
        var problem = new SolverProblem(model with { Period = default }, settings);
        return WideLanes.IsAccelerated
            ? new SolverRun<WideLanes>(problem, context, checkpoints).Finish()
            : new SolverRun<PortableLanes>(problem, context, checkpoints).Finish();
    }

    /// <summary>Solves a dozen short fibers, which takes nothing but the time to compile the kernels.</summary>
    internal static void WarmUp()
    {
        var fibers = new FiberPoint[12][];
        for (int i = 0; i < fibers.Length; i++)
            fibers[i] = [new FiberPoint(new Vec3(0, 1.9 * i, 0), 1), new FiberPoint(new Vec3(10, 1.9 * i, 0), 1)];
        Solve(new FiberModel([new Bundle(fibers)]), new SolverSettings { MaxSteps = 1 }, new RunContext { Threads = 1 });
    }
}
