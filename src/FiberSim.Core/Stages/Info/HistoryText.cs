using System.Text.Json.Nodes;

namespace FiberSim.Core.Stages;

/// <summary>A history's entries for people to read.</summary>
internal static class HistoryText
{
    /// <summary>A value without JSON's quotes and brackets.</summary>
    public static string Plain(JsonNode? node) =>
        node is JsonArray items ? string.Join(' ', items.Select(Plain)) : node?.ToString() ?? "";

    /// <summary>Those settings of an entry that have a value, with lists of tables only counted.</summary>
    public static IEnumerable<(string Name, string Value)> GivenSettings(JsonNode? entry) =>
        (entry?["settings"] as JsonObject ?? [])
        .Select(setting => (setting.Key,
            Value: setting.Value is JsonArray and [JsonObject, ..] tables ? $"{tables.Count} tables" : Plain(setting.Value)))
        .Where(setting => setting.Value is not ("" or "false"));

    public static string LineOf(JsonObject entry) => $"{Plain(entry["stage"])} {Plain(entry["inputs"])}: " +
        string.Join(", ", GivenSettings(entry).Select(setting => $"{setting.Name}={setting.Value}"));
}
