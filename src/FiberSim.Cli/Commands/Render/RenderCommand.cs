using FiberSim.Cli.Frame;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;
using FiberSim.Viz.Rendering;

namespace FiberSim.Cli.Commands;

internal sealed class RenderCommand : StageCommand
{
    public override string Summary => "Draws a file as a picture.";

    public override string Example => "fibersim render maps.h5 --show fom --colors hsv-black -o fom.png";

    public override Operands Operands => new("FILE", RenderStage.Inputs);

    public override Output Output => new("F.png", "the picture; .svg and .pdf give a vector graphic");

    public override StudyPlace Place =>
        new("fom.png", null) { Reads = ["maps", "measurement", "fibers"], Runs = StudyTrigger.WithFirstChoice };

    protected override Stage Usual => new RenderStage();

    protected override IReadOnlyList<Setting> Options => RenderOptions.All;

    public override Stage StageOf(SettingValues values, Study? study) => RenderOptions.From(values);
}
