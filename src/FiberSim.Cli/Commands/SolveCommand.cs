using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Hdf5;

namespace FiberSim.Cli.Commands;

internal sealed class SolveCommand : Command
{
    public override string Summary => "Push overlapping fibers apart until none collides.";
    public override string Example => "fibersim solve fibers.h5 -o solved.h5 --segment-length 2 --min-bend-radius 1.6";
    public override Operands Operands => new("FIBERS", "a fiber model");
    public override Output Output => new("FILE", "the collision-free model (HDF5)");
    public override IReadOnlyList<Setting> Settings => SolveOptions.All;

    public override ExitCode Run(Invocation call)
    {
        (FiberModel model, History history) = ModelFiles.Read(call.Input);
        SolverSettings settings = SolveOptions.Read(call);
        var checkpoints = new Checkpoints(call, model, SolveOptions.MaxSteps);
        using var file = new Hdf5Writer(call.Output, FileKind.Fibers, call.HistoryAfter(history));

        SolverResult result = CollisionSolver.Solve(model, settings, call.Context, checkpoints);
        bool isSolved = result.Outcome == SolverOutcome.Solved;
        file.Set("converged", isSolved ? 1L : 0L);
        FibersFile.Write(file, result.Model);
        if (isSolved)
            checkpoints.Remove();

        call.Report("status", isSolved ? "solved" : "not converged");
        call.Report("steps", result.Steps);
        call.Report("collisions", result.Collisions);
        return isSolved ? ExitCode.Done : ExitCode.NotConverged;
    }
}
