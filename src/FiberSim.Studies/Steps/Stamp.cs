using System.Text.Json;
using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Stages;

namespace FiberSim.Studies.Steps;

/// <summary>
/// The note in .fibersim/ that says how an output was made. Losing it costs only the time to make the output again.
/// </summary>
/// <param name="Cause">A digest of the program, the settings and the bytes that were read.</param>
/// <param name="Output">A digest of the output.</param>
/// <param name="IsDone">False if the stage, or one that a report tells of, did not converge.</param>
/// <param name="Seconds">How long it took.</param>
/// <param name="Results">The stage's figures.</param>
/// <param name="Warnings">Its own warnings.</param>
internal sealed record Stamp(
    string Cause, string Output, bool IsDone, double Seconds, IReadOnlyList<ResultValue> Results,
    IReadOnlyList<StageWarning> Warnings)
{
    public const string FolderName = ".fibersim";

    /// <summary>The output's path within the folder of the study that made it.</summary>
    public string Name { get; private init; } = "";

    /// <summary>The stamp of a file that is as this step would make it now, else null.</summary>
    public static Stamp? Read(Step step, string output) =>
        File.Exists(output) && Of(output) is { } stamp && stamp.Cause == step.Graph.CauseOf(step)
        && stamp.Output == step.Graph.Digests.OfFile(output)
            ? stamp
            : null;

    /// <summary>What is noted of a file, whether that still holds or not.</summary>
    public static Stamp? Of(string output)
    {
        try
        {
            if (!Exists(output))
                return null;
            using var document = JsonDocument.Parse(File.ReadAllText(PathOf(output)));
            JsonElement json = document.RootElement;
            string Text(string key) => json.TryGetProperty(key, out JsonElement value) ? $"{value}" : "";

            return new Stamp(Text("cause"), Text("output"), json.GetProperty("done").GetBoolean(),
                json.GetProperty("seconds").GetDouble(), [.. ListOf(json, "results").Select(ReadResult)],
                [.. ListOf(json, "warnings").Select(ReadWarning)])
            { Name = Text("name") };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException or IOException)
        {
            return null;
        }
    }

    public static bool Exists(string output) => File.Exists(PathOf(output));

    /// <summary>The files of a folder that have a stamp.</summary>
    public static IEnumerable<string> OutputsIn(string folder) => Directory.Exists(Path.Join(folder, FolderName))
        ? Directory.GetFiles(Path.Join(folder, FolderName), "*.json")
            .Select(stamp => Path.Join(folder, Path.GetFileNameWithoutExtension(stamp)))
        : [];

    /// <summary>Removes a file with its stamp, and their folders if nothing else is in them.</summary>
    public static void RemoveWith(string output)
    {
        try
        {
            File.Delete(output);
            File.Delete(PathOf(output));
            Directory.Delete(Path.GetDirectoryName(PathOf(output))!);
            Directory.Delete(Path.GetDirectoryName(output)!);
        }
        catch (IOException)
        {
            // Other files still lie in the folder, or another job has tidied it.
        }
    }

    public void Write(Step step, string output) => WholeFiles.WriteText(PathOf(output), new JsonObject
    {
        ["name"] = step.Graph.NameOf(output),
        ["cause"] = Cause,
        ["output"] = Output,
        ["done"] = IsDone,
        ["seconds"] = Seconds,
        ["results"] = new JsonArray([.. Results.Select(result => result.ToStored())]),
        ["warnings"] = new JsonArray([.. Warnings.Select(warning => warning.ToJson())]),
    }.ToJsonString());

    private static JsonElement[] ListOf(JsonElement json, string key) =>
        json.TryGetProperty(key, out JsonElement list) ? [.. list.EnumerateArray()] : [];

    private static ResultValue ReadResult(JsonElement json) => ResultValue.FromStored(JsonObject.Create(json) ?? []);

    private static StageWarning ReadWarning(JsonElement json) =>
        new($"{json.GetProperty("code")}", $"{json.GetProperty("message")}") { Stage = $"{json.GetProperty("stage")}" };

    private static string PathOf(string output) =>
        Path.Join(Path.GetDirectoryName(output), FolderName, $"{Path.GetFileName(output)}.json");
}
