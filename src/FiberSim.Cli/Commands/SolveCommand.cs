using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Commands;

internal sealed class SolveCommand : Command
{
    public override string Summary => "Pushes overlapping fibers apart until none collides.";
    public override string Example => "fibersim solve fibers.h5 -o solved.h5 --segment-length 2 --min-bend-radius 1.6";
    public override Operands Operands => new("FIBERS", "a fiber model");
    public override Output Output => new("FILE", "the collision-free model (HDF5)");
    public override IReadOnlyList<Setting> Settings => SolveOptions.All;
    public override Action WarmUp => CollisionSolver.WarmUp;

    public override ExitCode Run(Invocation call)
    {
        (FiberModel model, History history) = ModelInputOptions.Read(call);
        SolverSettings settings = SolveOptions.From(call);
        ModelInputOptions.RequireFibers(model, settings.Region, call);
        ModelInputOptions.RequireFibers(model, settings.CentralBox, call);
        var checkpoints = new Checkpoints(call, model, SolveOptions.MaxSteps);
        using Hdf5Writer file = Hdf5Writer.Create(call.Output, FileKind.Fibers, call.HistoryAfter(history));

        SolverResult result = Solve(call, model, settings, checkpoints);
        file.Set("converged", result.Outcome == SolverOutcome.Solved ? 1L : 0L);
        double fraction = 0;
        Deformation? deformation = null;
        Action[] endings =
        [
            () => FibersFile.Write(file, result.Model),
            () => fraction = result.MeasureVolumeFraction(),
            () => deformation = Deformation.Between(model, result.Model),
        ];
        (call.Context with { Cancellation = default }).For(endings.Length, index => endings[index]());
        if (result.Outcome is SolverOutcome.Solved or SolverOutcome.TooLoose)
            checkpoints.Remove();

        Report(call, result, fraction, deformation!);
        WarnOfFixedOverlaps(call, result, settings);
        if (result.Outcome == SolverOutcome.Solved)
            return ExitCode.Done;
        call.Log.Warning("{Output}: {Advice}", call.Output, Advice(result, settings, fraction));
        return ExitCode.NotConverged;
    }

    private static SolverResult Solve(Invocation call, FiberModel model, SolverSettings settings, Checkpoints checkpoints)
    {
        try
        {
            return CollisionSolver.Solve(model, settings, call.Context, checkpoints);
        }
        catch (InputException error) when (!error.Message.StartsWith(checkpoints.Path, StringComparison.Ordinal))
        {
            throw new InputException($"{call.Input}: {error.Message}", error);
        }
    }

    private static void Report(Invocation call, SolverResult result, double fraction, Deformation deformation)
    {
        call.Report("status", result.Outcome switch
        {
            SolverOutcome.Solved => "solved",
            SolverOutcome.TooLoose => "not dense enough",
            SolverOutcome.OutOfSteps => "out of steps",
            _ => "stalled",
        });
        call.Report("steps", result.Steps);
        call.Report("points", result.Model.PointCount);
        call.Report("collisions", result.Collisions);
        if (result.Collisions > 0)
            call.Report("deepest overlap", result.DeepestOverlap, "µm");
        call.Report(Figure.Of("central box", result.CentralBox));
        call.Report("volume fraction", fraction);
        call.Report("mean displacement", deformation.MeanDisplacement, "µm");
        call.Report("max displacement", deformation.LargestDisplacement, "µm");
        call.Report("mean deflection", deformation.MeanDeflection, "°");
    }

    private static void WarnOfFixedOverlaps(Invocation call, SolverResult result, SolverSettings settings)
    {
        FiberModel fixedPart = result.Model with { Bundles = [.. result.Model.Bundles.Where(bundle => bundle.IsFixed)] };
        var scope = new OverlapScope { Region = settings.Region };
        long count = fixedPart.FiberCount > 0 ? Overlaps.Find(fixedPart, call.Context, scope).Count : 0;
        if (count > 0)
            call.Log.Warning("{Count} collisions remain among what is fixed; solve those bundles before you fix them", count);
    }

    private static string Advice(SolverResult result, SolverSettings settings, double fraction)
    {
        string left = $"{result.Collisions} collisions, and {result.MisshapenFibers} fibers beyond a limit of length or bend";
        bool hasObstacles = result.Model.Cells.Count > 0 || result.Model.Bundles.Any(bundle => bundle.IsFixed);
        return result.Outcome switch
        {
            SolverOutcome.TooLoose =>
                $"free of collisions, but packed only to {Figure.Format(fraction)} of the {settings.PackTo} asked for; " +
                "lower --pack-to, or set --central-box to a part that the fibers can fill",
            SolverOutcome.OutOfSteps => $"the steps ran out with {left}; raise --max-steps, and add --resume to go on from here",
            _ when result.Collisions == 0 => $"stalled with {left}; lower --min-bend-radius",
            _ when hasObstacles => $"stalled with {left}; fibers may be caught between fixed bundles or cells: " +
                "lower --min-bend-radius and --segment-length, make room, or leave that place out with --region",
            _ => $"stalled with {left}; lower --min-bend-radius and --segment-length, or use fewer fibers",
        };
    }
}
