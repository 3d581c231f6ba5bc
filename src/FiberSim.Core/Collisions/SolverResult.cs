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
public sealed record SolverResult
{
    internal SolverResult(FiberModel model, SolverOutcome outcome, int steps) =>
        (Model, Outcome, Steps) = (model, outcome, steps);

    /// <summary>The fibers in their old order, with their bundles' names and layers, and the cell bodies.</summary>
    public FiberModel Model { get; }

    /// <summary>Whether they are free of collisions.</summary>
    public SolverOutcome Outcome { get; internal init; }

    /// <summary>The steps that it took.</summary>
    public int Steps { get; }

    /// <summary>The pairs of capsules that still overlap, apart from those that are both fixed or outside the region.</summary>
    public long Collisions { get; internal init; }

    /// <summary>The deepest of those overlaps, in µm.</summary>
    public double DeepestOverlap { get; internal init; }

    /// <summary>See <see cref="SolverSettings.CentralBox"/>.</summary>
    public Box CentralBox { get; internal init; }

    /// <summary>The fibers that still break a limit of length or bend.</summary>
    public int MisshapenFibers { get; internal init; }

    /// <summary>Null unless the model repeats.</summary>
    internal SolvedCell? Cell { get; init; }

    /// <summary>The share of the central box that lies inside fibers, with a standard error below 0.001.</summary>
    public double MeasureVolumeFraction() => VolumeFraction.Of(Repetition.Over(Model, CentralBox), CentralBox);
}
