using FiberSim.Studies.Settings;

namespace FiberSim.Studies.Steps;

/// <summary>The operands of a stage, a digest of their contents, and the steps that make them.</summary>
internal sealed record Source(IReadOnlyList<string> Paths, string Key, IReadOnlyList<Step> Steps)
{
    public static Source Of(Step step) => new([step.Output], step.Key, [step]);

    public static Source Joined(IReadOnlyList<Source> sources) => new(
        [.. sources.SelectMany(source => source.Paths)],
        StepKey.Of(sources.Select(source => source.Key)),
        [.. sources.SelectMany(source => source.Steps)]);
}
