using FiberSim.Core.Stages;

namespace FiberSim.Studies.Steps;

/// <summary>The making of one file of a study.</summary>
/// <param name="Stage">The command that makes it, or "report".</param>
/// <param name="Key">Tells it from the study's other steps: a digest of its settings and of the keys of the steps before.</param>
/// <param name="Needs">The steps that must be done first.</param>
/// <param name="Make">Writes the file of this name.</param>
internal sealed record Step(string Stage, string Key, IReadOnlyList<Step> Needs, Func<IStudyHost, string, StageResult> Make)
{
    /// <summary>The file's path in each combination of a sweep that shares the step.</summary>
    public List<string> Outputs { get; } = [];

    /// <summary>A digest of its own settings. With the bytes that it reads, it decides whether the file is current.</summary>
    public string Recipe { get; init; } = Key;

    /// <summary>The steps whose files it reads. A merge has those of the unsplit stage, since the parts do not stay.</summary>
    public IReadOnlyList<Step> Reads { get; init; } = Needs;

    /// <summary>The files and folders that it reads, and that no step makes.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>The graph that it was added to.</summary>
    public StepGraph Graph { get; set; } = null!;

    public StepRole Role { get; init; }

    public StageAbilities Abilities { get; init; }

    /// <summary>Whether a warning is an error, also where the file is not made again.</summary>
    public bool IsStrict { get; init; }

    /// <summary>Whether all ranks of an MPI job make it together.</summary>
    public bool UsesMpi { get; init; }

    /// <summary>The tasks that share each pass over its tiles before it runs, and what one of them does.</summary>
    public (int Parts, Action<IStudyHost, PassTask> Take)? Passes { get; init; }

    /// <summary>Whether its file serves only a merge, which removes it.</summary>
    public bool IsPiece => Role is StepRole.Part or StepRole.Prepare;

    public string Output => Outputs[0];

    public bool Equals(Step? other) => Key == other?.Key;

    public override int GetHashCode() => Key.GetHashCode(StringComparison.Ordinal);
}

internal enum StepRole
{
    /// <summary>A stage as a whole.</summary>
    Stage,

    /// <summary>What all parts of a stage need to know about the whole section.</summary>
    Prepare,

    /// <summary>One part of a stage.</summary>
    Part,

    /// <summary>The parts joined; it has the key that the unsplit stage has.</summary>
    Merge,

    /// <summary>A picture or a page.</summary>
    Picture,

    /// <summary>A report, which is also written when a stage did not converge.</summary>
    Report,
}
