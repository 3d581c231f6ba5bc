using System.Text.Json.Nodes;
using FiberSim.Cli.Frame;
using FiberSim.Cli.Staging;
using FiberSim.Core;
using FiberSim.Core.Stages;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Slurm;
using FiberSim.Studies.Steps;

namespace FiberSim.Cli.Commands;

/// <summary>Runs a study's stages through their commands, and prints or gathers what comes of each.</summary>
/// <param name="call">The run of the study.</param>
/// <param name="onStep">Hears of the steps in its place, where it has only a share of the study.</param>
internal sealed class StudyHost(Invocation call, Action<StepOutcome>? onStep = null) : IStudyHost
{
    public RunContext Context => call.Context;

    public bool WritesFiles => Launch.IsFirstRank;

    public List<string> Outputs { get; } = [];

    /// <summary>Each step's results, by its file's path within the output folder.</summary>
    public JsonObject Results { get; } = [];

    public StageResult Merge(SettingValues values, IReadOnlyList<string> parts, string output)
    {
        StageCommand merge = call.Commands.OfType<StageCommand>().First(command => command.Name == new MergeStage().Name);
        // The stage's own values spell the settings that its warnings name.
        StageResult result = Run(merge, values, call.Study!, parts, output);
        return new StageResult
        {
            Results = [.. result.Results.Where(value => value.Name != "parts")],
            Warnings = result.Warnings
        };
    }

    public IStudyHost Share(RunContext context, Action<StepOutcome> onStep) =>
        new StudyHost(call with { Context = context }, onStep);

    public void OnWarning(StageWarning warning) => call.Warn(warning with { Stage = call.Command.Name });

    public void OnNote(string note) => call.Log.Information("{Note:l}", note);

    public StageResult Run(IStudyStage stage, SettingValues values, Study study, IReadOnlyList<string> inputs, string output)
    {
        var command = (StageCommand)stage;
        Invocation step = call with
        {
            Command = command,
            Inputs = inputs,
            OptionalOutput = output,
            Values = values,
            Study = study,
            Context = onStep is not null && Context.Threads == 1
                ? Context
                : Context with { Threads = values.Optional(CommonSettings.Threads) ?? Context.Threads },
            Out = TextWriter.Null,
            IsStep = true,
            Warnings = [],
        };
        try
        {
            StageResult result = command.RunStage(step);
            return new StageResult { Results = result.Results, Warnings = step.Warnings, IsConverged = result.IsConverged };
        }
        finally
        {
            lock (call.Warnings)
                call.Warnings.AddRange(step.Warnings);
        }
    }

    public void OnStep(StepOutcome outcome)
    {
        if (onStep is not null)
        {
            onStep(outcome);
            return;
        }

        StageResult result = outcome.Result;
        Outputs.AddRange(result.Outputs);
        if (result.Results.Count > 0)
            Results[outcome.Name] = Json.Of(result.Results);
        foreach (StageWarning warning in outcome.Seconds is null ? result.Warnings : [])
            call.Warn(warning);
        if (call.PrintsJson)
            return;

        string state = (outcome.Seconds is { } seconds ? ResultValue.Duration(seconds) : "unchanged, skipped")
            + (result.IsConverged ? "" : ", not finished");
        call.Out.WriteLine($"{outcome.Name} ({outcome.Stage}, {state})");
        foreach (ResultValue value in outcome.Seconds is null ? [] : result.Results)
            call.Out.WriteLine(Terminal.Printable($"  {value}"));
    }
}
