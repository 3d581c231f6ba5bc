using FiberSim.Core.Analysis;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Options;

/// <summary>The options of an analysis, which <c>analyze</c> and <c>uncertainty</c> share.</summary>
internal static class AnalysisOptions
{
    private static readonly AnalysisSettings Defaults = new();

    public static readonly Setting<InclinationMethod> Inclination =
        Define.Choice<InclinationMethod>("inclination", "where the inclination comes from; only the tilt fit gives its sign") with
        {
            Otherwise = "tilt-fit with tilted views, else what the options and the section allow",
        };

    public static readonly Setting<GainChoice> Gain =
        new("gain", "G", "the camera's variance for each count of intensity, or auto to measure it", GainChoice.Parse)
        {
            Offers = ["auto"],
            Otherwise = "the file's, else 3",
        };

    public static readonly Setting<double> MaxTrel = Define.Number(
        "max-trel", "T", "the tilt fit's upper bound on trel, in quarter waves", Defaults.MaxTrel);

    public static readonly Setting<double> Trel = Reference(
        "trel", "T", "without the tilt fit, the retardance of flat, fully myelinated fibers, in quarter waves");

    public static readonly Setting<double> ClearTransmittance = Reference(
        "clear-transmittance", "I", "the transmittance of tissue without myelin, in the input's units");

    public static readonly Setting<double> MyelinTransmittance = Reference(
        "myelin-transmittance", "I", "the transmittance at full myelin density, in the input's units");

    public static readonly Setting<double> BackgroundTransmittance = Reference(
        "background-transmittance", "I", "no inclination from this brightness on, in the input's units");

    public static readonly Setting<double> BackgroundRetardation =
        Reference("background-retardation", "R", "pixels whose |sin δ| is below this get no inclination");

    public static readonly Setting<bool> KeepBackground =
        Define.Switch("keep-background", "count glass as tissue: in tissue_mask, and so in summaries, pictures and odfs");

    public static readonly Setting<int> Fourier =
        Define.WholeNumber("fourier", "ORDER", "write the Fourier coefficients to this even order, and the residual") with
        {
            Otherwise = "none",
        };

    public static IReadOnlyList<Setting> All { get; } =
    [
        Inclination, Gain, MaxTrel, Trel, ClearTransmittance, MyelinTransmittance, BackgroundTransmittance, BackgroundRetardation,
        KeepBackground, Fourier,
    ];

    public static AnalysisSettings From(SettingValues values)
    {
        var settings = new AnalysisSettings
        {
            Inclination = values.Optional(Inclination),
            Gain = values.Optional(Gain)?.Number,
            Trel = values.Optional(Trel),
            ClearTransmittance = values.Optional(ClearTransmittance),
            MyelinTransmittance = values.Optional(MyelinTransmittance),
            BackgroundTransmittance = values.Optional(BackgroundTransmittance),
            BackgroundRetardation = values.Optional(BackgroundRetardation),
            KeepBackground = values.Get(KeepBackground),
            FourierOrder = values.Optional(Fourier),
        };
        return values.IfGiven(MaxTrel) is { } most ? settings with { MaxTrel = most } : settings;
    }

    private static Setting<double> Reference(string name, string placeholder, string help) =>
        Define.Number(name, placeholder, help) with { Otherwise = "found in the section" };
}
