using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Studies.Steps;

/// <summary>What came of one file of a study.</summary>
/// <param name="Name">Its path within the output folder.</param>
/// <param name="Stage">What made it.</param>
/// <param name="Seconds">How long that took; null if the file was current.</param>
/// <param name="Result">As when it was made, with the file's path in each combination that shares it.</param>
public sealed record StepOutcome(string Name, string Stage, double? Seconds, StageResult Result);

/// <summary>The program that a study runs in.</summary>
public interface IStudyHost
{
    RunContext Context { get; }

    /// <summary>False for all but one of the processes of an MPI job.</summary>
    bool WritesFiles { get; }

    /// <summary>Runs a stage as its command would, but prints no result.</summary>
    StageResult Run(IStudyStage stage, SettingValues values, Study study, IReadOnlyList<string> inputs, string output);

    /// <summary>Joins parts, and gives the results and warnings of the unsplit stage that has these values.</summary>
    StageResult Merge(SettingValues values, IReadOnlyList<string> parts, string output);

    /// <summary>The same program with a share of its threads, whose steps are told to another.</summary>
    IStudyHost Share(RunContext context, Action<StepOutcome> onStep);

    void OnStep(StepOutcome outcome);

    /// <summary>A warning about the folder, which is stored in no file.</summary>
    void OnWarning(StageWarning warning);

    void OnNote(string note);
}
