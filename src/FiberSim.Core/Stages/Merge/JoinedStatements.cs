using System.Text.Json;
using System.Text.Json.Nodes;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>What the unsplit stage would have said, from what its parts have stored.</summary>
internal sealed class JoinedStatements
{
    /// <summary>The parts' statements about each subject, in the order in which the stage makes them.</summary>
    private readonly List<List<Statement>> _subjects = [];

    private readonly List<StageWarning> _inherited = [];
    private readonly int _parts;

    public JoinedStatements(PartSet parts)
    {
        foreach ((string path, History history, string? json) in parts.Records)
        {
            Statement[] own = Read(path, json);
            _inherited.AddRange(history.Warnings.Except(own.Select(statement => statement.GivenWarning).OfType<StageWarning>()));
            int place = -1;
            foreach (Statement statement in own.DistinctBy(statement => statement.Subject))
            {
                int known = _subjects.FindIndex(subject => subject[0].Subject.Equals(statement.Subject));
                if (known < 0)
                    _subjects.Insert(known = place + 1, []);
                _subjects[place = known].Add(statement);
            }
            _parts++;
        }
    }

    /// <summary>The warnings of the stages before.</summary>
    public IEnumerable<StageWarning> Inherited => _inherited.Distinct();

    public IEnumerable<StageWarning> Warnings => _subjects.Select(subject => Total(subject).GivenWarning).OfType<StageWarning>();

    /// <summary>A result without a tally holds for the whole only if all parts have it alike.</summary>
    /// <param name="measured">Figures that were taken from the merged file itself.</param>
    public IEnumerable<ResultValue> Results(IReadOnlyList<ResultValue> measured)
    {
        ResultValue? Of(List<Statement> subject) => subject[0].Result is not { } first ? null
            : measured.FirstOrDefault(figure => figure.Name == first.Name) ?? (subject[0].Tallies.Count > 0
                || (subject.Count == _parts && subject.TrueForAll(other => other.Result!.Text == first.Text))
                    ? Total(subject).GivenResult
                    : null);

        return _subjects.Select(Of).OfType<ResultValue>().UnionBy(measured, result => result.Name);
    }

    private static Statement Total(List<Statement> subject) =>
        subject.Aggregate((sum, next) => sum with { Tallies = [.. sum.Tallies.Zip(next.Tallies, (a, b) => a + b)] });

    /// <summary>Parts of FiberSim 1.0 have none.</summary>
    private static Statement[] Read(string path, string? json)
    {
        try
        {
            return [.. (JsonNode.Parse(json ?? "[]")?.AsArray() ?? []).Select(Statement.Of)];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException or FormatException)
        {
            throw new InputException($"{path}: its attribute '{Part.Statements}' is damaged; compute this part again", error);
        }
    }
}
