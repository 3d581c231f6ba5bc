using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>Builds a fiber model. The job's inputs only name what the design came from, for the history.</summary>
/// <param name="Design">The bundles and cells.</param>
public sealed record GenerateStage(ModelDesign Design) : Stage
{
    internal override void AddTo(SettingList list) => Design.AddTo(list);

    internal override void Make(StageRun run)
    {
        FiberModel model = ModelGenerator.Generate(Design, run.Context);
        FibersFile.Write(run.Output, model, run.HistoryAfter(History.Empty));
        run.Report(ModelResults.Counts(model));
        if (model.Cells.Count > 0)
            run.Report("cell bodies", model.Cells.Count);
    }
}
