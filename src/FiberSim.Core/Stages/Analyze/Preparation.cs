using FiberSim.Core.Analysis;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Storage.Maps;

namespace FiberSim.Core.Stages;

/// <summary>
/// What needs a whole section is worked out once, by a job that prepares, and shared with the parts. A job without a prepared
/// file works it out itself, with the same result.
/// </summary>
internal sealed class Preparation : IDisposable
{
    private readonly StageRun _run;
    private readonly string[] _job;

    public Preparation(StageRun run)
    {
        _run = run;
        _job = run.Job.Prepares || run.Job.Prepared is not null ? [.. JobOf(run)] : [];
        Given = run.Job.Prepared is { } path ? Open(path, _job) : null;
    }

    /// <summary>The prepared file, which belongs to this job.</summary>
    public Hdf5Reader? Given { get; }

    /// <summary>Sets up the analysis of a section, with the reference values that the settings leave open.</summary>
    public SectionAnalysis Analyze(Section section, AnalysisSettings settings)
    {
        SectionAnalysis analysis = Given is null
            ? new SectionAnalysis(section, settings, _run.Context)
            : new SectionAnalysis(section, PreparedFile.Complete(Given, settings), _run.Context, isComplete: true);
        IEnumerable<StageWarning> prepared = Given?.History.Warnings ?? [];
        foreach (StageWarning warning in analysis.Warnings.Concat(prepared.Where(IsOwnFinding)))
            _run.Warn(warning.Code, warning.Message);
        AnalysisSettings used = analysis.Settings;
        if (used.Trel is not null && settings.Trel is null)
            _run.Note("taking the section's strongest fibers as flat; if it has no flat ones, give `trel`");
        _run.Settings.Refuse(used.References.Where(reference => reference.Value is null).Select(reference => reference.Name),
            $"`inclination` {SettingList.NameOf(used.Inclination!.Value)} does not use it; leave one of them out");
        return analysis;
    }

    /// <summary>Writes the reference values of the analysis, and whatever the stage adds.</summary>
    public void Write(History history, SectionAnalysis analysis, params Action<Hdf5Writer>[] additions)
    {
        using Hdf5Writer file = PreparedFile.Create(_run.Output, history, _job, analysis.Settings);
        Array.ForEach(additions, add => add(file));
        file.Commit();
        AnalysisReport.WriteReferences(_run, analysis);
    }

    /// <summary>For a job whose parts need nothing but to know that they belong to it.</summary>
    public void Write(History history)
    {
        using Hdf5Writer file = PreparedFile.Create(_run.Output, history, _job);
        file.Commit();
    }

    public void Dispose() => Given?.Dispose();

    private bool IsOwnFinding(StageWarning warning) =>
        warning.Stage == _run.Stage.Name && ModelCheck.Codes.Contains(warning.Code);

    /// <summary>What a file holds counts, and not the way to it.</summary>
    private static IEnumerable<string> JobOf(StageRun run) =>
    [
        $"command={run.Stage.Name}",
        $"version of FiberSim={History.Version}",
        $"input={Digest.OfTexts(run.Inputs.Select(run.DigestOf))}",
        .. run.Settings.Json.Select(setting =>
            run.Settings.Files.FindAll(file => file.Setting == setting.Key) is [_, ..] files
                ? $"`{setting.Key}`={string.Join(',', files.Select(file => run.DigestOf(file.Path)))}"
                : $"`{setting.Key}`={setting.Value?.ToJsonString()}"),
    ];

    private static Hdf5Reader Open(string path, string[] job)
    {
        Hdf5Reader file = Hdf5Reader.Open(path);
        try
        {
            return job.Except(PreparedFile.JobOf(file)).FirstOrDefault() is not { } difference
                ? file
                : throw new InputException($"{path}: it was prepared for another {difference.Split('=')[0]}; " +
                    "run `prepare` again, with the same input and options");
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
