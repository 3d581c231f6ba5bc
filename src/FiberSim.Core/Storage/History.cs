using System.Text.Json;
using System.Text.Json.Nodes;

namespace FiberSim.Core.Storage;

/// <summary>The stages that led to a file, each with all its settings, as a JSON array.</summary>
internal sealed record History(string Json)
{
    public static History Empty { get; } = new("[]");

    /// <summary>The warnings of all those stages. A writer reads them when it commits, so they may grow until then.</summary>
    public IEnumerable<StageWarning> Warnings { get; init; } = [];

    /// <summary>What was doubtful in reading another program's file. The stage that goes on from here warns of it.</summary>
    public IReadOnlyList<StageWarning> Untold { get; init; } = [];

    public static string Version { get; } = typeof(History).Assembly.GetName().Version!.ToString(3);

    /// <summary>For a stage with several inputs: the first one's stages, and the warnings of all.</summary>
    public static History OfAll(IReadOnlyList<History> inputs) =>
        inputs is not [var first, ..] ? Empty : first with
        {
            Warnings = [.. inputs.SelectMany(input => input.Warnings)],
            Untold = [.. inputs.SelectMany(input => input.Untold)],
        };

    /// <summary>Other programs may write anything under this name; what is no array counts as no history.</summary>
    public JsonArray Stages()
    {
        try
        {
            return JsonNode.Parse(Json) as JsonArray ?? [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    public History Then(string stage, IEnumerable<string> inputs, JsonObject settings)
    {
        JsonArray stages = Json == Empty.Json ? [] : Stages();
        stages.Add((JsonNode)new JsonObject
        {
            ["stage"] = stage,
            ["version"] = Version,
            ["inputs"] = new JsonArray([.. inputs.Select(input => (JsonNode)input)]),
            ["settings"] = settings,
        });
        return this with { Json = stages.ToJsonString() };
    }
}
