using FiberSim.Studies.Settings;

namespace FiberSim.Studies.Steps;

/// <summary>The operands of a stage, and where their contents come from.</summary>
/// <param name="Paths">The operands.</param>
/// <param name="Steps">The steps that make some of them.</param>
/// <param name="Inputs">The user's files that are read.</param>
/// <param name="Design">The tables that are read in place of a file.</param>
internal sealed record Source(
    IReadOnlyList<string> Paths, IReadOnlyList<Step> Steps, IReadOnlyList<string> Inputs, string Design = "")
{
    /// <summary>A file of one of the steps that a setting names, and no operand.</summary>
    public (Setting Setting, string Path)? Side { get; init; }

    public string Key => StepKey.Of([Design, .. Steps.Select(step => step.Key), .. Inputs]);

    public static Source Of(Step step) => new([step.Output], [step], []);

    public static Source Joined(IReadOnlyList<Source> sources) => new(
        [.. sources.SelectMany(source => source.Paths)],
        [.. sources.SelectMany(source => source.Steps)],
        [.. sources.SelectMany(source => source.Inputs)]);
}
