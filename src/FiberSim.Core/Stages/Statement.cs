using System.Text.Json.Nodes;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>
/// A result or a warning as a part stores it for <c>merge</c>. One with tallies is formed anew from their totals. One without
/// speaks of the whole job.
/// </summary>
internal sealed record Statement
{
    /// <summary>Null for a warning.</summary>
    public ResultValue? Result { get; init; }

    /// <summary>Its message has {0}, {1}, … for the tallies.</summary>
    public StageWarning? Warning { get; init; }

    public IReadOnlyList<Tally> Tallies { get; init; } = [];

    /// <summary>A warning with tallies is given only if the first is above this.</summary>
    public double Threshold { get; init; }

    /// <summary>The same for the statements of all parts that are about the same thing.</summary>
    public object Subject => (object?)Result?.Name ?? Warning!;

    /// <summary>The result, unless it has no value.</summary>
    public ResultValue? GivenResult => Result is null || Tallies is not [var tally] ? Result
        : double.IsNaN(tally.Value) ? null
        : ResultValue.Of(Result.Name, tally.Value, Result.Unit);

    /// <summary>The warning, if there is cause for it.</summary>
    public StageWarning? GivenWarning => Warning is null || Tallies.Count == 0 ? Warning
        : !(Tallies[0].Value > Threshold) ? null
        : Warning with
        {
            Message = Tallies.Index().Aggregate(
                Warning.Message, (text, tally) => text.Replace($"{{{tally.Index}}}", ResultValue.Format(tally.Item.Value))),
        };

    /// <exception cref="InvalidOperationException">The JSON is not what <see cref="ToJson"/> gives.</exception>
    public static Statement Of(JsonNode? json)
    {
        static JsonNode In(JsonNode? node, string key) =>
            node?[key] ?? throw new InvalidOperationException($"'{key}' is missing");

        JsonNode? warning = json?["warning"];
        return new Statement
        {
            Result = warning is null ? ResultValue.FromStored(In(json, "result")) : null,
            Warning = warning is null
                ? null
                : new StageWarning($"{warning["code"]}", $"{warning["message"]}") { Stage = $"{warning["stage"]}" },
            Threshold = (double)In(json, "threshold"),
            Tallies = [.. In(json, "tallies").AsArray().Select(tally => new Tally((TallyRule)(int)In(tally, "rule"),
                In(tally, "terms").AsArray().GetValues<double>().Chunk(2).ToDictionary(term => term[0], term => term[^1])))],
        };
    }

    public JsonObject ToJson() => new()
    {
        ["result"] = Result?.ToStored(),
        ["warning"] = Warning?.ToJson(),
        ["threshold"] = Threshold,
        ["tallies"] = new JsonArray([.. Tallies.Select(tally => new JsonObject
        {
            ["rule"] = (int)tally.Rule,
            ["terms"] = new JsonArray([.. tally.Terms.OrderBy(term => term.Key)
                .SelectMany(term => (JsonNode[])[term.Key, term.Value])]),
        })]),
    };
}
