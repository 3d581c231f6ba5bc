using FiberSim.Cli.Settings;
using FiberSim.Cli.Studies;
using FiberSim.Core;
using FiberSim.Core.Files;
using FiberSim.Core.Storage;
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
    public required ILogger Log { get; init; }
    public required RunContext Context { get; init; }

    /// <summary>Standard output.</summary>
    public required TextWriter Out { get; init; }

    /// <summary>What cancels the context, where that is the process's signals.</summary>
    public Signals? Signals { get; init; }

    /// <summary>All that was reported so far.</summary>
    public List<Figure> Figures { get; init; } = [];

    public string Input => Inputs[0];
    public string Output => OptionalOutput ?? throw new InvalidOperationException($"{Command.Name} has no output.");
    public long Seed => Values.Get(CommonSettings.Seed);

    public void Report(string name, double number, string unit = "") => Report(Figure.Of(name, number, unit));

    public void Report(string name, string text) => Report(new Figure(name, text));

    public void Report(params IEnumerable<Figure> figures)
    {
        foreach (Figure figure in figures)
        {
            Figures.Add(figure);
            Out.WriteLine(figure);
        }
    }

    /// <summary>The history of the output: the input's, and then this command with all its settings.</summary>
    public History HistoryAfter(History before) => before.Then(Command.Name, Inputs, Values.ToJson());

    /// <summary>
    /// The part that <c>--part</c> asks for, marked with the settings and input contents that its siblings share.
    /// </summary>
    /// <param name="history">The output's history.</param>
    public Part? PartOf(History history)
    {
        if (Values.Optional(CommonSettings.Part) is not { } part)
            return null;
        string settings = history.Stages()[^1]!["settings"]!.ToJsonString();
        IEnumerable<string> files = Inputs.Concat(Values.ResultFiles).Where(Path.Exists);
        return part with { Job = Digest.OfTexts([settings, .. files.Select(Digest.OfContents)]) };
    }

    /// <summary>Refuses a path for writing that is no file name, or is one of the command's inputs.</summary>
    public string CheckOutput(string path)
    {
        OutputFile.Check(path);
        return Inputs.Concat(Values.InputFiles).Any(input => input.Length > 0 && RealPath.AreSame(input, path))
            ? throw new InputException($"{path}: the output would replace one of the inputs; choose another name")
            : path;
    }

    public ExitCode Run()
    {
        if (OptionalOutput is not null && Command.Output is { IsFolder: false } file && file.IsMisnamed(CheckOutput(Output)))
            throw new InputException($"{Output}: {Command.Name} writes HDF5; name it .h5, and then use 'fibersim convert'");
        return Command.Run(this);
    }
}
