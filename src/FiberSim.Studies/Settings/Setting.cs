using System.Text.RegularExpressions;

namespace FiberSim.Studies.Settings;

/// <summary>The one definition of an option, from which its flag, its study key, its help and its reference come.</summary>
/// <param name="Name">The key, and the flag without its dashes.</param>
/// <param name="Placeholder">What stands for the value in the help; empty for a switch.</param>
/// <param name="Help">What it sets, with its unit.</param>
public abstract record Setting(string Name, string Placeholder, string Help)
{
    /// <summary>The value that holds unless one is given, as a user would write it.</summary>
    public string? Default { get; init; }

    /// <summary>What happens without a value, in words, where there is no fixed default.</summary>
    public string? Otherwise { get; init; }

    /// <summary>Whether it may be given several times; in a study, as an array.</summary>
    public bool IsRepeated { get; init; }

    /// <summary>Whether it names a file to read. In a study, such a path starts from the study's folder.</summary>
    public bool IsInputFile { get; init; }

    /// <summary>False for settings such as the thread count, which stay out of a file's history.</summary>
    public bool AffectsResult { get; init; } = true;

    /// <summary>Whether giving it can change a result even at its default, so that a study must tell the two apart.</summary>
    public bool MattersIfGiven { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>The words that completion offers: its choices, or usual values where others are allowed too.</summary>
    public IReadOnlyList<string> Offers { get => field ?? Choices; init; }

    /// <summary>The unit that its help names, as in "nm".</summary>
    public string? Unit =>
        Regex.Matches(Help, @"\bin (µm|nm|degrees|1/mm|counts|MB|s)\b") is [var only] ? only.Groups[1].Value : null;

    public bool IsSwitch => Placeholder.Length == 0;
    public string Flag => $"--{Name}";
    public string? DefaultInWords => IsSwitch ? null : Default ?? Otherwise;

    /// <exception cref="FormatException">The text is no such value; the message says what is expected.</exception>
    public abstract object ParseBoxed(string text);
}

/// <summary>
/// A setting and the parser of its text, which throws a <see cref="FormatException"/> that says what is expected.
/// </summary>
public sealed record Setting<T>(string Name, string Placeholder, string Help, Func<string, T> Parse)
    : Setting(Name, Placeholder, Help)
    where T : notnull
{
    public override object ParseBoxed(string text) => Parse(text);
}
