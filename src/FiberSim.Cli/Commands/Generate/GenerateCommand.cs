using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Staging;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class GenerateCommand : StageCommand
{
    private static readonly Setting<double> LateralScale = Define.Number("lateral-scale", "F",
        "enlarge the layout in x and y by this factor before it is filled; radii and thickness stay", 1);

    public override string Summary => "Builds a fiber model from the bundles and cells of a study.";

    public override string Example => "fibersim generate optic-chiasm.toml -o fibers.h5";

    public override Operands Operands =>
        new("STUDY.toml", "a study with [[bundle]] tables; the options move and cut the whole model") { IsStudy = true };

    public override Output Output => new("FIBERS.h5", "the model, whose fibers may still overlap");

    public override StudyPlace Place => new("fibers.h5", "fibers") { Tables = ["bundle", "cells"] };

    protected override Stage Usual => new GenerateStage(new ModelDesign([]));

    protected override IReadOnlyList<Setting> Options => [.. PlacementKeys.All, LateralScale];

    public override Stage StageOf(SettingValues values, Study? study) =>
        new GenerateStage(new ModelTables(study!).ToDesign() with
        {
            Placement = PlacementKeys.Read(values),
            LateralScale = values.Get(LateralScale),
            Seed = values.Get(CommonSettings.Seed),
            Origin = study!.Path,
        });

    public override IReadOnlyList<Setting> KeysOf(string table) =>
        table switch { "bundle" => BundleKeys.All, "cells" => CellKeys.All, _ => [] };

    public override IEnumerable<string> FilesNamedBy(Study study) => new ModelTables(study).InputFiles;

    public override JsonObject Describe(SettingValues values, Study? study) => new ModelTables(study!).AddTo(values.ToJson());
}
