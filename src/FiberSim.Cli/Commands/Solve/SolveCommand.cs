using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class SolveCommand : StageCommand
{
    public override string Summary => "Pushes overlapping fibers apart until none collides.";

    public override string Example => "fibersim solve fibers.h5 -o solved.h5 --segment-length 2 --min-bend-radius 1.6";

    public override Operands Operands => new("FIBERS", "a fiber model");

    public override Output Output => new("FILE", "the collision-free model (HDF5)") { IsOptional = true };

    public override StudyPlace Place => new("solved.h5", "fibers") { Reads = ["fibers"] };

    protected override Stage Usual => new SolveStage();

    protected override IReadOnlyList<Setting> Options => [.. SolveOptions.All, .. ModelInputOptions.All];

    public override Stage StageOf(SettingValues values, Study? study) =>
        new SolveStage { Settings = SolveOptions.From(values), Import = ModelInputOptions.From(values) };
}
