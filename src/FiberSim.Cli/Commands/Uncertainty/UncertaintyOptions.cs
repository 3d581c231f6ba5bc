using FiberSim.Core.Uncertainty;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Commands;

/// <summary>The options that <c>uncertainty</c> has beside those of <c>analyze</c>.</summary>
internal static class UncertaintyOptions
{
    private static readonly UncertaintySettings Defaults = new();

    public static readonly Setting<UncertaintyMethod> Method = Define.Choice<UncertaintyMethod>(
        "method", "gam predicts the intervals from a few sampled pixels; mcmc samples every pixel", Defaults.Method);

    public static readonly Setting<double> Level = Define.Number(
        "level", "P", "the share of the posterior that an interval holds", Defaults.Level);

    public static readonly Setting<int> EffectiveSamples = Define.WholeNumber(
        "effective-samples", "N", "the effective sample size that each sampled pixel is to reach") with
    {
        Otherwise = "1000, and more for a level below 0.5 or above 0.98",
    };

    public static readonly Setting<int> TrainingSize = Define.WholeNumber(
        "training-size", "N", "the pixels that are sampled for each predictor of the GAM, and for its check",
            Defaults.TrainingSize);

    public static readonly Setting<GamModel> Model = Define.Choice<GamModel>(
        "gam-model", "extended has several terms and a robust loss; paper has the one term of Schmitz et al. 2022",
        Defaults.GamModel);

    public static readonly Setting<string> GamFrom =
        Define.InputFile(
            "gam-from", "another section's maps or prepared file, whose GAM is checked and used in place of training one");

    public static readonly Setting<int[]> SamplePixel = Define.WholeNumbers("sample-pixel", "COLUMN,ROW",
        "also write this pixel's samples, of which 'render --show corner' draws a corner plot; " +
        "counted from 0 at the top left") with
    {
        Otherwise = "none",
    };

    public static IReadOnlyList<Setting> All { get; } =
        [Method, Level, EffectiveSamples, TrainingSize, Model, GamFrom, SamplePixel];

    /// <summary>What the user left open stays open, for the GAM of <c>--gam-from</c> to decide.</summary>
    public static UncertaintySettings From(SettingValues values)
    {
        var settings = new UncertaintySettings
        {
            Method = values.Get(Method),
            EffectiveSamples = values.Optional(EffectiveSamples),
            TrainingSize = values.Get(TrainingSize),
            Seed = values.Get(CommonSettings.Seed),
        };
        settings = values.IfGiven(Level) is { } level ? settings with { Level = level } : settings;
        return values.IfGiven(Model) is { } model ? settings with { GamModel = model } : settings;
    }
}
