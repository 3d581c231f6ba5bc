namespace FiberSim.Core.Stages;

/// <summary>Two files to compare, and the name that they have in a report.</summary>
internal sealed record FilePair(string Name, string First, string Second);

/// <summary>The verdict on one dataset, attribute or file.</summary>
public sealed class Finding
{
    internal Finding(FilePair files, string name, bool agrees, string text) =>
        (Files, Name, Agrees, Text) = (files, name, agrees, text);

    /// <summary>The file's name, or its path within the folders.</summary>
    public string File => Files.Name;

    /// <summary>What was compared.</summary>
    public string Name { get; }

    /// <summary>Whether the two agree.</summary>
    public bool Agrees { get; }

    /// <summary>The finding in words.</summary>
    public string Text { get; }

    /// <summary>The figures, for datasets of the same shape.</summary>
    public Difference? Difference { get; private init; }

    internal FilePair Files { get; }

    internal static Finding Of(FilePair files, string name, Difference difference)
    {
        string place = $"[{string.Join(", ", difference.Place)}]";
        string largest = double.IsFinite(difference.Largest)
            ? $"largest difference {ResultValue.Format(difference.Largest)}"
            : "a value on one side only";
        string verdict = difference.Beyond == 0
            ? "within tolerance"
            : $"{difference.Beyond} of {difference.Count} values beyond tolerance";
        string text =
            difference.Largest == 0 ? "equal" : $"{largest} at {place}, RMS {ResultValue.Format(difference.Rms)}; {verdict}";
        return new Finding(files, name, difference.Beyond == 0, text) { Difference = difference };
    }
}

/// <summary>How far two datasets lie apart.</summary>
public sealed class Difference
{
    internal Difference(double largest, long[] place, double rms, long beyond, long count) =>
        (Largest, Place, Rms, Beyond, Count) = (largest, place, rms, beyond, count);

    /// <summary>The largest difference; infinite where only one side has a value.</summary>
    public double Largest { get; }

    /// <summary>Its coordinates.</summary>
    public IReadOnlyList<long> Place { get; }

    /// <summary>The root mean square of the finite differences.</summary>
    public double Rms { get; }

    /// <summary>The number of values beyond the tolerance.</summary>
    public long Beyond { get; }

    /// <summary>The number of values.</summary>
    public long Count { get; }
}
