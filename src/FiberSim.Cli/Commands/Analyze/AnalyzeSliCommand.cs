using FiberSim.Cli.Options;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The table [analyze-sli], which runs by itself. It takes the study's 3D-PLI maps if they have its pixels.</summary>
internal sealed class AnalyzeSliCommand : AnalyzeCommand
{
    public const string Kind = "sli-maps";

    public override StudyPlace Place =>
        new("sli-maps.h5", Kind) { Reads = [SimulateSliCommand.Kind], Runs = StudyTrigger.WithFirstChoice };

    public override SettingValues Complete(SettingValues values, Study study) => values.Choose(SectionOptions.Modality, "sli");

    public override (Setting Setting, string Kind)? SideInputIn(Study study) =>
        study.Table(new SimulateSliCommand().Name) is { Entries: var keys } && SimulateSliCommand.PixelOfPli(study) is not null
            && !keys.ContainsKey(TissueOptions.Box.Name) && !keys.ContainsKey(RecordingOptions.Pixel.Name)
            ? (PliMaps, "maps")
            : null;
}
