using FiberSim.Cli.Commands;
using FiberSim.Cli.Frame;

namespace FiberSim.Cli;

/// <summary>All commands, in the order of the help. A study runs its stages in this order too.</summary>
internal static class CommandList
{
    public static IReadOnlyList<Command> All { get; } =
    [
        new InitCommand(),
        new RunCommand(),
        new GenerateCommand(),
        new SolveCommand(),
        new VoxelizeCommand(),
        new SimulateCommand(),
        new FdtdCommand(),
        new AnalyzeCommand(),
        new UncertaintyCommand(),
        new OdfCommand(),
        new RenderCommand(),
        new ViewCommand(),
        new StatsCommand(),
        new ConvertCommand(),
        new InfoCommand(),
        new CompareCommand(),
        new MergeCommand(),
        new SubmitCommand(),
        new CompletionCommand(),
    ];

    public static IEnumerable<string> Names => All.Select(command => command.Name);

    public static Command? Find(string name) => All.FirstOrDefault(command => command.Name == name);
}
