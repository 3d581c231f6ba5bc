using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class MergeCommand : StageCommand
{
    public override string Summary => "Joins the parts of a job into the file that an unsplit run writes.";

    public override string Example => "fibersim merge part-*.h5 -o measurement.h5";

    public override Operands Operands => new("PART...", "all outputs of one job with --part, in any order", Most: int.MaxValue);

    public override Output Output => new("F.h5", "the whole measurement or maps");

    protected override Stage Usual => new MergeStage();

    protected override IReadOnlyList<Setting> Options => [];

    public override Stage StageOf(SettingValues values, Study? study) => Usual;

    public override JsonObject Describe(SettingValues values, Study? study) => [];
}
