using System.Collections.Concurrent;
using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Studies.Steps;
using FiberSim.Viz.Report;

namespace FiberSim.Studies.Reporting;

/// <summary>What the files of one combination say. Those of steps that have not run are missing.</summary>
internal sealed class Outcome
{
    private const string Maps = "maps", Measurement = "measurement", Fibers = "fibers";

    /// <param name="chain">The combination's steps.</param>
    /// <param name="read">Reads a step's file, or recalls it where combinations share it.</param>
    public Outcome(StageChain chain, Func<Step, StepFile?> read)
    {
        Chain = chain;
        Files = [.. chain.Steps.Where(step => step.Role != StepRole.Picture).Select(read).OfType<StepFile>()];
    }

    public StageChain Chain { get; }

    public IReadOnlyList<StepFile> Files { get; }

    /// <summary>The maps of 3D-PLI, or else whatever maps it has.</summary>
    public StepFile? MapsFile => Files.FirstOrDefault(file => file.Kind == Maps);

    /// <summary>Its stages' own in the study's words, and those that its input brought.</summary>
    public IEnumerable<string> Warnings => Files.SelectMany(file => file.Stamp.Warnings)
        .Concat(Files.SelectMany(file => file.History.Warnings))
        .GroupBy(warning => (warning.Stage, warning.Code), (_, alike) => alike.First())
        .Select(warning => $"{warning.Stage}, {warning.Code}: {warning.Message.Replace('`', '\'')}");

    /// <summary>The results that take the model or the measurement beside the maps, and so come from no stage.</summary>
    /// <param name="comparesOdfs">Whether to read the whole model for its orientation distribution.</param>
    /// <param name="context">Threads and cancellation.</param>
    public IReadOnlyList<ResultValue> Expect(bool comparesOdfs, RunContext context)
    {
        if (MapsFile is not { } maps || Files.FirstOrDefault(file => file.Kind == Measurement) is not { } measurement)
            return [];
        // A section that was turned over no longer lies as its model does.
        bool isFlipped = maps.History.SettingsOf(measurement.Step.Stage).Concat(maps.History.SettingsOf(new VoxelizeStage().Name))
            .Any(setting => setting.Name == "flip");
        return
        [
            .. Expectation.OfRetardance(measurement.Step.Output, maps.Step.Output),
            .. comparesOdfs && !isFlipped && Files.LastOrDefault(file => file.Kind == Fibers) is { } model
                ? Expectation.OfDistribution(model.Step.Output, maps.Step.Output, context with { Progress = null })
                : [],
        ];
    }
}

/// <summary>The file of a step that has run.</summary>
internal sealed record StepFile(Step Step, Stamp Stamp, StoredHistory History)
{
    public string? Kind => History.Kind;
}

/// <summary>Reads the files of steps for all reports of a study. The same bytes are opened once.</summary>
internal sealed class StepFiles
{
    private readonly ConcurrentDictionary<string, StoredHistory> _byDigest = [];

    public StepFile? Of(Step step) => Stamp.Read(step, step.Output) is { } stamp
        ? new StepFile(step, stamp, _byDigest.GetOrAdd(stamp.Output, _ => new StoredHistory(step.Output)))
        : null;
}
