using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Cli.Voxelizing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Tissue;

namespace FiberSim.Cli.Commands;

internal sealed class VoxelizeCommand : Command
{
    public override string Summary => "Turns fibers into a compressed volume of labels and optic axes.";
    public override string Example => "fibersim voxelize solved.h5 --box=-15,-15,-15,15,15,15 --voxel 0.25 -o tissue.h5";
    public override Operands Operands => new("FIBERS", "a fiber model, or a volume to cut or turn over");
    public override Output Output => new("F", "the tissue") { IsOptional = true };
    public override IReadOnlyList<Setting> Settings => TissueOptions.All;

    public override ExitCode Run(Invocation call)
    {
        bool isDryRun = DryRun.IsAskedFor(call);
        using var input = new TissueInput(call, TissueOptions.From(call.Values));
        var writer = new TissueWriter(new VoxelizedTissue(input.Open(input.Grid.All, sharesLabels: false)));
        (double bytes, double seconds) = writer.Estimate(call.Context);
        if (isDryRun)
        {
            input.Report();
            DryRun.Report(call, TissueWriter.Memory(call.Context.Threads), bytes, () => seconds);
            return ExitCode.Done;
        }

        long background = writer.Write(call.Output, call.HistoryAfter(input.History), call.Context, bytes);
        input.Report();
        call.Report("volume fraction", 1 - background / input.Grid.Count);
        call.Report("file size", MemoryBudget.Describe(new FileInfo(call.Output).Length));
        return ExitCode.Done;
    }
}
