using FiberSim.Cli.Settings;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Cli.Options;

/// <summary>The options of the polarimeter and its camera.</summary>
internal static class SimulateOptions
{
    private static readonly SimulationSettings Defaults = new();
    private static readonly Interval Tilts = new(0, SimulationSettings.SteepestTilt);

    public static readonly Setting<Instrument> Instrument = Define.Choice<Instrument>("instrument",
        "a preset: the large-area polarimeter (pixels of 64 µm), or the microscope (1.33 µm, parts in reverse order)") with
    {
        Otherwise = "the large-area polarimeter's filters, without its camera",
    };

    public static readonly Setting<int> Rotations =
        Define.Integer("rotations", "N", "the number of filter angles, from 0° in steps of 180°/N", 1, 3600,
            SimulationSettings.UsualRotations);

    public static readonly Setting<double[]> RotationAngles =
        Define.Numbers("rotation-angles", "DEG,…", "any list of filter angles, in degrees", Interval.Any) with
        {
            Otherwise = "those of --rotations",
        };

    public static readonly Setting<double> Tilt = Define.Number(
        "tilt", "DEG", "the tilt of the four oblique views inside the tissue, in degrees; 0 gives the planar view only", Tilts,
        SimulationSettings.UsualTilt);

    public static readonly Setting<double> StageTilt =
        Define.Number("stage-tilt", "DEG", "that tilt as the stage has it in air, in degrees", Tilts) with
        {
            Otherwise = "--tilt holds",
        };

    public static readonly Setting<double> TissueIndex = Define.Number(
        "tissue-index", "N", "the tissue's refractive index, for --stage-tilt", Interval.AtLeast(1),
        SimulationSettings.UsualTissueIndex);

    public static readonly Setting<View> View = new("view", "TILT,AZIMUTH",
        "one of any list of views, in degrees inside the tissue", text => Define.ParseView(text, Tilts))
    {
        IsRepeated = true,
        Otherwise = "those of --tilt",
    };

    public static readonly Setting<double> Wavelength =
        Define.Number("wavelength", "NM", "the light's wavelength, in nm", Interval.AtLeast(10), Defaults.Wavelength);

    public static readonly Setting<double> Intensity = Define.Number("intensity", "I", "the unpolarised source, in counts",
        new Interval(0, SimulationSettings.BrightestSource, ExcludesLow: true), Defaults.Intensity);

    public static readonly Setting<double> Pixel =
        Define.Number("pixel", "P", "the edge of a camera's pixel, in µm", Interval.Positive) with
        {
            Otherwise = "the instrument's, else one pixel for each voxel and no blur",
        };

    public static readonly Setting<double> Blur =
        Define.Number("blur", "S", "the σ of the optics' Gaussian blur, in pixels", new Interval(0, 100), Defaults.Blur);

    public static readonly Setting<double> NoiseGain =
        Define.Number("noise-gain", "G", "the variance of the camera's counts over their mean; 1 is Poisson noise",
            new Interval(1, 1e6)) with
        {
            Otherwise = "no noise",
        };

    public static readonly Setting<Calculus> Calculus = Define.Choice<Calculus>("calculus", "how the light is described") with
    {
        Otherwise = "jones, unless another option needs mueller",
    };

    public static readonly Setting<double> PolarizerLeak = Define.Number("polarizer-leak", "SHARE",
        "the share of the crossed polarisation that each polariser lets through (Müller)", new Interval(0, 1),
        Defaults.PolarizerLeak);

    public static readonly Setting<double> RetarderPhase =
        Define.Number("retarder-phase", "DEG", "the retarder's phase shift, in degrees (Müller)", new Interval(0, 360),
            Defaults.RetarderPhase);

    public static readonly Setting<bool> MuellerMatrix = Define.Switch("mueller-matrix", "also write each pixel's Müller matrix");

    public static readonly Setting<bool> NoTruth =
        Define.Switch("no-truth", "leave out the maps of what each pixel really holds");

    public static IReadOnlyList<Setting> All { get; } =
    [
        Instrument, Rotations, RotationAngles, Tilt, StageTilt, TissueIndex, View, Wavelength, Intensity, Pixel, Blur, NoiseGain,
        Calculus, PolarizerLeak, RetarderPhase, MuellerMatrix, NoTruth,
    ];

    public static SimulationSettings From(SettingValues values)
    {
        RequireOneOf(values, Rotations, RotationAngles);
        RequireOneOf(values, Tilt, StageTilt, View);
        if (values.Optional(Instrument) is { } instrument)
            values.Choose(Pixel, SimulationSettings.PixelSizeOf(instrument));
        if (values.Optional(StageTilt) is { } stageTilt)
            values.Choose(Tilt, SimulationSettings.TiltInTissue(stageTilt, values.Get(TissueIndex)));
        return new SimulationSettings
        {
            Tissue = TissueOptions.From(values),
            Instrument = values.Optional(Instrument) ?? Defaults.Instrument,
            Rotations = values.Optional(RotationAngles) ?? MeasurementLayout.EvenRotations(values.Get(Rotations)),
            Views = values.Has(View) ? values.All(View) : Core.Polarimetry.View.Standard(values.Get(Tilt)),
            Wavelength = values.Get(Wavelength),
            Intensity = values.Get(Intensity),
            PixelSize = values.Optional(Pixel),
            Blur = values.Get(Blur),
            NoiseGain = values.Optional(NoiseGain),
            Seed = values.Get(CommonSettings.Seed),
            PolarizerLeak = values.Get(PolarizerLeak),
            RetarderPhase = values.Get(RetarderPhase),
            WithMuellerMatrices = values.Get(MuellerMatrix),
            WithTruth = !values.Get(NoTruth),
        };
    }

    /// <summary>The given calculus, if it can describe the simulation, or else the simplest that can.</summary>
    public static Calculus ChooseCalculus(SettingValues values, bool needsMueller)
    {
        values.Choose(Calculus, needsMueller ? Core.Polarimetry.Calculus.Mueller : Core.Polarimetry.Calculus.Jones);
        return needsMueller && values.Get(Calculus) == Core.Polarimetry.Calculus.Jones
            ? throw values.Invalid(Calculus, "jones knows no imperfect filters, depolarisation or Müller matrices; give mueller")
            : values.Get(Calculus);
    }

    private static void RequireOneOf(SettingValues values, params Setting[] alternatives)
    {
        if (Array.FindAll(alternatives, values.Has) is [var first, var second, ..])
            throw values.Invalid(second, $"'{first.Name}' sets the same thing; give one or the other");
    }
}
