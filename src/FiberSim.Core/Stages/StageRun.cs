using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>One run of a stage: its checked job, and the results and warnings so far.</summary>
internal sealed class StageRun : IDisposable
{
    private readonly ConcurrentQueue<ResultValue> _results = [];
    private readonly ConcurrentQueue<StageWarning> _warnings = [];
    private readonly ConcurrentQueue<Statement> _statements = [];
    private bool _isConverged = true;
    private Hdf5Writer? _part;

    public StageRun(Stage stage, StageJob job, RunContext context)
    {
        (Stage, Job, Context, Settings) = (stage, job, context, stage.List());
        job.Check(stage);
        if (job.Output is { } output && IsMisnamed(CheckOutput(output)))
            throw new InputException($"{output}: {stage.Name} writes HDF5; name it .h5, and then use 'fibersim convert'");
    }

    public Stage Stage { get; }

    public StageJob Job { get; }

    public RunContext Context { get; }

    /// <summary>The settings as they were given.</summary>
    public SettingList Settings { get; }

    public IReadOnlyList<string> Inputs => Job.Inputs;

    /// <summary>The input of a stage that reads one file.</summary>
    public string Input => Inputs is [var only]
        ? only
        : throw new InputException($"{Stage.Name} reads one file, and {Inputs.Count} were given; give one");

    /// <summary>The inputs, and the files that settings name.</summary>
    public IEnumerable<string> FilesRead => Inputs.Concat(Settings.Files.Select(file => file.Path));

    public bool IsDryRun => Job.Output is null;

    public string Output => Job.Output ?? throw new InvalidOperationException("A dry run has no output.");

    public void Report(string name, double number, string unit = "") => Report(ResultValue.Of(name, number, unit));

    public void Report(string name, string text) => Report(new ResultValue(name, text));

    public void Report(params IEnumerable<ResultValue> results)
    {
        foreach (ResultValue result in results)
            State(new Statement { Result = result });
    }

    /// <summary>A figure of the rows that this job computes, which <c>merge</c> forms anew for the whole.</summary>
    public void Report(string name, Tally tally, string unit = "") =>
        State(new Statement { Result = new ResultValue(name, "") { Unit = unit }, Tallies = [tally] });

    public void Note(string note) => Job.Listener?.OnNote(note);

    /// <param name="code">Scripts rely on it, so it never changes; docs/warnings.md lists them all.</param>
    /// <param name="message">The cause and the remedy.</param>
    public void Warn(string code, string message) => Warn(code, message, 0);

    /// <summary>
    /// A warning about the rows that this job computes. Call it also where there is no cause, for <c>merge</c>.
    /// </summary>
    /// <param name="code">As for any warning.</param>
    /// <param name="message">With {0}, {1}, … for the tallies' values.</param>
    /// <param name="threshold">The warning is given if the first tally is above it.</param>
    /// <param name="tallies">The figures of these rows.</param>
    public void Warn(string code, string message, double threshold, params Tally[] tallies)
    {
        var statement = new Statement { Warning = WarningOf(code, message), Threshold = threshold, Tallies = tallies };
        State(statement);
        // A share that is too high in one part may be none to speak of in the whole.
        if (statement.GivenWarning is { } warning && (Job.Part is null || threshold == 0))
            RefuseIfStrict(warning);
    }

    /// <summary>Gives a warning in the name of the stage that it comes from.</summary>
    public void PassOn(StageWarning warning)
    {
        State(new Statement { Warning = warning });
        RefuseIfStrict(warning);
    }

    /// <summary>Marks the output as the state so far. That is a failure by itself, so a strict job keeps it too.</summary>
    public void GiveUp(string advice)
    {
        _isConverged = false;
        State(new Statement { Warning = WarningOf("not-converged", advice) });
    }

    /// <summary>Gives the warnings that reading an input left to this stage, each once.</summary>
    public void WarnOfInput(History input)
    {
        foreach (StageWarning doubt in input.Untold.Where(doubt => !_warnings.Contains(doubt with { Stage = Stage.Name })))
            Warn(doubt.Code, doubt.Message);
    }

