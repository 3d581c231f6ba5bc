using FiberSim.Core.Polarimetry;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Options;

/// <summary>The options of the lamp, the filters' angles and the camera, which all kinds of simulation share.</summary>
internal static class RecordingOptions
{
    private static readonly SimulationSettings Defaults = new();

    public static readonly Setting<int> Rotations =
        Define.Count("rotations", "N", "the number of filter angles, from 0° in steps of 180°/N",
            3600, Defaults.Rotations.Count);

    public static readonly Setting<double[]> RotationAngles =
        Define.Numbers("rotation-angles", "DEG,…", "any list of filter angles, in degrees") with
        {
            Otherwise = "those of --rotations",
        };

    public static readonly Setting<double> Wavelength =
        Define.Number("wavelength", "NM", "the light's wavelength, in nm", Defaults.Wavelength);

    public static readonly Setting<double> Intensity =
        Define.Number("intensity", "I", "the unpolarised source, in counts", Defaults.Intensity);

    public static readonly Setting<double> Pixel =
        Define.Number("pixel", "P", "the edge of a camera's pixel, in µm") with
        {
            Otherwise = "the instrument's, else one pixel for each voxel and no blur",
        };

    public static readonly Setting<double> Blur =
        Define.Number("blur", "S", "the σ of the optics' Gaussian blur, in pixels", Defaults.Blur);

    public static readonly Setting<double> NoiseGain =
        Define.Number("noise-gain", "G", "the variance of the camera's counts over their mean; 1 is Poisson noise") with
        {
            Otherwise = "no noise",
        };

    public static IReadOnlyList<double> AnglesFrom(SettingValues values)
    {
        values.RequireOneOf(Rotations, RotationAngles);
        return values.Optional(RotationAngles) ?? MeasurementLayout.EvenRotations(values.Get(Rotations));
    }
}
