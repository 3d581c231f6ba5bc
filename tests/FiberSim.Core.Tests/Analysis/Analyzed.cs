using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Analysis;

/// <summary>Runs an analysis on either kind of lanes.</summary>
internal static class Analyzed
{
    public static Section AsSection(this SyntheticSection synthetic) =>
        Section.InMemory(synthetic.Layout, synthetic.Images);

    public static Band Whole(Section section, bool isWide, AnalysisSettings? settings = null, AnalysisSummary? summary = null)
    {
        var analysis = new SectionAnalysis(section, settings ?? new AnalysisSettings(), RunContext.Default);
        Band band = analysis.CreateBand(section.Grid.Rows);
        if (isWide)
            analysis.Analyze<WideLanes>(section.Grid.AllRows, band, summary);
        else
            analysis.Analyze<PortableLanes>(section.Grid.AllRows, band, summary);
        return band;
    }

    public static PixelFiber FiberAt(this Band band, int pixel) =>
        new(band[MapName.Direction][pixel], band[MapName.Inclination][pixel], band[MapName.Trel][pixel]);

    public static MapReader Map(PixelGrid grid, Func<int, double> valueAt) => (rows, values) =>
    {
        for (int at = 0; at < values.Length; at++)
            values[at] = (float)valueAt(rows.First * grid.Columns + at);
    };
}
