using FiberSim.Cli.Frame;
using FiberSim.Cli.Settings;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Options;

/// <summary>How the commands that read a measured section find and correct its images.</summary>
internal static class SectionOptions
{
    public static Operands Operands { get; } = new("MEASUREMENT", "a measurement");

    public static IReadOnlyList<Setting> All { get; } = [];

    /// <summary>Opens the command's inputs, and logs what it took them for.</summary>
    public static SectionFiles Open(Invocation call) => new(call.Input);
}
