using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Staging;
using FiberSim.Core.Scattering;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

internal class AnalyzeCommand : StageCommand
{
    protected static readonly Setting<string> PliMaps = Define.InputFile(
        "pli-maps", "for sli: the same section's 3D-PLI maps, to tell flat, steep and crossing fibers apart");

    private static readonly Setting<PeakPosition> Position =
        Define.Choice<PeakPosition>("peak-position", "for sli: the part of a peak whose centroid is its azimuth") with
        {
            Otherwise = "tip, as published; body where the section's peaks are narrower than 2.5 images",
        };

    public override string Summary => "Recovers transmittance, retardation and fiber orientation from a measurement.";

    public override string Example => "fibersim analyze measurement.h5 -o maps.h5";

    public override Operands Operands => SectionOptions.Operands;

    public override Output Output => new("MAPS", "the maps, as HDF5");

    public override StudyPlace Place => new("maps.h5", "maps") { Reads = ["measurement"], Runs = StudyTrigger.WhenNeeded };

    public override IStudyStage? Twin => new AnalyzeSliCommand();

    protected override Stage Usual => new AnalyzeStage();

    protected override IReadOnlyList<Setting> Options =>
        [.. AnalysisOptions.All, .. SectionOptions.All, .. CorrectionOptions.All, PliMaps, Position];

    public override Stage StageOf(SettingValues values, Study? study) => new AnalyzeStage
    {
        Settings = AnalysisOptions.From(values),
        Import = SectionOptions.From(values),
        Corrections = CorrectionOptions.WithGainFrom(values),
        PliMaps = values.Optional(PliMaps),
        PeakPosition = values.Optional(Position),
    };
}
