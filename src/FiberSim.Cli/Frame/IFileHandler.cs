using FiberSim.Cli.Settings;

namespace FiberSim.Cli.Frame;

/// <summary>The share of a command such as <c>render</c> that deals with one kind of file.</summary>
internal interface IFileHandler
{
    /// <summary>The options that it adds to the command. Handlers may share one.</summary>
    IReadOnlyList<Setting> Settings { get; }
}

internal static class FileHandlers
{
    public static IEnumerable<Setting> AllSettings(this IEnumerable<IFileHandler> handlers) =>
        handlers.SelectMany(handler => handler.Settings).Distinct<Setting>(ReferenceEqualityComparer.Instance);
}
