using System.Text.Json.Nodes;
using FiberSim.Core.Stages;
using FiberSim.Studies.Settings;

namespace FiberSim.Studies.Reading;

/// <summary>A command whose options a study may give, in a table of its name.</summary>
public interface ICommandTable
{
    string Name { get; }

    /// <summary>Its own settings, without those that all commands have.</summary>
    IReadOnlyList<Setting> Settings { get; }
}

/// <summary>All that a study, a sweep and a submission know of a stage.</summary>
public interface IStudyStage : ICommandTable
{
    /// <summary>Null for a stage that no study runs.</summary>
    StudyPlace? Place { get; }

    /// <summary>The same stage for a study's second instrument, with a table and a file of its own.</summary>
    IStudyStage? Twin { get; }

    StageAbilities Abilities { get; }

    /// <summary>How many files it reads.</summary>
    (int Least, int Most) InputCount { get; }

    /// <summary>The stage with these settings.</summary>
    Stage StageOf(SettingValues values, Study? study);

    /// <summary>The values of its table, with what it takes from a study's other tables.</summary>
    SettingValues Complete(SettingValues values, Study study);

    /// <summary>The keys of one of its <see cref="StudyPlace.Tables"/>; none for any other name.</summary>
    IReadOnlyList<Setting> KeysOf(string table);

    /// <summary>A setting that gets the study's latest file of a kind, if there is one and the table gives none.</summary>
    (Setting Setting, string Kind)? SideInputIn(Study study);

    /// <summary>The files that its <see cref="StudyPlace.Tables"/> name for reading.</summary>
    IEnumerable<string> FilesNamedBy(Study study);

    /// <summary>The settings as the user would write them, for the history.</summary>
    JsonObject Describe(SettingValues values, Study? study);
}

/// <summary>When a study runs a stage that it has no table for.</summary>
public enum StudyTrigger
{
    /// <summary>Never, unless it has the stage's <see cref="StudyPlace.Tables"/>.</summary>
    WhenNamed,

    /// <summary>When its input is there, and a later stage would read its output as its first choice.</summary>
    WhenNeeded,

    /// <summary>When its first choice of input is there.</summary>
    WithFirstChoice,

    /// <summary>When any of its inputs is there; it reads all of them.</summary>
    WithAll,
}

/// <summary>Where a stage stands in a study.</summary>
/// <param name="File">The name of its output.</param>
/// <param name="Kind">That file's kind, by which later stages ask for it; null for a picture, a page or a table.</param>
public sealed record StudyPlace(string File, string? Kind)
{
    /// <summary>The kinds that it reads, the first choice first. A study's own <c>input</c> stands for fibers.</summary>
    public IReadOnlyList<string> Reads { get; init; } = [];

    /// <summary>With one of these keys in its table, it reads its last choice.</summary>
    public IReadOnlyList<string> KeysForLastChoice { get; init; } = [];

    /// <summary>The arrays of tables that it reads in place of a file, such as [[bundle]].</summary>
    public IReadOnlyList<string> Tables { get; init; } = [];

    /// <summary>The stage whose work it includes. A study that names both runs this one, with the keys of both.</summary>
    public string? Extends { get; init; }

    /// <summary>Whether its seed draws a camera's noise, of which each combination of a repeated sweep gets its own.</summary>
    public bool HasNoise { get; init; }

    public StudyTrigger Runs { get; init; }

    public bool IsPicture => Kind is null;
}
