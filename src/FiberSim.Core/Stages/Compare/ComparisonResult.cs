namespace FiberSim.Core.Stages;

/// <summary>What a <see cref="Comparison"/> found.</summary>
public sealed class ComparisonResult
{
    internal ComparisonResult(IReadOnlyList<Finding> findings, IReadOnlyList<StageWarning> warnings) =>
        (Findings, Warnings) = (findings, warnings);

    /// <summary>Whether all that was compared agrees.</summary>
    public bool Agrees => Findings.All(finding => finding.Agrees);

    /// <summary>One for each dataset, and for each attribute or file that differs.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Reasons to doubt the verdict.</summary>
    public IReadOnlyList<StageWarning> Warnings { get; }
}
