using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Analysis;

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
        "max-trel", "T", "the tilt fit's upper bound on trel, in quarter waves", new Interval(0, 16, ExcludesLow: true), Defaults.MaxTrel);

    public static readonly Setting<double> Trel = Define.Number(
        "trel", "T", "without the tilt fit, the retardance of flat fibers at full myelin density, in quarter waves", Interval.Positive) with
    {
        Otherwise = "found in the section",
    };

    public static readonly Setting<int> Fourier =
        Define.Integer("fourier", "ORDER", "also write the Fourier coefficients up to this even order, and their residual", 2, 1000) with
        {
            Otherwise = "none",
        };

    public static IReadOnlyList<Setting> All { get; } = [Inclination, Gain, MaxTrel, Trel, Fourier];

    /// <summary>Sets up the analysis of a section, and notes what it chose, so that the history holds it.</summary>
    public static SectionAnalysis Prepare(Invocation call, Section section)
    {
        SettingValues values = call.Values;
        var analysis = new SectionAnalysis(section, new AnalysisSettings
        {
            Inclination = values.Optional(Inclination),
            Gain = values.Optional(Gain),
            MaxTrel = values.Get(MaxTrel),
            Trel = values.Optional(Trel),
            FourierOrder = values.Optional(Fourier),
        }, call.Context);
        values.Choose(Inclination, analysis.Settings.Inclination!.Value);
        values.Choose(Gain, analysis.Settings.Gain!.Value);
        if (analysis.Settings.Trel is { } trel)
            values.Choose(Trel, trel);
        return analysis;
    }
}
