using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;
using FiberSim.Core.Uncertainty;
using static FiberSim.Core.Uncertainty.UncertaintySettings;

namespace FiberSim.Cli.Options;

/// <summary>The options that <c>uncertainty</c> has beside those of <c>analyze</c>.</summary>
internal static class UncertaintyOptions
{
    private static readonly UncertaintySettings Defaults = new();

    public static readonly Setting<UncertaintyMethod> Method = Define.Choice<UncertaintyMethod>(
        "method", "gam predicts the intervals from a few sampled pixels; mcmc samples every pixel", Defaults.Method);

    public static readonly Setting<double> Level = Define.Number(
        "level", "P", "the share of the posterior that an interval holds", new Interval(LeastLevel, MostLevel), Defaults.Level);

    public static readonly Setting<int> EffectiveSamples = Define.Integer(
        "effective-samples", "N", "the effective sample size that each sampled pixel is to reach",
        LeastEffectiveSamples, MostEffectiveSamples) with
    {
        Otherwise = $"{UsualEffectiveSamples}, and more for a level below 0.5 or above 0.98",
    };

    public static readonly Setting<int> TrainingSize = Define.Integer(
        "training-size", "N", "the pixels that are sampled for each predictor of the GAM, and for its check",
        LeastTrainingSize, MostTrainingSize, Defaults.TrainingSize);

    public static readonly Setting<GamModel> Model = Define.Choice<GamModel>(
        "gam-model", "extended has several terms and a robust loss; paper has the one term of Schmitz et al. 2022",
        Defaults.GamModel);

    public static readonly Setting<string> GamFrom =
        Define.InputFile(
            "gam-from", "another section's maps or prepared file, whose GAM is checked and used in place of training one");

    public static readonly Setting<int[]> SamplePixel = new("sample-pixel", "COLUMN,ROW",
        "also write this pixel's samples, of which 'render --show corner' draws a corner plot; counted from 0 at the top left",
        text => Define.ParseIndices(text, "COLUMN,ROW"))
    {
        Otherwise = "none",
    };

    public static IReadOnlyList<Setting> All { get; } =
        [Method, Level, EffectiveSamples, TrainingSize, Model, GamFrom, SamplePixel];

    /// <summary>The GAM of <c>--gam-from</c>, whose model, level and prior hold where the options leave them open.</summary>
    public static Gam? SavedGam(SettingValues values)
    {
        if (values.Optional(GamFrom) is not { } path)
            return null;
        if (values.Get(Method) != UncertaintyMethod.Gam)
            throw values.Invalid(GamFrom, "--method mcmc uses no GAM; leave one of them out");
        using Hdf5Reader file = Hdf5Reader.Open(path);
        Gam gam = GamFile.Read(file)
            ?? throw values.Invalid(GamFrom, $"{path} holds no GAM; give an output of 'fibersim uncertainty --method gam'");

        void Take<T>(Setting<T> setting, T value, string text) where T : notnull
        {
            if (!values.Has(setting))
            {
                values.Set(setting, [text], $"{path}: {setting.Name}");
            }
            else if (!values.Get(setting).Equals(value))
            {
                throw values.Invalid(
                    setting, $"the GAM of {path} was trained with {setting.Flag} {text}; give that, or leave it out");
            }
        }

        Take(Model, gam.Model, Words.Hyphenated(gam.Model));
        Take(Level, gam.Level, $"{gam.Level}");
        Take(AnalysisOptions.MaxTrel, gam.MaxTrel, $"{gam.MaxTrel}");
        return gam;
    }

    /// <summary>Also notes what it chose, so that the history holds it.</summary>
    public static UncertaintySettings From(Invocation call)
    {
        var settings = new UncertaintySettings
        {
            Method = call.Values.Get(Method),
            Level = call.Values.Get(Level),
            EffectiveSamples = call.Values.Optional(EffectiveSamples),
            TrainingSize = call.Values.Get(TrainingSize),
            GamModel = call.Values.Get(Model),
            Seed = call.Seed,
        };
        call.Values.Choose(EffectiveSamples, settings.EffectiveSampleTarget);
        return settings;
    }

    /// <summary>
    /// The samples that <c>--sample-pixel</c> asks for. Every part has them, since any may give them to the whole.
    /// </summary>
    public static PixelSamples? SamplesFrom(Invocation call, SectionUncertainty uncertainty)
    {
        if (call.Values.Optional(SamplePixel) is not [int column, int row])
            return null;
        PixelGrid grid = uncertainty.Analysis.Section.Grid;
        if (column >= grid.Columns || row >= grid.Rows)
        {
            throw call.Values.Invalid(
                SamplePixel, $"the section has {grid.Columns} columns and {grid.Rows} rows; count both from 0");
        }
        return uncertainty.SamplesAt(column, row, call.Context)
            ?? throw call.Values.Invalid(
                SamplePixel, $"pixel {column},{row} is masked, background or has no valid intensities; choose another");
    }
}
