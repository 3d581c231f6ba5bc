using FiberSim.Cli.Describing;
using FiberSim.Cli.Frame;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Commands;

internal sealed class MergeCommand : Command
{
    public override string Summary => "Joins the parts of a job into the file that an unsplit run writes.";
    public override string Example => "fibersim merge part-*.h5 -o measurement.h5";
    public override Operands Operands => new("PART...", "all outputs of one job with --part, in any order", Most: int.MaxValue);
    public override Output Output => new("F.h5", "the whole measurement or maps");

    public override ExitCode Run(Invocation call)
    {
        PartSet parts = PartSet.Open(call.Inputs);
        parts.Merge(call.Output, call.HistoryAfter(parts.History), call.Context);
        call.Report("parts", call.Inputs.Count);
        if (ProbedFile.Of(call.Output).Kind == FileKind.Maps)
            call.Report(MapsDescriber.FiguresOf(call.Output, call.Context));
        return ExitCode.Done;
    }
}
