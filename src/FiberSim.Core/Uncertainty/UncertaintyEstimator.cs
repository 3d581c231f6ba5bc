using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Uncertainty;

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
        var section = Section.InMemory(layout, images);
        (settings ??= new UncertaintySettings()).AddTo(new SettingList());
        (analysisSettings ??= new AnalysisSettings()).AddTo(new SettingList());
        context ??= RunContext.Default;
        var uncertainty = new SectionUncertainty(new SectionAnalysis(section, analysisSettings, context), settings);
        uncertainty.Gam = settings.Method == UncertaintyMethod.Gam ? uncertainty.Train(context) : null;

        Dictionary<string, float[]> maps = uncertainty.Analysis.Maps.Concat(uncertainty.Maps.Select(map => map.Name))
            .ToDictionary(name => name, _ => new float[layout.Grid.Count]);
        uncertainty.Run(layout.Grid.AllRows, context, band => band.CopyTo(maps));
        return new UncertaintyResult(layout.Grid, maps, uncertainty.Method, uncertainty.Gam);
    }
}
