using FiberSim.Cli.Frame;

namespace FiberSim.Cli.Comparing;

/// <summary>Two files to compare, and the name that they have in a report.</summary>
internal sealed record FilePair(string Name, string First, string Second);

/// <summary>The verdict on one dataset, attribute or file.</summary>
/// <param name="Files">Where it is.</param>
/// <param name="Name">What was compared.</param>
/// <param name="Agrees">Whether the two agree.</param>
/// <param name="Text">The finding in words.</param>
internal sealed record Finding(FilePair Files, string Name, bool Agrees, string Text)
{
    /// <summary>The figures, for datasets of the same shape.</summary>
    public Difference? Difference { get; init; }

    public static Finding Of(FilePair files, string name, Difference difference)
    {
        string place = $"[{string.Join(", ", difference.Place)}]";
        string largest = double.IsFinite(difference.Largest)
            ? $"largest difference {Figure.Format(difference.Largest)}"
            : "a value on one side only";
        string verdict = difference.Beyond == 0
            ? "within tolerance"
            : $"{difference.Beyond} of {difference.Count} values beyond tolerance";
        string text = difference.Largest == 0 ? "equal" : $"{largest} at {place}, RMS {Figure.Format(difference.Rms)}; {verdict}";
        return new Finding(files, name, difference.Beyond == 0, text) { Difference = difference };
    }
}
