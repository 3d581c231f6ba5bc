using FiberSim.Studies.Reading;
using FiberSim.Studies.Settings;

namespace FiberSim.Cli.Frame;

/// <summary>The words that follow a command's name: its input files, as a rule.</summary>
/// <param name="Placeholder">As the usage line shows them, such as "MAPS...|FIBERS".</param>
/// <param name="Help">What they are.</param>
/// <param name="Least">The fewest that are allowed.</param>
/// <param name="Most">The most that are allowed.</param>
internal sealed record Operands(string Placeholder, string Help, int Least = 1, int Most = 1)
{
    /// <summary>Whether the operand is a study, which then also gives the command's options.</summary>
    public bool IsStudy { get; init; }
}

/// <summary>What <c>-o</c> names.</summary>
internal sealed record Output(string Placeholder, string Help)
{
    public bool IsFolder { get; init; }
    public bool IsOptional { get; init; }
}

/// <summary>A command declares what it takes, and runs by calling the library and reporting what came of it.</summary>
internal abstract class Command : ICommandTable
{
    public string Name => Words.Hyphenated(GetType().Name[..^nameof(Command).Length]);

    /// <summary>One sentence.</summary>
    public abstract string Summary { get; }

    /// <summary>A whole command line, from "fibersim" on.</summary>
    public abstract string Example { get; }

    public abstract Operands Operands { get; }
    /// <summary>The words that completion offers for the first operand, if it is no file.</summary>
    public virtual IEnumerable<string> OperandChoices => [];

    public virtual Output? Output => null;

    /// <summary>Its own settings, without those that all commands have.</summary>
    public virtual IReadOnlyList<Setting> Settings => [];

    public SettingValues CreateValues() => CommonSettings.ValuesOf(Name, Settings);

    /// <summary>
    /// A tiny job that makes the runtime compile the command's kernels, on a spare core while the input is read.
    /// </summary>
    public virtual Action? WarmUp => null;

    public abstract ExitCode Run(Invocation call);
}
