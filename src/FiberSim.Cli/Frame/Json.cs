using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FiberSim.Cli.Frame;

/// <summary>JSON for scripts and people to read.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Readable = new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>JSON has no NaN and no infinity, so these become null.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? (JsonNode)value : null;

    /// <summary>"volume fraction" becomes the key "volume_fraction".</summary>
    public static string Key(string name) => name.Replace(' ', '_');

    public static string Indented(JsonNode node) => node.ToJsonString(Readable);
}
