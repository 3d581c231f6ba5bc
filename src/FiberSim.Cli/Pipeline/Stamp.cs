using System.Text.Json;
using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Core.Files;

namespace FiberSim.Cli.Pipeline;

/// <summary>
/// The note in .fibersim/ that says how an output was made. Losing it costs only the time to make the output again.
/// </summary>
internal sealed record Stamp(string Key, bool IsDone, double Seconds, IReadOnlyList<Figure> Figures)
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
                || !json.GetProperty("output").ValueEquals(Digest.OfVersion(output)))
            {
                return null;
            }

            Figure[] figures = [.. json.GetProperty("figures").EnumerateArray().Select(ReadFigure)];
            return new Stamp(step.Key, json.GetProperty("done").GetBoolean(), json.GetProperty("seconds").GetDouble(), figures);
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

    public void Write(string output) => OutputFile.WriteText(PathOf(output), Json.Indented(new JsonObject
    {
        ["key"] = Key,
        ["output"] = Digest.OfVersion(output),
        ["done"] = IsDone,
        ["seconds"] = Seconds,
        ["figures"] = new JsonArray([.. Figures.Select(figure => new JsonObject
        {
            ["name"] = figure.Name,
            ["text"] = figure.Text,
            ["number"] = Json.Number(figure.Number ?? double.NaN),
            ["unit"] = figure.Unit,
        })]),
    }));

    private static Figure ReadFigure(JsonElement json)
    {
        double? number = json.GetProperty("number") is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : null;
        return new Figure(
            $"{json.GetProperty("name")}", $"{json.GetProperty("text")}", number)
        { Unit = $"{json.GetProperty("unit")}" };
    }

    private static string PathOf(string output) =>
        Path.Join(Path.GetDirectoryName(output), ".fibersim", $"{Path.GetFileName(output)}.json");
}
