using FiberSim.Cli.Options;
using FiberSim.Core;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;
using static FiberSim.Cli.Options.RecordingOptions;

namespace FiberSim.Cli.Commands;

/// <summary>The options of the polarimeter and its camera.</summary>
internal static class SimulateOptions
{
    private static readonly SimulationSettings Defaults = new();
    public static readonly Setting<Instrument> Instrument = Define.Choice<Instrument>("instrument",
        "a preset: the large-area polarimeter (pixels of 64 µm), the microscope (1.33 µm, parts in reverse order), " +
        "or scattered light imaging (6.5 µm, waves; its rotations are 24 azimuths of the light, over 360°)") with
    {
        Otherwise = "the large-area polarimeter's filters, without its camera",
    };

    public static readonly Setting<double> Tilt = Define.Number(
        "tilt", "DEG", "the tilt of the four oblique views inside the tissue, in degrees; 0 gives the planar view only",
        Defaults.Views[^1].Tilt) with
    {
        Parse = text => Define.ParseWithin(text, new Interval(0, double.PositiveInfinity)),
    };

    public static readonly Setting<double> StageTilt =
        Define.Number("stage-tilt", "DEG", "that tilt as the stage has it in air, in degrees") with
        {
            Otherwise = "--tilt holds",
        };

    public static readonly Setting<double> TissueIndex = Define.Number(
        "tissue-index", "N", "the tissue's refractive index, for --stage-tilt",
        new SimulateStage().TissueIndex);

    public static readonly Setting<View> View = Define.View("view", "one of any list of views, in degrees inside the tissue") with
    {
        IsRepeated = true,
        Otherwise = "those of --tilt",
    };

    public static readonly Setting<Calculus> Calculus =
        Define.Choice<Calculus>("calculus", "how the light is described: as rays, or as a wave that refracts and scatters") with
        {
            Otherwise = "jones, unless another option needs mueller or wave",
        };

    public static readonly Setting<double> Divergence = Define.Number(
        "divergence", "DEG", "the σ of the light's angles in the tissue, along each of x and y, in degrees", Defaults.Divergence);

    public static readonly Setting<double> Bandwidth =
        Define.Number("bandwidth", "NM", "the full width of the lamp's spectrum at half its maximum, in nm", Defaults.Bandwidth);

    public static readonly Setting<int> LampSamples = Define.WholeNumber("lamp-samples", "N",
        "the plane waves that stand for a lamp with --divergence or --bandwidth; the time grows with them", Defaults.LampSamples);

    public static readonly Setting<double> PolarizerLeak = Define.Number("polarizer-leak", "SHARE",
        "the share of the crossed polarisation that each polariser lets through (Müller)",
        Defaults.PolarizerLeak);

    public static readonly Setting<double> RetarderPhase =
        Define.Number("retarder-phase", "DEG", "the retarder's phase shift, in degrees (Müller)",
            Defaults.RetarderPhase);

    public static readonly Setting<bool> MuellerMatrix = Define.Switch("mueller-matrix", "also write each pixel's Müller matrix");

    public static readonly Setting<bool> NoTruth =
        Define.Switch("no-truth", "leave out the maps of what each pixel really holds");

    public static IReadOnlyList<Setting> All { get; } =
    [
        Instrument, Rotations, RotationAngles, Tilt, StageTilt, TissueIndex, View, Wavelength, Bandwidth, Divergence, LampSamples,
        Intensity, Pixel, Blur, NoiseGain, Calculus, PolarizerLeak, RetarderPhase, MuellerMatrix, NoTruth,
    ];

    public static SimulationSettings From(SettingValues values)
    {
        values.RequireOneOf(Tilt, StageTilt, View);
        Instrument? preset = values.Optional(Instrument);
        bool scatters = preset == Core.Polarimetry.Instrument.Sli;
        var settings = new SimulationSettings
        {
            Tissue = TissueOptions.From(values),
            Instrument = preset ?? Defaults.Instrument,
            Rotations = scatters ? AzimuthsFrom(values) : AnglesFrom(values),
            Views = values.Has(View) ? values.All(View)
                : Core.Polarimetry.View.Standard(scatters && !values.Has(Tilt) ? 0 : values.Get(Tilt)),
            Wavelength = values.Get(Wavelength),
            Bandwidth = values.Get(Bandwidth),
            Divergence = values.Get(Divergence),
            LampSamples = values.Get(LampSamples),
            Intensity = values.Get(Intensity),
            PixelSize = values.Optional(Pixel) ?? (preset is null ? null : SimulationSettings.PixelSizeOf(preset.Value)),
            Blur = values.Get(Blur),
            NoiseGain = values.Optional(NoiseGain),
            Seed = values.Get(CommonSettings.Seed),
            PolarizerLeak = values.Get(PolarizerLeak),
            RetarderPhase = values.Get(RetarderPhase),
            WithMuellerMatrices = values.Get(MuellerMatrix),
            WithTruth = !values.Get(NoTruth),
        };
        return values.Optional(Calculus) is { } calculus ? settings with { Calculus = calculus } : settings;
    }

    private static IReadOnlyList<double> AzimuthsFrom(SettingValues values)
    {
        values.RequireOneOf(Rotations, RotationAngles);
        return values.Optional(RotationAngles) ?? (values.Has(Rotations)
            ? MeasurementLayout.EvenAzimuths(values.Get(Rotations))
            : (Defaults with { Instrument = Core.Polarimetry.Instrument.Sli }).Rotations);
    }
}
