using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>Recovers fiber orientations from a 3D-PLI measurement.</summary>
public static class Analyzer
{
    /// <summary>Analyses images that are in memory.</summary>
    /// <param name="layout">Their pixels, views and rotations.</param>
    /// <param name="images">Intensities [view, rotation, row, column].</param>
    /// <param name="settings">The defaults, if null.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The measurement does not allow what the settings ask for.</exception>
    public static AnalysisResult Analyze(
        MeasurementLayout layout, ReadOnlyMemory<float> images, AnalysisSettings? settings = null, RunContext? context = null)
    {
        var section = Section.InMemory(layout, images);
        (settings ??= new AnalysisSettings()).AddTo(new SettingList());
        return Analyze(section, settings, context ?? RunContext.Default);
    }

    /// <summary>Analyses one pixel, so that the runtime compiles the kernels.</summary>
    internal static void WarmUp()
    {
        var layout = new MeasurementLayout(new PixelGrid(1, 1, 1), [new View(0, 0), new View(5, 0)], [0, 60, 120]);
        Analyze(layout, new float[] { 2, 3, 4, 2, 3, 4 });
    }

    internal static AnalysisResult Analyze(Section section, AnalysisSettings settings, RunContext context)
    {
        var analysis = new SectionAnalysis(section, settings, context);
        Dictionary<string, float[]> maps = analysis.Maps.ToDictionary(name => name, _ => new float[section.Grid.Count]);
        analysis.Run(section.Grid.AllRows, context, band => band.CopyTo(maps));
        return new AnalysisResult(section.Grid, maps, analysis.Settings) { Warnings = analysis.Warnings };
    }
}
