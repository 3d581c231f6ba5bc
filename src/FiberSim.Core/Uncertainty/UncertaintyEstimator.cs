using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Uncertainty;

/// <summary>The maps of a section, with credible intervals.</summary>
/// <param name="Grid">Their pixels.</param>
/// <param name="Maps">
/// [row, column] under the names of the datasets in a file of maps, such as "direction_ci"; NaN is no value.
/// </param>
/// <param name="Method">The method that was used.</param>
/// <param name="Errors">For each map of widths that a GAM predicted, how far it is from MCMC.</param>
public sealed record UncertaintyResult(
    PixelGrid Grid, IReadOnlyDictionary<string, float[]> Maps, UncertaintyMethod Method,
    IReadOnlyDictionary<string, GamError> Errors);

/// <summary>The absolute errors of predicted widths on pixels that the GAM was not trained on, in the widths' unit.</summary>
/// <param name="Median">Half of the errors are smaller.</param>
/// <param name="Percentile90">Nine in ten are smaller.</param>
public readonly record struct GamError(double Median, double Percentile90);

/// <summary>Recovers fiber orientations from a 3D-PLI measurement, and says how certain they are.</summary>
public static class UncertaintyEstimator
{
    /// <summary>Analyses images that are in memory. Without the tilt fit, only the direction gets an interval.</summary>
    /// <param name="layout">Their pixels, views and rotations.</param>
    /// <param name="images">Intensities [view, rotation, row, column], in the camera's counts.</param>
    /// <param name="settings">The defaults, if null.</param>
    /// <param name="analysisSettings">
    /// Those of the best fit, with the gain and the prior's bound on trel; the defaults, if null.
    /// </param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The measurement does not allow what the settings ask for.</exception>
    public static UncertaintyResult Estimate(
        MeasurementLayout layout, ReadOnlyMemory<float> images, UncertaintySettings? settings = null,
        AnalysisSettings? analysisSettings = null, RunContext? context = null)
    {
        ArgumentNullException.ThrowIfNull(layout);
        ArgumentOutOfRangeException.ThrowIfZero(images.Length, nameof(images));
        ArgumentOutOfRangeException.ThrowIfNotEqual(images.Length, layout.Grid.Count * layout.ImageCount, nameof(images));
        (settings ??= new UncertaintySettings()).Validate();
        context ??= RunContext.Default;
        var section = new Section("the measurement", layout.Grid) { Images = new ImagesInMemory(layout, images) };
        var uncertainty =
            new SectionUncertainty(new SectionAnalysis(section, analysisSettings ?? new AnalysisSettings(), context), settings);
        uncertainty.Gam = settings.Method == UncertaintyMethod.Gam ? uncertainty.Train(context) : null;

        Dictionary<string, float[]> maps = uncertainty.Analysis.Maps.Concat(uncertainty.Maps.Select(map => map.Name))
            .ToDictionary(name => name, _ => new float[layout.Grid.Count]);
        uncertainty.Run(layout.Grid.AllRows, context, band =>
        {
            foreach ((string name, float[] map) in maps)
                band.Values(name).CopyTo(map.AsSpan((int)band.FirstPixel));
        });
        return new UncertaintyResult(layout.Grid, maps, uncertainty.Method, (uncertainty.Gam?.Intervals ?? []).ToDictionary(
            interval => interval.Quantity.Width,
            interval => new GamError(interval.Check!.MedianError, interval.Check.Percentile90Error)));
    }
}
