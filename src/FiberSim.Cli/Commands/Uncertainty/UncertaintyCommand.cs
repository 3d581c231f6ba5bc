using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal sealed class UncertaintyCommand : StageCommand
{
    public override string Summary => "Analyses a measurement, and adds credible intervals of direction, inclination and trel.";

    public override string Example => "fibersim uncertainty measurement.h5 --method mcmc -o maps.h5";

    public override Operands Operands => SectionOptions.Operands;

    public override Output Output => new("MAPS", "the maps with their intervals, as HDF5");

    public override StudyPlace Place => new("maps.h5", "maps") { Reads = ["measurement"], Extends = new AnalyzeStage().Name };

    protected override Stage Usual => new UncertaintyStage();

    protected override IReadOnlyList<Setting> Options =>
        [.. UncertaintyOptions.All, .. AnalysisOptions.All, .. SectionOptions.All, .. CorrectionOptions.All];

    public override Stage StageOf(SettingValues values, Study? study) => new UncertaintyStage
    {
        Settings = UncertaintyOptions.From(values),
        Analysis = AnalysisOptions.From(values),
        Import = SectionOptions.From(values),
        Corrections = CorrectionOptions.WithGainFrom(values),
        GamFrom = values.Optional(UncertaintyOptions.GamFrom),
        SamplePixel = values.Optional(UncertaintyOptions.SamplePixel) is [int column, int row] ? (column, row) : null,
    };
}
