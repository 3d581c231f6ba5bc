using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Analysis;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Storage.Maps;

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

    public static readonly Setting<double> Gain =
        Define.Number("gain", "G", "the camera's variance for each count of intensity", Interval.Positive) with
        {
            Otherwise = $"the file's, else {AnalysisSettings.DefaultGain}",
        };

    public static readonly Setting<double> MaxTrel = Define.Number(
        "max-trel", "T", "the tilt fit's upper bound on trel, in quarter waves",
        new Interval(0, 16, ExcludesLow: true), Defaults.MaxTrel);

    public static readonly Setting<double> Trel = Reference(
        "trel", "T", "without the tilt fit, the retardance of flat, fully myelinated fibers, in quarter waves",
        Interval.Positive);

    public static readonly Setting<double> ClearTransmittance = Reference(
        "clear-transmittance", "I", "the transmittance of tissue without myelin, in the input's units", Interval.Positive);

    public static readonly Setting<double> MyelinTransmittance = Reference(
        "myelin-transmittance", "I", "the transmittance at full myelin density, in the input's units", Interval.Positive);

    public static readonly Setting<double> BackgroundTransmittance = Reference(
        "background-transmittance", "I", "no inclination from this brightness on, in the input's units", Interval.Positive);

    public static readonly Setting<double> BackgroundRetardation =
        Reference("background-retardation", "R", "pixels whose |sin δ| is below this get no inclination", new Interval(0, 1));

    public static readonly Setting<bool> KeepBackground =
        Define.Switch("keep-background", "do not mask a background that is found in the section; the tilt fit looks for none");

    public static readonly Setting<int> Fourier =
        Define.Integer("fourier", "ORDER", "write the Fourier coefficients to this even order, and the residual", 2, 1000) with
        {
            Otherwise = "none",
        };

    public static IReadOnlyList<Setting> All { get; } =
    [
        Inclination, Gain, MaxTrel, Trel, ClearTransmittance, MyelinTransmittance, BackgroundTransmittance, BackgroundRetardation,
        KeepBackground, Fourier,
    ];

    /// <summary>Sets up the analysis of a section, and notes what it chose, so that the history holds it.</summary>
    /// <param name="call">Gives the options.</param>
    /// <param name="section">What is analysed.</param>
    /// <param name="prepared">Holds the section's reference values, if they were worked out before.</param>
    public static SectionAnalysis Prepare(Invocation call, Section section, Hdf5Reader? prepared = null)
    {
        SettingValues values = call.Values;
        var given = new AnalysisSettings
        {
            Inclination = values.Optional(Inclination),
            Gain = values.Optional(Gain),
            MaxTrel = values.Get(MaxTrel),
            Trel = values.Optional(Trel),
            ClearTransmittance = values.Optional(ClearTransmittance),
            MyelinTransmittance = values.Optional(MyelinTransmittance),
            BackgroundTransmittance = values.Optional(BackgroundTransmittance),
            BackgroundRetardation = values.Optional(BackgroundRetardation),
            KeepBackground = values.Get(KeepBackground),
            FourierOrder = values.Optional(Fourier),
        };
        SectionAnalysis analysis = prepared is null
            ? new SectionAnalysis(section, given, call.Context)
            : new SectionAnalysis(section, PreparedFile.Complete(prepared, given), call.Context, isComplete: true);
        AnalysisSettings used = analysis.Settings;
        values.Choose(Inclination, used.Inclination!.Value);
        values.Choose(Gain, used.Gain!.Value);
        if (used.Trel is not null && !values.Has(Trel))
            call.Log.Information("taking the section's strongest fibers as flat; if it has no flat ones, give --trel");
        foreach ((Setting<double> setting, double? value) in ReferencesOf(used))
        {
            if (value is not null)
            {
                values.Choose(setting, value.Value);
            }
            else if (values.Has(setting))
            {
                throw values.Invalid(
                    setting, $"--inclination {Words.Hyphenated(used.Inclination.Value)} does not use it; leave one of them out");
            }
        }
        return analysis;
    }

    /// <summary>The values that hold for a whole section, each with the option that gives it.</summary>
    public static (Setting<double> Setting, double? Value)[] ReferencesOf(AnalysisSettings settings) =>
    [
        (Trel, settings.Trel), (ClearTransmittance, settings.ClearTransmittance),
        (MyelinTransmittance, settings.MyelinTransmittance),
        (BackgroundTransmittance, settings.BackgroundTransmittance), (BackgroundRetardation, settings.BackgroundRetardation),
    ];

    private static Setting<double> Reference(string name, string placeholder, string help, Interval range) =>
        Define.Number(name, placeholder, help, range) with { Otherwise = "found in the section" };
}
