using System.Text.Json.Nodes;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Slurm;
using Serilog;

namespace FiberSim.Cli.Frame;

/// <summary>One run of a command: what it was given, and where its results, logs and progress go.</summary>
/// <param name="Command">The command.</param>
/// <param name="Inputs">Its operands.</param>
/// <param name="OptionalOutput">What <c>-o</c> named, if anything.</param>
/// <param name="Values">Its settings.</param>
/// <param name="Study">The study that is its operand or its <c>--config</c>, if any.</param>
internal sealed record Invocation(
    Command Command, IReadOnlyList<string> Inputs, string? OptionalOutput, SettingValues Values, Study? Study)
{
    /// <summary>All commands of the program.</summary>
    public required IReadOnlyList<Command> Commands { get; init; }

    public required ILogger Log { get; init; }

    public required RunContext Context { get; init; }

    /// <summary>Standard output.</summary>
    public required TextWriter Out { get; init; }

    /// <summary>What cancels the context, where that is the process's signals.</summary>
    public Signals? Signals { get; init; }

    /// <summary>Whether it is a step of a study, whose messages name keys in place of flags.</summary>
    public bool IsStep { get; init; }

    /// <summary>All that were given so far, in the user's words.</summary>
    public List<StageWarning> Warnings { get; init; } = [];

    public string Input => Inputs[0];

    public string Output => OptionalOutput ?? throw new InvalidOperationException($"{Command.Name} has no output.");

    public bool PrintsJson => Values.Get(CommonSettings.Json);

    public bool IsStrict => Values.Get(CommonSettings.Strict);

    public string Spell(string message) => Values.Spell(message, asKeys: IsStep);

    public void Warn(StageWarning warning)
    {
        warning = warning with { Message = Spell(warning.Message) };
        lock (Warnings)
            Warnings.Add(warning);
        Log.Warning("{Warning:l}", warning.Message);
    }

    /// <summary>A warning that no stage gave, and so none has turned into an error.</summary>
    public void WarnOrRefuse(StageWarning warning)
    {
        Warn(warning);
        if (IsStrict)
            throw new InputException($"`strict`: the warning {warning.Code} ends the job");
    }

    public JsonArray WarningsToJson() => [.. Warnings.Distinct().Select(warning => warning.ToJson())];

    /// <summary>Refuses a path for writing that is no file name, or is one of the command's inputs.</summary>
    public string CheckOutput(string path) => WholeFiles.CheckOutput(path, Inputs.Concat(Values.InputFiles));

    /// <summary>Prints the one object of <c>--json</c> after the work.</summary>
    public ExitCode PrintingJson(Func<(ExitCode Code, IEnumerable<string> Outputs, JsonObject Results)> work)
    {
        (ExitCode code, IEnumerable<string> outputs, JsonObject results) = work();
        if (PrintsJson && Launch.IsFirstRank)
            Out.WriteLine(Json.Indented(Json.Of(outputs, results, WarningsToJson())));
        return code;
    }

    public ExitCode Run() => Values.Explaining(() => Command.Run(this), asKeys: false);
}
