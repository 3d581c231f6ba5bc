using FiberSim.Core.Files;

namespace FiberSim.Core.Formats;

/// <summary>A row in the table of formats.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Extensions">The usual ones, which messages list.</param>
internal abstract record FileFormat(string Name, string[] Extensions)
{
    /// <summary>Rarer extensions that mean the same.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>The usual extensions of these formats, as in ".dat, .csv or .tck".</summary>
    public static string List(IEnumerable<FileFormat> formats, string beforeLast = " or ") =>
        InWords([.. formats.SelectMany(format => format.Extensions)], beforeLast);

    /// <summary>As in "TIFF or PNG".</summary>
    public static string Names(IEnumerable<FileFormat> formats) => InWords([.. formats.Select(format => format.Name)], " or ");

    public bool Claims(string path) => InputFile.HasExtension(path, [.. Extensions, .. Aliases]);

    private static string InWords(string[] words, string beforeLast) =>
        words is [_, .., var last] ? string.Join(", ", words[..^1]) + beforeLast + last : string.Concat(words);
}
