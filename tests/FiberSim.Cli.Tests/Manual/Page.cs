using System.Text.RegularExpressions;

namespace FiberSim.Cli.Tests.Manual;

/// <summary>The code and the links of a page of the manual.</summary>
internal static class Page
{
    public static IEnumerable<string> All =>
        Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")
            .Append("README.md");

    public static string Text(string page) => File.ReadAllText(Repository.PathOf(page));

    public static string[] Blocks(string page, string language) =>
        [.. Regex.Matches(Text(page), $"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(match => match.Groups[1].Value)];

    /// <summary>Runs shell commands, and stops at the first that fails.</summary>
    public static Outcome RunShell(this Workspace here, params IEnumerable<string> blocks) =>
        here.RunProgram("bash", "-euo", "pipefail", "-c", string.Join('\n', blocks)).Expect(0);
}
