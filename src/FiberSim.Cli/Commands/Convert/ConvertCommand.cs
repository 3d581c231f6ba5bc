using FiberSim.Cli.Frame;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class ConvertCommand : StageCommand
{
    public override string Summary => "Converts between other programs' formats and FiberSim's, by extension.";

    public override string Example => "fibersim convert model.dat -o model.h5";

    public override Operands Operands =>
        new("IN...", ConvertStage.Formats, Least: 0, Most: int.MaxValue);

    public override Output Output => new("OUT", "the converted file; its extension chooses the format");

    protected override Stage Usual => new ConvertStage();

    protected override IReadOnlyList<Setting> Options => ConvertOptions.All;

    public override Stage StageOf(SettingValues values, Study? study) => ConvertOptions.From(values);
}
