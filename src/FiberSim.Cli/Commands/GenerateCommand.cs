using FiberSim.Cli.Frame;
using FiberSim.Cli.Models;
using FiberSim.Cli.Settings;
using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Commands;

internal sealed class GenerateCommand : Command
{
    public override string Summary => "Builds a fiber model from the bundles and cells of a study.";
    public override string Example => "fibersim generate optic-chiasm.toml -o fibers.h5";
    public override Operands Operands =>
        new("STUDY.toml", "a study with [[bundle]] tables; the options move and cut the whole model") { IsStudy = true };
    public override Output Output => new("FIBERS.h5", "the model, whose fibers may still overlap");
    public override IReadOnlyList<Setting> Settings => PlacementKeys.All;

    public override ExitCode Run(Invocation call)
    {
        var tables = new ModelTables(call.Study!);
        string[] inputs = [.. call.Inputs, .. tables.InputFiles];
        (call with { Inputs = inputs }).CheckOutput(call.Output);
        ModelDesign design = tables.ToDesign() with
        {
            Placement = PlacementKeys.Read(call.Values),
            Seed = call.Seed,
            Origin = call.Input,
        };
        FiberModel model = ModelGenerator.Generate(design, call.Context);
        FibersFile.Write(call.Output, model, History.Empty.Then(Name, inputs, tables.AddTo(call.Values.ToJson())));

        call.Report("bundles", model.Bundles.Count);
        call.Report("fibers", model.FiberCount);
        call.Report("points", model.PointCount);
        if (model.Cells.Count > 0)
            call.Report("cell bodies", model.Cells.Count);
        return ExitCode.Done;
    }
}
