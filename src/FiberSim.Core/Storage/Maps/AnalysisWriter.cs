using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Scattering;

namespace FiberSim.Core.Storage.Maps;

/// <summary>
/// Writes the maps of an analysis, and any that a later step adds to its bands, as a file of the kind <c>maps</c>.
/// </summary>
internal sealed class AnalysisWriter
{
    private readonly PictureWriter _writer;
    private readonly Dictionary<string, PictureSlot> _slots = [];

    /// <summary>Declares the analysis's maps in a writer that has not begun.</summary>
    public AnalysisWriter(PictureWriter writer, SectionAnalysis analysis) : this(writer, analysis.Section, analysis.Maps)
    {
        _slots[MapName.Inclination].Slot.Set("signed", analysis.IsSigned ? 1L : 0L);
        writer.File.Set("inclination_sign", analysis.IsSigned ? "signed" : "unsigned");
        if (analysis.Section.Images is not null)
            writer.File.Set("gain", analysis.Settings.Gain!.Value);
    }

    /// <summary>Declares these maps of a section in a writer that has not begun.</summary>
    public AnalysisWriter(PictureWriter writer, Section section, IEnumerable<string> maps)
    {
        _writer = writer;
        foreach (string name in maps)
            Add(name, UnitsOf(name));
        if (section.Thickness is { } thickness)
            writer.File.Set("section_thickness", thickness);
    }

    public static string UnitsOf(string map) => map[(map.LastIndexOf('/') + 1)..] switch
    {
        MapName.Direction or MapName.Inclination or MapName.AngularError or "dispersion" => Units.Degrees,
        MapName.MyelinThickness => Units.Micrometers,
        MapName.Transmittance or MapName.MeanIntensity => Units.Intensity,
        var name when name is SliMap.PeakWidth or SliMap.PeakDistance || SliMap.Directions.Contains(name) => Units.Degrees,
        _ => map.StartsWith("fourier/", StringComparison.Ordinal) ? Units.Intensity : Units.None,
    };

    /// <summary>Declares a further map, which each band must then hold under this name.</summary>
    public PictureSlot Add(string name, string units) => _slots[name] = _writer.Add(name, units);

    /// <summary>Writes all maps of a band. Several threads may write at once.</summary>
    public void Write(Band band)
    {
        foreach ((string name, PictureSlot slot) in _slots)
            slot.WriteBand<float>(band.Rows, band.Values(name));
    }
}
