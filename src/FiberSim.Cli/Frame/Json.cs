using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FiberSim.Cli.Frame;

/// <summary>JSON for scripts and people to read.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>JSON has no NaN and no infinity, so these become null.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? (JsonNode)value : null;

    /// <summary>"volume fraction" becomes the key "volume_fraction".</summary>
    public static string Key(string name) => name.Replace(' ', '_');

    /// <summary>A value without JSON's quotes and brackets.</summary>
    public static string Plain(JsonNode? node) =>
        node is JsonArray items ? string.Join(' ', items.Select(Plain)) : node?.ToString() ?? "";

    /// <summary>Those settings of a history's entry that have a value, with lists of tables only counted.</summary>
    public static IEnumerable<(string Name, string Value)> GivenSettings(JsonNode? settings) => (settings as JsonObject ?? [])
        .Select(setting => (setting.Key,
            Value: setting.Value is JsonArray and [JsonObject, ..] tables ? $"{tables.Count} tables" : Plain(setting.Value)))
        .Where(setting => setting.Value is not ("" or "false"));

    public static string Indented(JsonNode node) => node.ToJsonString(Readable);
}
