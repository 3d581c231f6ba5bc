using FiberSim.Core.Analysis;

namespace FiberSim.Core.Tests.Uncertainty;

internal static class Sections
{
    public static SectionAnalysis Analysis(this SyntheticSection section) => new(
        Section.InMemory(section.Layout, section.Images),
        new AnalysisSettings(),
        RunContext.Default);
}
