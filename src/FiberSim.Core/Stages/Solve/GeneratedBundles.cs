using System.Text.Json.Nodes;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>What a model's history tells of the bundles that it was generated from.</summary>
internal static class GeneratedBundles
{
    public static bool HaveBeads(History history) => Of(history).Any(bundle => NumberIn(bundle["beading"]) > 0);

    /// <summary>The sum of their volume fractions; null unless they all fill the same box.</summary>
    public static double? Fraction(History history) => Of(history) is [var first, ..] bundles
        && bundles.All(bundle => bundle["box"] is not null && JsonNode.DeepEquals(bundle["box"], first["box"])
            && NumberIn(bundle["volume-fraction"]) is not null)
            ? bundles.Sum(bundle => NumberIn(bundle["volume-fraction"]))
            : null;

    private static JsonObject[] Of(History history) => [.. history.Stages().OfType<JsonObject>()
        .SelectMany(stage => ((stage["settings"] as JsonObject)?["bundle"] as JsonArray)?.OfType<JsonObject>() ?? [])];

    private static double? NumberIn(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out double number) ? number : null;
}
