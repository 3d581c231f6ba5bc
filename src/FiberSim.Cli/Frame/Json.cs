using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using FiberSim.Core.Stages;

namespace FiberSim.Cli.Frame;

/// <summary>JSON for scripts and people to read.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>JSON has no NaN and no infinity, so these become null.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? (JsonNode)value : null;

    /// <summary>Results by their names in snake case.</summary>
    public static JsonObject Of(IEnumerable<ResultValue> results) =>
        new(results.DistinctBy(result => result.Key).SelectMany(EntriesOf));

    private static IEnumerable<KeyValuePair<string, JsonNode?>> EntriesOf(ResultValue result)
    {
        yield return new(result.Key, result.ToJson());
        if (result.Origin is { } origin)
            yield return new($"{result.Key}_origin", origin.ToString().ToLowerInvariant());
    }

    /// <summary>The object that a stage or a study prints.</summary>
    public static JsonObject Of(IEnumerable<string> outputs, JsonObject results, JsonArray warnings) => new()
    {
        ["outputs"] = new JsonArray([.. outputs.Select(path => (JsonNode)path)]),
        ["results"] = results,
        ["warnings"] = warnings,
    };

    /// <summary>The object of a command that failed.</summary>
    public static string OfFailure(string message, string? setting, JsonArray warnings)
    {
        JsonObject failure = Of([], [], warnings);
        failure["error"] = new JsonObject { ["message"] = message, ["setting"] = setting };
        return Indented(failure);
    }

    public static string Indented(JsonNode node) => node.ToJsonString(Readable);
}
