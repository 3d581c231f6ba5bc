using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>Why the solver ended.</summary>
public enum SolverOutcome
{
    /// <summary>An exact check found no overlap, and all lengths and bends within their limits.</summary>
    Solved,

    /// <summary>It reached <see cref="SolverSettings.MaxSteps"/>.</summary>
    OutOfSteps,

    /// <summary>More steps brought no progress.</summary>
    Stalled,

    /// <summary>The model is solved, but could not be packed as densely as <see cref="SolverSettings.PackTo"/> asks.</summary>
    TooLoose,
}

/// <summary>What <see cref="CollisionSolver"/> made of a model.</summary>
/// <param name="Model">The fibers in their old order, with their bundles' names and layers, and the cell bodies.</param>
/// <param name="Outcome">Whether they are free of collisions.</param>
/// <param name="Steps">The steps that it took.</param>
public sealed record SolverResult(FiberModel Model, SolverOutcome Outcome, int Steps)
{
    /// <summary>The pairs of capsules that still overlap, apart from those that are both fixed or outside the region.</summary>
    public long Collisions { get; init; }

    /// <summary>The deepest of those overlaps, in µm.</summary>
    public double DeepestOverlap { get; init; }

    /// <summary>See <see cref="SolverSettings.CentralBox"/>.</summary>
    public Box CentralBox { get; init; }

    /// <summary>The fibers that still break a limit of length or bend.</summary>
    public int MisshapenFibers { get; init; }

    /// <summary>The share of the central box that lies inside fibers, with a standard error below 0.001.</summary>
    public double MeasureVolumeFraction() => VolumeFraction.Of(Model, CentralBox);
}