    /// <summary>The output's history: its inputs', then this stage with all its settings, and the warnings of all.</summary>
    /// <param name="before">The input's.</param>
    /// <param name="completed">The stage with what it chose for the settings that were left open.</param>
    public History HistoryAfter(History before, Stage? completed = null)
    {
        WarnOfInput(before);
        JsonObject settings = Job.Described?.DeepClone().AsObject() ?? [];
        foreach ((string name, JsonNode? value) in (completed?.List(checks: false) ?? Settings).Json)
        {
            // The caller knows more of a table than the stage does, such as the formula of a curve.
            if (value is null or (JsonArray and ([] or [JsonObject, ..])))
                settings.TryAdd(name, value?.DeepClone());
            else
                settings[name] = value.DeepClone();
        }

        StageWarning[] earlier = [.. before.Warnings];
        return before.Then(
            Stage.Name, Inputs.Select(AsRecorded), settings) with
        {
            Warnings = earlier.Concat(_warnings).Distinct(),
        };
    }

    /// <summary>The job's part, marked with the settings and input contents that its siblings share.</summary>
    public Part? PartOf(Stage completed) => Job.Part is var (index, count)
        ? new Part(index, count,
            Digest.OfTexts(
                [completed.List(checks: false).Json.ToJsonString(), .. FilesRead.Where(Path.Exists).Select(DigestOf)]))
        { Hold = Hold }
        : null;

    /// <summary>A short name for all the bytes of an input. That of a large one is remembered beside the output.</summary>
    public string DigestOf(string input) =>
        new FileDigests(IsDryRun ? null : Path.GetDirectoryName(RealPath.Of(Output)), Context.Cancellation).OfInput(input);

    /// <summary>Refuses a path for writing that is no file name, or is one of the job's inputs.</summary>
    public string CheckOutput(string path) =>
        WholeFiles.CheckOutput(path, Job.Prepared is { } prepared ? FilesRead.Append(prepared) : FilesRead);

    /// <summary>A part appears only now, with all that the stage has said of it.</summary>
    public void Finish() => _part?.Commit();

    public void Dispose() => _part?.Dispose();

    public StageResult ToResult() => new()
    {
        Outputs = Job is { Output: { } output, Pass: null, Ranks: null or { Rank: 0 } } ? [output] : [],
        Results = [.. _results],
        Warnings = [.. _warnings],
        IsConverged = _isConverged,
    };

    /// <summary>Whether other programs, and FiberSim itself, would take HDF5 under this name for another format.</summary>
    private bool IsMisnamed(string path) =>
        Stage.WritesHdf5 && (FormatTable.NamesOtherThanHdf5(path) || InputFile.HasExtension(path, ".html"));

    private string AsRecorded(string text) => !Job.RecordsNamesOnly ? text : FilesRead.Append(Job.Output ?? "")
        .Select(Path.TrimEndingDirectorySeparator).Where(path => path.Length > 0).OrderByDescending(path => path.Length)
        .Aggregate(text, (shortened, path) => shortened.Replace(path, Path.GetFileName(path)));

    private StageWarning WarningOf(string code, string message) => new(code, AsRecorded(message)) { Stage = Stage.Name };

    private void Hold(Hdf5Writer part) => (_part = part).SetLate(
        Part.Statements, () => new JsonArray([.. _statements.Select(statement => statement.ToJson())]).ToJsonString());

    private void RefuseIfStrict(StageWarning warning)
    {
        if (Job.IsStrict)
            throw InputException.OfSetting("strict", $"the warning {warning.Code} ends the job: {warning.Message}");
    }

    private void State(Statement statement)
    {
        _statements.Enqueue(statement);
        if (statement.GivenResult is { } result)
        {
            _results.Enqueue(result);
            Job.Listener?.OnResult(result);
        }
        if (statement.GivenWarning is { } warning)
        {
            _warnings.Enqueue(warning);
            Job.Listener?.OnWarning(warning);
        }
    }
}
