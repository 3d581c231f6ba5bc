using System.Reflection;
using System.Text.RegularExpressions;

namespace FiberSim.Cli.Commands;

/// <summary>
/// One of the studies and scripts in samples/, which travel inside the program: the files or the folder of one name.
/// </summary>
internal sealed partial record Sample(string Name, IReadOnlyList<(string Name, string Text)> Files)
{
    private const string Prefix = "samples/";

    /// <summary>A study's title, or the first line of a script's comment.</summary>
    public string Description =>
        Files.OrderBy(file => !file.Text.StartsWith("#!", StringComparison.Ordinal)).Select(file => Heading().Match(file.Text))
            .FirstOrDefault(heading => heading.Success)?.Groups["words"].Value ?? "";

    public static IReadOnlyList<Sample> All()
    {
        Assembly program = typeof(Sample).Assembly;

        (string Name, string Text) Read(string resource)
        {
            using var reader = new StreamReader(program.GetManifestResourceStream(resource)!);
            return (resource[Prefix.Length..].Replace('\\', '/'), reader.ReadToEnd());
        }

        return [.. program.GetManifestResourceNames().Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(Read)
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .GroupBy(file => Path.GetFileNameWithoutExtension(file.Name.Split('/')[0]),
                (name, files) => new Sample(name, [.. files]))];
    }

    [GeneratedRegex("""\A#!.*\n# (?<words>.*?)\.?$|^title = "(?<words>.*)"$""", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
