using System.Text.Json;
using System.Text.Json.Nodes;

namespace FiberSim.Core.Storage;

/// <summary>Warnings as a file keeps them: a JSON array of objects with a stage, a code and a message.</summary>
internal static class StoredWarnings
{
    public const string Attribute = "warnings";

    public static string ToJson(IEnumerable<StageWarning> warnings) => warnings.Any() ? Objects(warnings).ToJsonString() : "[]";

    /// <summary>Other programs may write anything under this name; what has no code and message is passed over.</summary>
    public static StageWarning[] Parse(string? json)
    {
        if (json is null or "[]")
            return [];
        try
        {
            return [.. (JsonNode.Parse(json) as JsonArray ?? []).OfType<JsonObject>().Select(WarningOf).OfType<StageWarning>()];
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            // The last two stand for a doubled key and for half a surrogate pair.
            return [];
        }
    }

    private static JsonArray Objects(IEnumerable<StageWarning> warnings) =>
    [
        .. warnings.Distinct().Select(warning => warning.ToJson()),
    ];

    private static StageWarning? WarningOf(JsonObject entry)
    {
        string? Text(string key) => entry[key]?.GetValueKind() == JsonValueKind.String ? (string?)entry[key] : null;

        return Text("code") is { } code && Text("message") is { } message
            ? new StageWarning(code, message) { Stage = Text("stage") ?? "" }
            : null;
    }
}
