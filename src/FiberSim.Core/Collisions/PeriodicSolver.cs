using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>Solves a model as a cell that repeats: its fibers avoid all copies, and run on into their own.</summary>
internal static class PeriodicSolver
{
    /// <summary>That of the settings, or else the model's own; zero if nothing repeats.</summary>
    public static Vec3 PeriodOf(FiberModel model, SolverSettings settings) => settings.Period ?? model.Period;

    public static SolverResult Solve(FiberModel model, SolverSettings settings, RunContext context, ICheckpoints? checkpoints)
    {
        SolverProblem.Validate(model, settings);
        SettingList.Require(settings.Region is null, "region", "a cell that repeats is solved everywhere; leave it out");
        var fit = new CellFit(model, PeriodOf(model, settings));
        var problem = new SolverProblem(fit.Model, settings with { KeepsBeads = true });
        RequireShortSegments(problem);
        SolverResult result = WideLanes.IsAccelerated
            ? new PeriodicRun<WideLanes>(problem, context, checkpoints).Finish()
            : new PeriodicRun<PortableLanes>(problem, context, checkpoints).Finish();

        // A fiber that has drifted out of the cell gives way to its copy inside.
        Lattice lattice = fit.Model.Lattice;
        Vec3[] shifts = [.. result.Model.Fibers.Select(fiber => -lattice.ShiftOf(lattice.StepsTo(Course.Of(fiber).Middle)))];
        bool isLoose = result.Outcome == SolverOutcome.Solved && settings.PackTo is { } target
            && result.MeasureVolumeFraction() < target;
        return new SolverResult(Shifted(result.Model, shifts), isLoose ? SolverOutcome.TooLoose : result.Outcome, result.Steps)
        {
            CentralBox = result.CentralBox,
            Collisions = result.Collisions,
            DeepestOverlap = result.DeepestOverlap,
            MisshapenFibers = result.MisshapenFibers,
            Cell = new SolvedCell(fit, Shifted(fit.Model, shifts)),
        };
    }

    /// <summary>
    /// Among a model's fibers and all their copies. An overlap that reaches across the cell's face counts twice.
    /// </summary>
    public static Overlaps OverlapsOf(FiberModel model, RunContext context, OverlapScope scope)
    {
        if (!model.IsPeriodic)
            return Overlaps.Find(model, context, scope);
        Box region = scope.Region ?? model.Lattice.Cell(model.Bounds());
        return Overlaps.Find(Repetition.Over(model, region), context, scope);
    }

    private static void RequireShortSegments(SolverProblem problem)
    {
        Lattice lattice = problem.Model.Lattice;
        foreach ((int chain, FiberPoint[] fiber) in problem.Model.Fibers.Index())
        {
            double loop = lattice.ShiftOf(lattice.WindingOf(fiber)).Length;
            SettingList.Require(loop == 0 || loop >= 0.7 * problem.Limits[chain].SegmentLength,
                "segment-length", $"a fiber repeats after {loop:G3} µm, which is less than a segment; give at most that");
        }
    }

    private static FiberModel Shifted(FiberModel model, Vec3[] shifts)
    {
        Strand[] strands = SolverState.StrandsOf(model);
        for (int fiber = 0; fiber < shifts.Length; fiber++)
        {
            foreach (ref FiberPoint point in strands[fiber].Points)
                point = point.Shifted(shifts[fiber]);
        }
        return Chains.Into(model, strands);
    }
}

/// <summary>How a model became a cell.</summary>
/// <param name="Fit">What was cut and closed.</param>
/// <param name="Start">The fibers before solving, each as the copy that the result holds.</param>
internal sealed record SolvedCell(CellFit Fit, FiberModel Start);
