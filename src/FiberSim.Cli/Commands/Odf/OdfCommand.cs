using FiberSim.Cli.Frame;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class OdfCommand : StageCommand
{
    public override string Summary => "Computes orientation distributions of maps or of a fiber model, at all levels of detail.";

    public override string Example => "fibersim odf maps.h5 --block 16,16,1 -o odf.h5";

    public override Operands Operands => new("MAPS...|FIBERS",
        "the maps of one section, or of several from the lowest z up; or a fiber model; or an odf, to compare it",
        Least: 0, Most: int.MaxValue);

    public override Output Output => new("ODF", "the distributions, as HDF5");

    public override StudyPlace Place => new("odf.h5", "odf") { Reads = ["maps", "fibers"] };

    protected override Stage Usual => new OdfStage();

    protected override IReadOnlyList<Setting> Options => OdfOptions.All;

    public override Stage StageOf(SettingValues values, Study? study) => OdfOptions.From(values);
}
