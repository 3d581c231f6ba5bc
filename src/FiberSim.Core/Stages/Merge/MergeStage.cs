using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Joins all parts of a job, in any order, into the file that an unsplit run writes.</summary>
public sealed record MergeStage : Stage
{
    internal override void AddTo(SettingList list)
    {
    }

    internal override void Make(StageRun run)
    {
        if (run.Inputs.Count == 0)
            throw new InputException("merge has nothing to read; name the parts");
        PartSet parts = PartSet.Open(run.Inputs);
        parts.Merge(run.Output, run.HistoryAfter(parts.History), run.Context);
        run.Report("parts", run.Inputs.Count);
        if (ProbedFile.Of(run.Output).Kind == FileKind.Maps)
            run.Report(MapsResults.Of(run.Output, run.Context));
    }
}
