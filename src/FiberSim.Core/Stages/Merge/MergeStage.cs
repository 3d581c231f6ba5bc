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
        var statements = new JoinedStatements(parts);
        foreach (StageWarning warning in statements.Warnings)
            run.PassOn(warning);
        History before = parts.Records.First().History with { Warnings = statements.Inherited };
        parts.Merge(run.Output, run.HistoryAfter(before), run.Context);
        run.Report("parts", run.Inputs.Count);
        run.Report(statements.Results(
            ProbedFile.Of(run.Output).Kind == FileKind.Maps ? [.. MapsResults.Of(run.Output, run.Context)] : []));
    }
}
