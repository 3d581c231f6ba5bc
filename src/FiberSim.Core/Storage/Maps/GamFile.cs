using System.Text.Json;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Uncertainty;

namespace FiberSim.Core.Storage.Maps;

/// <summary>The group <c>gam</c> of maps or of a prepared file: all that is needed to apply, judge and draw a GAM.</summary>
internal static class GamFile
{
    private const string Model = "gam_model", MaxTrel = "gam_max_trel";

    public static string GroupOf(Quantity quantity) => $"gam/{quantity.Width}";

    public static string NameOf(Predictor predictor) => JsonNamingPolicy.SnakeCaseLower.ConvertName(predictor.ToString());

    /// <summary>Of a predictor that leads a model.</summary>
    public static string UnitsOf(Predictor predictor) =>
        predictor is Predictor.Steepness or Predictor.DirectionCurvature or Predictor.InclinationCurvature
            ? Units.Degrees
            : Units.None;

    /// <summary>Declares a GAM, if there is one.</summary>
    public static void Add(Hdf5Writer file, Gam? gam)
    {
        if (gam is null)
            return;
        file.Set(Model, gam.Model.ToString().ToLowerInvariant());
        file.Set(MaxTrel, gam.MaxTrel);
        file.Set(UncertaintyWriter.Level, gam.Level);
        foreach (IntervalGam interval in gam.Intervals)
            Add(file, interval);
    }

    /// <summary>Null if the file holds none.</summary>
    public static Gam? Read(Hdf5Reader file)
    {
        if (file.Text(Model) is not { } name)
            return null;
        if (!Enum.TryParse(name, ignoreCase: true, out GamModel model) || !Enum.IsDefined(model))
            throw new InputException($"{file.Path}: the root attribute '{Model}' names no known model; train the GAM again");
        IEnumerable<Quantity> quantities = file.Has(GroupOf(Quantity.Inclination)) ? Quantity.All : [Quantity.Direction];
        return new Gam(model, file.Finite(UncertaintyWriter.Level), file.Finite(MaxTrel),
            [.. quantities.Select(quantity => Read(file, model, quantity))]);
    }

    private static void Add(Hdf5Writer file, IntervalGam interval)
    {
        (string group, string units) = (GroupOf(interval.Quantity), UncertaintyWriter.UnitsOf(interval.Quantity));
        foreach ((Predictor predictor, Spline term) in interval.Design.Predictors.Zip(interval.Terms))
        {
            file.AddList($"{group}/terms/{NameOf(predictor)}", term.Coefficients, Units.None)
                .Set("low", (double)term.Low).Set("high", (double)term.High);
        }

        (GamTraining training, Predictor leading) = (interval.Training, interval.Design.Predictors[0]);
        file.AddList($"{group}/training/predictor", training.Predictor, UnitsOf(leading)).Set("name", NameOf(leading));
        file.AddList($"{group}/training/sampled", training.Sampled, units);
        file.AddList($"{group}/training/fitted", training.Fitted, units)
            .Set("lambda", training.Smoothing)
            .Set("effective_degrees_of_freedom", training.DegreesOfFreedom)
            .Set("explained_deviance", training.ExplainedDeviance);
        if (interval.Check is not { } check)
            return;
        file.AddList($"{group}/check/sampled", check.Sampled, units);
        file.AddList($"{group}/check/predicted", check.Predicted, units)
            .Set("median_error", check.MedianError)
            .Set("percentile_90_error", check.Percentile90Error);
    }

    private static IntervalGam Read(Hdf5Reader file, GamModel model, Quantity quantity)
    {
        Hdf5Array Dataset(string name) => file.Array($"{GroupOf(quantity)}/{name}");

        var design = GamDesign.Of(model, quantity);
        Spline[] terms = [.. design.Predictors.Select(
            predictor => ReadTerm(Dataset($"terms/{NameOf(predictor)}"), design.Regression.Splines))];
        float[] sampled = Dataset("training/sampled").ReadList();
        Hdf5Array fitted = Dataset("training/fitted");
        var training = new GamTraining(
            Dataset("training/predictor").ReadList(sampled.Length), sampled, fitted.ReadList(sampled.Length),
            fitted.Finite("lambda"), fitted.Finite("effective_degrees_of_freedom"), fitted.Finite("explained_deviance"));
        return new IntervalGam(quantity, design, terms, training)
        {
            Check = file.Find($"{GroupOf(quantity)}/check/sampled")?.ReadList() is { } checks
                ? new GamCheck(checks, Dataset("check/predicted").ReadList(checks.Length))
                : null,
        };
    }

    private static Spline ReadTerm(Hdf5Array dataset, int splines)
    {
        var term = new Spline((float)dataset.Finite("low"), (float)dataset.Finite("high"), dataset.ReadList(splines));
        return term.Low < term.High ? term : throw dataset.Invalid("has no range from 'low' up to 'high'; train the GAM again");
    }
}
