using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal class SimulateCommand : StageCommand
{
    public override string Summary => "Simulates the 3D-PLI measurement of a section, by Jones or Müller calculus or by waves.";

    public override string Example =>
        "fibersim simulate solved.h5 --myelin microscopic --voxel 0.1 --pixel 1.33 --noise-gain 3 -o measurement.h5";

    public override Operands Operands => new("FIBERS|TISSUE", "a fiber model, or a volume of voxelize, h5py or fastPLI");

    public override Output Output => new("F", "the measurement") { IsOptional = true };

    public override StudyPlace Place => TissueOptions.PlaceOfMeasuring;

    public override IStudyStage? Twin => new SimulateSliCommand();

    protected override Stage Usual => new SimulateStage();

    protected override IReadOnlyList<Setting> Options =>
        [.. TissueOptions.All, .. SimulateOptions.All, .. WaveOptions.All, .. FaultOptions.All];

    public override Stage StageOf(SettingValues values, Study? study)
    {
        SimulationSettings settings = SimulateOptions.From(values);
        return new SimulateStage
        {
            Settings = settings,
            Wave = WaveOptions.From(
                values, settings.Calculus == Calculus.Wave ? values.Optional(SimulateOptions.Instrument) : null),
            Faults = FaultOptions.From(values),
            StageTilt = values.Optional(SimulateOptions.StageTilt),
            TissueIndex = values.Get(SimulateOptions.TissueIndex),
            Import = ModelInputOptions.From(values),
        };
    }
}
