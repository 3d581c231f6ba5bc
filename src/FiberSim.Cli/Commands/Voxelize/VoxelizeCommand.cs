using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class VoxelizeCommand : StageCommand
{
    public override string Summary => "Turns fibers into a compressed volume of labels and optic axes.";

    public override string Example => "fibersim voxelize solved.h5 --box=-15,-15,-15,15,15,15 --voxel 0.25 -o tissue.h5";

    public override Operands Operands => new("FIBERS", "a fiber model, or a volume to cut or turn over");

    public override Output Output => new("F", "the tissue") { IsOptional = true };

    public override StudyPlace Place => new("tissue.h5", "tissue") { Reads = ["fibers"] };

    protected override Stage Usual => new VoxelizeStage();

    protected override IReadOnlyList<Setting> Options => TissueOptions.All;

    public override Stage StageOf(SettingValues values, Study? study) =>
        new VoxelizeStage { Settings = TissueOptions.From(values), Import = ModelInputOptions.From(values) };
}
