using System.Text.Json.Nodes;
using FiberSim.Core.Files;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>Hears from a stage while it runs, possibly on several threads.</summary>
public interface IStageListener
{
    /// <summary>A result, as soon as it is known.</summary>
    void OnResult(ResultValue result);

    /// <summary>A reason to doubt the output.</summary>
    void OnWarning(StageWarning warning);

    /// <summary>What the stage took for granted, or is doing. It names a setting in backticks.</summary>
    void OnNote(string note);
}

/// <summary>The files of one run of a <see cref="Stage"/>, and how the work is done. None of this changes a value.</summary>
/// <param name="inputs">The files or folders to read.</param>
/// <param name="output">The file to write; null for a dry run.</param>
public sealed class StageJob(IReadOnlyList<string> inputs, string? output)
{
    /// <summary>The files or folders to read.</summary>
    public IReadOnlyList<string> Inputs { get; } = [.. inputs.Select(RealPath.Unambiguous)];

    /// <summary>The file to write; null for a dry run.</summary>
    public string? Output { get; } = output is null ? null : RealPath.Unambiguous(output);

    /// <summary>Whether a warning becomes an <see cref="InputException"/>, so that no output appears.</summary>
    public bool IsStrict { get; init; }

    /// <summary>The share of the rows to compute, counted from 0. <see cref="MergeStage"/> joins the parts.</summary>
    public (int Index, int Count)? Part { get; init; }

    /// <summary>
    /// The one pass over the tiles to take, of which 0 makes them. Only work files are written, from which a job that
    /// <see cref="Resumes"/> makes the output.
    /// </summary>
    public int? Pass { get; init; }

    /// <summary>Whether to write only what all parts must know about the whole section.</summary>
    public bool Prepares { get; init; }

    /// <summary>The output of a job that <see cref="Prepares"/>, in place of working that out again.</summary>
    public string? Prepared { get; init; }

    /// <summary>Whether to go on from the output's checkpoint, if there is one of the same input and settings.</summary>
    public bool Resumes { get; init; }

    /// <summary>The time between checkpoints, in s. Cancelling writes one too.</summary>
    public double CheckpointInterval { get; init; } = 300;

    /// <summary>The processes that share the work. All run the same job, and the first writes the output.</summary>
    public IRanks? Ranks { get; init; }

    /// <summary>The settings in the caller's own words. The history holds them, completed by what the stage used.</summary>
    public JsonObject? Described { get; init; }

    /// <summary>
    /// Whether the history and the warnings name the inputs and the output without their folders, so that the output has the
    /// same bytes wherever it is made.
    /// </summary>
    public bool RecordsNamesOnly { get; init; }

    /// <summary>Hears results, warnings and notes as they come.</summary>
    public IStageListener? Listener { get; init; }

    /// <summary>Where the checkpoint of an output lies until that is whole.</summary>
    public static string CheckpointOf(string output) => $"{output}.checkpoint";

    /// <summary>The folder of work files in which a solve in tiles keeps its state until the output is whole.</summary>
    public static string TilesOf(string output) => $"{output}.tiles";

    internal void Check(Stage stage)
    {
        void RequireAbility(bool isAsked, StageAbilities ability, string setting) => SettingList.Require(
            !isAsked || stage.Abilities.HasFlag(ability), setting, $"{stage.Name} cannot do this; leave it out");

        RequireAbility(Pass is not null, StageAbilities.Passes, "tile-pass");
        Interval.Whole(0).Require("tile-pass", Pass);
        SettingList.Require(Part is null || Pass > 0 || !stage.Abilities.HasFlag(StageAbilities.Passes),
            "part", "only a pass over the tiles has parts; add `tile-pass`, from 1 on");
        RequireAbility(Part is not null && Pass is null, StageAbilities.Parts, "part");
        RequireAbility(Prepares || Prepared is not null, StageAbilities.Preparation, "prepare");
        RequireAbility(Resumes, StageAbilities.Checkpoints, "resume");
        RequireAbility(Ranks is not null, StageAbilities.Ranks, "mpi");
        RequireAbility(Output is null, StageAbilities.DryRun, "dry-run");
        SettingList.Require(Part is not var (index, count) || (index >= 0 && index < count),
            "part", $"'{Part?.Index}/{Part?.Count}' does not fit; give I/N with I from 0 to N − 1");
        SettingList.Require(!Prepares || (Part is null && Prepared is null),
            "prepare", "it comes once, before the parts; give it without `part` and `prepared`");
        Interval.NotNegative.Require("checkpoint-interval", CheckpointInterval);
    }
}
