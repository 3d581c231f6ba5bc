using FiberSim.Viz.Drawing;

namespace FiberSim.Viz.Report;

/// <summary>A plot of a report, as pixels for the page and as a vector graphic to take away.</summary>
public sealed record Chart(string Description, byte[] Png, byte[]? Svg = null)
{
    /// <summary>Draws it, and disposes of the picture.</summary>
    internal static Chart Of(string description, Picture picture, bool isForPrint)
    {
        using (picture)
            return new Chart(description, picture.ToPng(), isForPrint ? picture.ToSvg() : null);
    }
}

/// <summary>An axis of a setting's values: numbers, or else names that stand at 0, 1, …</summary>
public sealed record SettingAxis(string Label, IReadOnlyList<string> Names, IReadOnlyList<double>? Numbers)
{
    public double this[int index] => Numbers?[index] ?? index;
}
