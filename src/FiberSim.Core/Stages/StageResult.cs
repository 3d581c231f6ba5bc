namespace FiberSim.Core.Stages;

/// <summary>What came of a stage.</summary>
public sealed class StageResult
{
    /// <summary>The files that it wrote.</summary>
    public IReadOnlyList<string> Outputs { get; init; } = [];

    /// <summary>The values that sum up the output, in the order in which the command prints them.</summary>
    public IReadOnlyList<ResultValue> Results { get; init; } = [];

    /// <summary>Its own warnings. The output also holds those of the stages before.</summary>
    public IReadOnlyList<StageWarning> Warnings { get; init; } = [];

    /// <summary>False if the output holds only the state at which the stage gave up.</summary>
    public bool IsConverged { get; init; } = true;
}
