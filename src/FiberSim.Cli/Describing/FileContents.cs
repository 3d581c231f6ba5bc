using System.Text;
using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;

namespace FiberSim.Cli.Describing;

/// <summary>All that <c>info</c> found out, as text or as JSON.</summary>
internal sealed record FileContents(
    Dictionary<string, object> Attributes, Figure[] Figures, DatasetSummary[] Datasets, string[] Pictures, JsonArray History)
{
    private const int MostListed = 50;

    private IEnumerable<KeyValuePair<string, object>> PlainAttributes =>
        Attributes.Where(attribute => attribute.Key != "history");

    public JsonObject ToJson()
    {
        var json = new JsonObject();
        foreach ((string name, object value) in PlainAttributes)
            json[name] = NodeOf(value);
        foreach (Figure figure in Figures)
        {
            json[Json.Key(figure.Name)] = figure.Number is { } number
                ? Json.Number(number)
                : NodeOf(figure.Numbers ?? (object)figure.Text);
        }

        json["datasets"] = new JsonObject(
            Datasets.Select(summary => KeyValuePair.Create<string, JsonNode?>(summary.Dataset.Name, summary.ToJson())));
        json["pictures"] = NodeOf(Pictures);
        json["history"] = History.DeepClone();
        return json;
    }

    public string ToText()
    {
        var text = new StringBuilder();

        void Append(string heading, IEnumerable<string> lines)
        {
            string indent = heading.Length > 0 ? "  " : "";
            string[] all = [.. lines.Select(line => $"{indent}{Terminal.Printable(line)}\n")];
            if (all.Length > 0)
                text.Append(heading).AppendJoin("", all);
        }

        Append("", PlainAttributes.Select(attribute => $"{attribute.Key}: {Json.Plain(NodeOf(attribute.Value))}"));
        Append("", Figures.Select(figure => figure.ToString()));
        Append("datasets:\n", Datasets.Take(MostListed).Select(summary => $"{summary.Dataset.Name}: {summary}"));
        Append("", Datasets.Length > MostListed ? [$"  and {Datasets.Length - MostListed} more, which --json lists"] : []);
        Append("", Pictures.Length > 0 ? [$"pictures: {string.Join(", ", Pictures)}"] : []);
        Append("history:\n", History.OfType<JsonObject>().Select(LineOf));
        return text.ToString();
    }

    private static string LineOf(JsonObject stage) => $"{Json.Plain(stage["stage"])} {Json.Plain(stage["inputs"])}: " +
        string.Join(", ", Json.GivenSettings(stage["settings"]).Select(setting => $"{setting.Name}={setting.Value}"));

    private static JsonNode? NodeOf(object value) => value switch
    {
        long number => number,
        double number => Json.Number(number),
        Array items => new JsonArray([.. items.Cast<object>().Select(NodeOf)]),
        _ => value.ToString(),
    };
}
