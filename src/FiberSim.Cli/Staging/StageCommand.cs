using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Mpi;
using FiberSim.Core;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Staging;

/// <summary>A command that turns its options into a stage, runs that, and prints what comes of it.</summary>
internal abstract class StageCommand : Command, IStudyStage
{
    public sealed override IReadOnlyList<Setting> Settings =>
        field ??= [.. Options, .. JobSettings.For(Abilities), CommonSettings.Json, CommonSettings.Strict];

    public sealed override Action WarmUp => Usual.WarmUp;

    public virtual StudyPlace? Place => null;

    public virtual IStudyStage? Twin => null;

    public StageAbilities Abilities => Usual.Abilities;

    public (int Least, int Most) InputCount => (Operands.Least, Operands.Most);

    /// <summary>The stage with its default settings.</summary>
    protected abstract Stage Usual { get; }

    /// <summary>Those that become the stage's settings.</summary>
    protected abstract IReadOnlyList<Setting> Options { get; }

    public abstract Stage StageOf(SettingValues values, Study? study);

    public virtual SettingValues Complete(SettingValues values, Study study) => values;

    public virtual IReadOnlyList<Setting> KeysOf(string table) => [];

    public virtual (Setting Setting, string Kind)? SideInputIn(Study study) => null;

    public virtual IEnumerable<string> FilesNamedBy(Study study) => [];

    public virtual JsonObject Describe(SettingValues values, Study? study) => values.ToJson();

    public sealed override ExitCode Run(Invocation call) => call.PrintingJson(() =>
    {
        StageResult result = RunStage(call.PrintsJson ? call with { Out = TextWriter.Null } : call);
        return (result.IsConverged ? ExitCode.Done : ExitCode.NotConverged, result.Outputs,
            call.PrintsJson ? Json.Of(result.Results) : []);
    });

    /// <summary>Prints each result as it comes.</summary>
    public StageResult RunStage(Invocation call)
    {
        if (call.Values.Get(JobSettings.Mpi))
            return MpiJob.Run(call, call.Values.Optional(JobSettings.MpiLibrary), RunStage);
        if (Abilities.HasFlag(StageAbilities.Ranks) && MpiLauncher.Ranks is > 1 and int ranks)
        {
            call.WarnOrRefuse(
                new("ranks-idle", $"{ranks} ranks each compute the whole grid; add `mpi` to share it") { Stage = Name });
        }

        return RunStage(call, null);
    }

    private StageResult RunStage(Invocation call, IRanks? ranks)
    {
        SettingValues values = call.Values;
        string? output = values.Get(JobSettings.DryRun)
            ? null
            : call.CheckOutput(
                call.OptionalOutput ?? throw new InputException($"{Name} needs an output; add -o F, or --dry-run"));
        var job = new StageJob([.. call.Inputs, .. call.Study is { } study ? FilesNamedBy(study) : []], output)
        {
            IsStrict = call.IsStrict,
            Part = values.Optional(JobSettings.Part),
            Pass = values.Optional(JobSettings.Pass),
            Prepares = values.Get(JobSettings.Prepare),
            Prepared = values.Optional(JobSettings.Prepared),
            Resumes = values.Get(JobSettings.Resume),
            CheckpointInterval = values.Get(JobSettings.CheckpointInterval),
            Ranks = ranks,
            Described = Describe(values, call.Study),
            RecordsNamesOnly = call.IsStep,
            Listener = new Printer(call),
        };
        return values.Explaining(() => StageOf(values, call.Study).Run(job, call.Context), asKeys: call.IsStep);
    }

    private sealed class Printer(Invocation call) : IStageListener
    {
        public void OnResult(ResultValue result) => call.Out.WriteLine(Terminal.Printable(result.ToString()));

        public void OnWarning(StageWarning warning) => call.Warn(warning);

        public void OnNote(string note) => call.Log.Information("{Note:l}", call.Spell(note));
    }
}
