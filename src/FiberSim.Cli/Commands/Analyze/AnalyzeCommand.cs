using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class AnalyzeCommand : StageCommand
{
    public override string Summary => "Recovers transmittance, retardation and fiber orientation from a measurement.";

    public override string Example => "fibersim analyze measurement.h5 -o maps.h5";

    public override Operands Operands => SectionOptions.Operands;

    public override Output Output => new("MAPS", "the maps, as HDF5");

    public override StudyPlace Place => new("maps.h5", "maps") { Reads = ["measurement"], Runs = StudyTrigger.WhenNeeded };

    protected override Stage Usual => new AnalyzeStage();

    protected override IReadOnlyList<Setting> Options =>
        [.. AnalysisOptions.All, .. SectionOptions.All, .. CorrectionOptions.All];

    public override Stage StageOf(SettingValues values, Study? study) => new AnalyzeStage
    {
        Settings = AnalysisOptions.From(values),
        Import = SectionOptions.From(values),
        Corrections = CorrectionOptions.WithGainFrom(values),
    };
}
