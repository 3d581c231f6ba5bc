using FiberSim.Cli.Options;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The table [simulate-sli]. It looks at the section of [simulate], through the same pixels.</summary>
internal sealed class SimulateSliCommand : SimulateCommand
{
    public const string Kind = "sli-measurement";

    public override StudyPlace Place => base.Place with { File = "sli-measurement.h5", Kind = Kind };

    /// <summary>That of the study's 3D-PLI measurement, if it has a camera.</summary>
    public static double? PixelOfPli(Study study) =>
        PliOf(study) is { } pli ? ((SimulateStage)pli.StageOf(study.ValuesFor(pli), study)).Settings.PixelSize : null;

    public override SettingValues Complete(SettingValues values, Study study)
    {
        values = values.Choose(SimulateOptions.Instrument, "sli");
        if (PliOf(study) is not { } pli)
            return values;

        // Waves need finer voxels than rays, and know no depolarisation.
        values.Take(study.ValuesFor(pli),
            [.. TissueOptions.All.Except([TissueOptions.Voxel, TissueOptions.Depolarization]), .. WaveOptions.OfSection]);
        return PixelOfPli(study) is { } pixel ? values.Choose(RecordingOptions.Pixel, FormattableString.Invariant($"{pixel}"))
            : values;
    }

    private static IStudyStage? PliOf(Study study) =>
        study.Stages.FirstOrDefault(stage => stage.GetType() == typeof(SimulateCommand) && study.Table(stage.Name) is not null);
}
