using System.Text.Json;
using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Stages;

namespace FiberSim.Studies.Steps;

/// <summary>
/// The note in .fibersim/ that says how an output was made. Losing it costs only the time to make the output again.
/// </summary>
internal sealed record Stamp(
    string Key, bool IsDone, double Seconds, IReadOnlyList<ResultValue> Results, IReadOnlyList<StageWarning> Warnings)
{
    /// <summary>The stamp of a file that this step made and that nobody has changed since, else null.</summary>
    public static Stamp? Read(Step step, string output)
    {
        if (!File.Exists(output) || !File.Exists(PathOf(output)))
            return null;
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(PathOf(output)));
            JsonElement json = document.RootElement;
            if (!json.GetProperty("key").ValueEquals(step.Key)
                || !json.GetProperty("output").ValueEquals(WholeFiles.DigestOf(output)))
            {
                return null;
            }

            return new Stamp(step.Key, json.GetProperty("done").GetBoolean(), json.GetProperty("seconds").GetDouble(),
                [.. json.GetProperty("results").EnumerateArray().Select(ReadResult)],
                [.. json.GetProperty("warnings").EnumerateArray().Select(ReadWarning)]);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or IOException)
        {
            return null;
        }
    }

    /// <summary>Removes a file with its stamp, and their folders if nothing else is in them.</summary>
    public static void RemoveWith(string output)
    {
        foreach (string path in (string[])[PathOf(output), output])
        {
            try
            {
                File.Delete(path);
                Directory.Delete(Path.GetDirectoryName(path)!);
            }
            catch (IOException)
            {
                // Other parts still lie in the folder, or another job has tidied it.
            }
        }
    }

    public void Write(string output) => WholeFiles.WriteText(PathOf(output), new JsonObject
    {
        ["key"] = Key,
        ["output"] = WholeFiles.DigestOf(output),
        ["done"] = IsDone,
        ["seconds"] = Seconds,
        ["results"] = new JsonArray([.. Results.Select(result => new JsonObject
        {
            ["name"] = result.Name,
            ["text"] = result.Text,
            ["value"] = result.ToJson(),
            ["unit"] = result.Unit,
        })]),
        ["warnings"] = new JsonArray([.. Warnings.Select(warning => warning.ToJson())]),
    }.ToJsonString());

    private static ResultValue ReadResult(JsonElement json)
    {
        static double NumberIn(JsonElement value) => value.ValueKind == JsonValueKind.Null ? double.NaN : value.GetDouble();

        JsonElement value = json.GetProperty("value");
        return new ResultValue($"{json.GetProperty("name")}", $"{json.GetProperty("text")}")
        {
            Number = value.ValueKind is JsonValueKind.Number or JsonValueKind.Null ? NumberIn(value) : null,
            Numbers = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(NumberIn)] : null,
            Unit = $"{json.GetProperty("unit")}",
        };
    }

    private static StageWarning ReadWarning(JsonElement json) =>
        new($"{json.GetProperty("code")}", $"{json.GetProperty("message")}") { Stage = $"{json.GetProperty("stage")}" };

    private static string PathOf(string output) =>
        Path.Join(Path.GetDirectoryName(output), ".fibersim", $"{Path.GetFileName(output)}.json");
}
