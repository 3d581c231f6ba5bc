using System.Reflection;

namespace FiberSim.Cli.Studies;

/// <summary>One of the studies and scripts in samples/, which travel inside the program: the files or the folder of one name.</summary>
internal sealed record Sample(string Name, IReadOnlyList<(string Name, string Text)> Files)
{
    private const string Prefix = "samples/";

    /// <summary>The first sentence of the comment at its top.</summary>
    public string Description
    {
        get
        {
            string text = Files.MinBy(file => file.Name.EndsWith(".sh", StringComparison.Ordinal) ? 0 : 1).Text;
            IEnumerable<string> comment = text.Split('\n').SkipWhile(line => line is ['#', '!', ..]).TakeWhile(line => line is ['#', ' ', ..]);
            string words = string.Join(' ', comment.Select(line => line[2..])).Replace("et al.", "et al");
            return words.Split(". ")[0].TrimEnd('.').Replace("et al", "et al.");
        }
    }

    public static IReadOnlyList<Sample> All()
    {
        Assembly program = typeof(Sample).Assembly;

        (string Name, string Text) Read(string resource)
        {
            using var reader = new StreamReader(program.GetManifestResourceStream(resource)!);
            return (resource[Prefix.Length..].Replace('\\', '/'), reader.ReadToEnd());
        }

        return [.. program.GetManifestResourceNames().Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal)).Select(Read)
            .OrderBy(file => file.Name, StringComparer.Ordinal)
            .GroupBy(file => Path.GetFileNameWithoutExtension(file.Name.Split('/')[0]), (name, files) => new Sample(name, [.. files]))];
    }
}
