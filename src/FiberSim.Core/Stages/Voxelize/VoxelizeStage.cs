using FiberSim.Core.Formats;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Stages;

/// <summary>Turns fibers into a compressed volume of labels and optic axes, or cuts and turns a volume.</summary>
public sealed record VoxelizeStage : Stage
{
    /// <summary>The section and what it is made of.</summary>
    public TissueSettings Settings { get; init; } = new();

    /// <summary>What another program's model leaves open.</summary>
    public ModelImport Import { get; init; } = new();

    /// <inheritdoc/>
    public override StageAbilities Abilities => StageAbilities.DryRun;

    internal override void AddTo(SettingList list)
    {
        Settings.AddTo(list);
        Import.AddTo(list);
    }

    internal override void Make(StageRun run)
    {
        using var input = new TissueInput(run, Settings, Import);
        var writer = new TissueWriter(new VoxelizedTissue(input.Open(input.Grid.All, sharesLabels: false)));
        (double bytes, double seconds) = writer.Estimate(run.Context);
        if (run.IsDryRun)
        {
            input.Report();
            DryRun.Report(run, TissueWriter.Memory(run.Context.Threads), bytes, () => seconds);
            return;
        }

        History history = run.HistoryAfter(input.History, this with { Settings = input.Completed });
        long background = writer.Write(run.Output, history, run.Context, bytes);
        input.Report();
        run.Report("volume fraction", 1 - background / input.Grid.Count);
        run.Report(ResultValue.OfBytes("file size", new FileInfo(run.Output).Length));
    }
}
