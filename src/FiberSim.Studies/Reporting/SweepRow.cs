using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Reporting;

/// <summary>The results of one combination, by the names of the table's columns.</summary>
internal sealed class SweepRow
{
    /// <param name="outcome">Its files.</param>
    /// <param name="report">The step of its report, which has worked out what the model would give.</param>
    public SweepRow(Outcome outcome, Step report)
    {
        Outcome = outcome;
        foreach (StepFile file in outcome.Files)
        {
            foreach (ResultValue result in file.Stamp.Results.Concat(
                file.Stamp.IsDone ? [] : [new ResultValue("converged", "no", 0)]))
            {
                OfStages.TryAdd($"{file.Step.Stage}.{result.Key}", result);
            }
        }

        ResultValue[] all = [.. outcome.MapsFile?.Stamp.Results ?? [], .. Stamp.Of(report.Output)?.Results ?? []];
        foreach (ResultValue result in Answer.All.SelectMany(
            answer => all.Where(result => result.Name == answer.Name || result.Name == answer.TrueName)))
        {
            Answers.TryAdd(result.Key, result);
        }
    }

    public Outcome Outcome { get; }

    public Combination Combination => Outcome.Chain.Combination;

    /// <summary>All that the stages printed, as "stage.name".</summary>
    public OrderedDictionary<string, ResultValue> OfStages { get; } = [];

    /// <summary>Each <see cref="Answer"/> and its truth, as in "mean_inclination" and "true_mean_inclination".</summary>
    public OrderedDictionary<string, ResultValue> Answers { get; } = [];

    public ResultValue? this[string column] => Answers.GetValueOrDefault(column) ?? OfStages.GetValueOrDefault(column);

    public double NumberOf(string column) => this[column.Replace(' ', '_')]?.Number ?? double.NaN;
}
