using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class FdtdCommand : StageCommand
{
    public override string Summary => "Simulates the 3D-PLI measurement of a small sample, by Maxwell's equations.";

    public override string Example => "fibersim fdtd solved.h5 --box=-2,-2,-2,2,2,2 --aperture 0.8 -o measurement.h5";

    public override Operands Operands => new("FIBERS|TISSUE", "a fiber model, or a volume of voxelize, h5py or fastPLI");

    public override Output Output => new("F", "the measurement");

    public override StudyPlace Place => TissueOptions.PlaceOfMeasuring;

    protected override Stage Usual => new FdtdStage();

    protected override IReadOnlyList<Setting> Options => FdtdOptions.All;

    public override Stage StageOf(SettingValues values, Study? study) => new FdtdStage
    {
        Settings = FdtdOptions.From(values),
        VoxelSize = values.Optional(FdtdOptions.Voxel),
        Import = ModelInputOptions.From(values),
    };
}
