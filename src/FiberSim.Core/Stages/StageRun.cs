using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using FiberSim.Core.Files;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>One run of a stage: its checked job, and the results and warnings so far.</summary>
internal sealed class StageRun
{
    private readonly ConcurrentQueue<ResultValue> _results = [];
    private readonly ConcurrentQueue<StageWarning> _warnings = [];
    private bool _isConverged = true;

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
        {
            _results.Enqueue(result);
            Job.Listener?.OnResult(result);
        }
    }

    public void Note(string note) => Job.Listener?.OnNote(note);

    /// <param name="code">Scripts rely on it, so it never changes; docs/warnings.md lists them all.</param>
    /// <param name="message">The cause and the remedy.</param>
    public void Warn(string code, string message)
    {
        Keep(code, message);
        if (Job.IsStrict)
            throw InputException.OfSetting("strict", $"the warning {code} ends the job: {message}");
    }

    /// <summary>Marks the output as the state so far. That is a failure by itself, so a strict job keeps it too.</summary>
    public void GiveUp(string advice)
    {
        _isConverged = false;
        Keep("not-converged", advice);
    }

    /// <summary>The output's history: its inputs', then this stage with all its settings, and the warnings of all.</summary>
    /// <param name="before">The input's.</param>
    /// <param name="completed">The stage with what it chose for the settings that were left open.</param>
    public History HistoryAfter(History before, Stage? completed = null)
    {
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
            Stage.Name, Inputs.Select(AsRecorded), settings) with { Warnings = earlier.Concat(_warnings).Distinct() };
    }

    /// <summary>The job's part, marked with the settings and input contents that its siblings share.</summary>
    public Part? PartOf(Stage completed) => Job.Part is var (index, count)
        ? new Part(index, count,
            Digest.OfTexts(
                [completed.List(checks: false).Json.ToJsonString(), .. FilesRead.Where(Path.Exists).Select(DigestOf)]))
        : null;

    /// <summary>A short name for all the bytes of an input. That of a large one is remembered beside the output.</summary>
    public string DigestOf(string input) =>
        new FileDigests(IsDryRun ? null : Path.GetDirectoryName(RealPath.Of(Output)), Context.Cancellation).OfInput(input);

    /// <summary>Refuses a path for writing that is no file name, or is one of the job's inputs.</summary>
    public string CheckOutput(string path) =>
        WholeFiles.CheckOutput(path, Job.Prepared is { } prepared ? FilesRead.Append(prepared) : FilesRead);

    public StageResult ToResult() => new()
    {
        Outputs = Job is { Output: { } output, Ranks: null or { Rank: 0 } } ? [output] : [],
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

    private void Keep(string code, string message)
    {
        var warning = new StageWarning(code, AsRecorded(message)) { Stage = Stage.Name };
        _warnings.Enqueue(warning);
        Job.Listener?.OnWarning(warning);
    }
}
