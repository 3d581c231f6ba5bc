using System.Reflection;

namespace FiberSim.Tests;

/// <summary>The checkout that these tests were built from.</summary>
internal static class Repository
{
    private static readonly Assembly Self = typeof(Repository).Assembly;

    public static string Root { get; } =
        Self.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Repository").Value!;

    public static string Configuration { get; } = Self.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    public static string Executable { get; } =
        PathOf($"src/FiberSim.Cli/bin/{Configuration}/net10.0/fibersim{(OperatingSystem.IsWindows() ? ".exe" : "")}");

    public static string PathOf(string relative) => Path.Join(Root, relative);
}
