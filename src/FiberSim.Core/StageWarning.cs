using System.Text.Json.Nodes;

namespace FiberSim.Core;

/// <summary>A reason to doubt a result. It is stored in the output, and in all files that are made from it.</summary>
/// <param name="Code">Stays the same in all releases, such as "voxels-too-coarse".</param>
/// <param name="Message">One line with the cause and the remedy. It names a setting in backticks, as in `voxel`.</param>
public sealed record StageWarning(string Code, string Message)
{
    /// <summary>The stage that gave it, such as "simulate".</summary>
    public string Stage { get; init; } = "";

    /// <summary>Its "stage", "code" and "message", as a file stores them.</summary>
    public JsonObject ToJson() => new() { ["stage"] = Stage, ["code"] = Code, ["message"] = Message };
}
