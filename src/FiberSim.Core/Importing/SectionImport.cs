using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Importing;

/// <summary>What a section's files leave open. What is null comes from the files, or has its default.</summary>
public sealed record SectionImport
{
    internal const double DefaultTilt = 5.5;

    private static readonly string[] MapNames =
        [MapName.Transmittance, MapName.Retardation, MapName.Direction, MapName.Mask, MapName.MyelinThickness];

    /// <summary>
    /// Files by what they hold: the ready-made maps "transmittance", "retardation" and "direction" in place of images, a
    /// "mask" that is 0 where pixels are left out, and the "myelin_thickness" in µm.
    /// </summary>
    public IReadOnlyDictionary<string, string> Maps { get; init; } = new Dictionary<string, string>();

    /// <summary>The instrument that took the images; by default the file's own, else 3D-PLI.</summary>
    public Modality? Modality { get; init; }

    /// <summary>One for all HDF5 inputs, or one for each input, or several views in one input.</summary>
    public IReadOnlyList<string> Datasets { get; init; } = [];

    /// <summary>The stored array's axes, in order.</summary>
    public IReadOnlyList<ImageAxis>? Axes { get; init; }

    /// <summary>Of colour images; by default green.</summary>
    public ColorChannel? Channel { get; init; }

    /// <summary>In place of <see cref="Channel"/>: the channel by its number, from 0.</summary>
    public int? ChannelIndex { get; init; }

    /// <summary>Of a file with several series or stage positions, the one to read, from 0.</summary>
    public int? Series { get; init; }

    /// <summary>The instrument's own readings, in degrees. With them, ready-made maps stand for images.</summary>
    public IReadOnlyList<double>? Angles { get; init; }

    /// <summary>Each stack's view in turn.</summary>
    public IReadOnlyList<View> Views { get; init; } = [];

    /// <summary>The tilt of the five usual views, in degrees.</summary>
    public double? Tilt { get; init; }

    /// <summary>In µm.</summary>
    public double? PixelSize { get; init; }

    /// <summary>In µm.</summary>
    public double? Thickness { get; init; }

    /// <summary>The intensity from which on the camera clips, in counts.</summary>
    public double? Saturation { get; init; }

    /// <summary>Files of images without tissue: one for all views, or one for each.</summary>
    public IReadOnlyList<string> Flats { get; init; } = [];

    /// <summary>Files of images without light, likewise.</summary>
    public IReadOnlyList<string> Darks { get; init; } = [];

    /// <summary>The intensity that the flat field stands for.</summary>
    public double? FlatLevel { get; init; }

    /// <summary>The direction of the instrument's 0°, in degrees.</summary>
    public double DirectionOffset { get => GivenDirectionOffset ?? 0; init => GivenDirectionOffset = value; }

    /// <summary>Whether the instrument counts its angles clockwise.</summary>
    public bool IsClockwise { get; init; }

    /// <summary>Whether a ready-made direction is in radians.</summary>
    public bool IsInRadians { get; init; }

    /// <summary>Null leaves the first light of scattered light imaging at the top.</summary>
    internal double? GivenDirectionOffset { get; private init; }

    /// <summary>One file of FiberSim's own, or one stack for each view, or none where there are only maps.</summary>
    internal IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>
    /// Whether one of FiberSim's own files gives all its maps, and not only those that an analysis starts from.
    /// </summary>
    internal bool KeepsAllMaps { get; init; }

    /// <summary>In the order in which they take their <see cref="Datasets"/>.</summary>
    internal IEnumerable<(string Map, string Path)> MapFiles =>
        Maps.OrderBy(map => Array.IndexOf(MapNames, map.Key)).Select(map => (map.Key, map.Value));

    /// <summary>How many views the settings name; 0 if they leave that to the files.</summary>
    internal int NamedViews => Views.Count > 0 ? Views.Count : Tilt is { } tilt ? View.Standard(tilt).Count : 0;

    /// <summary>An angle that the instrument read, in degrees anticlockwise from the picture's x axis.</summary>
    internal double Corrected(double angle) => DirectionOffset + (IsClockwise ? -angle : angle);

    internal void AddTo(SettingList list)
    {
        var tilts = new Interval(-90, 90) { ExcludesLow = true, ExcludesHigh = true };
        list.Texts("dataset", Datasets);
        AddAxes(list);
        list.Choice("channel", Channel);
        if (ChannelIndex is not null)
            list.Number("channel", ChannelIndex, Interval.Whole(0, ushort.MaxValue));
        list.Number("series", Series, Interval.Whole(0, ushort.MaxValue));
        list.Numbers("angles", Angles, Interval.Any);
        list.Number("tilt", Tilt, tilts);
        list.Texts("view", Views.Select(view => view.Checked("view", tilts)));
        SettingList.Require(Tilt is null || Views.Count == 0, "tilt", "`view` names each tilt already; give one or the other");
        list.Number("pixel", PixelSize, Interval.Positive);
        list.Number("thickness", Thickness, Interval.Positive);
        list.Number("saturation", Saturation, Interval.Positive);
        list.Inputs("flat", Flats);
        list.Inputs("dark", Darks);
        list.Number("flat-level", FlatLevel, Interval.Positive);
        SettingList.Require(FlatLevel is null || Flats.Count > 0, "flat-level", "there is no flat field; give `flat`");
        list.Choice("modality", Modality);
        list.Number("direction-offset", Modality == Polarimetry.Modality.Sli ? GivenDirectionOffset : DirectionOffset,
            Interval.Any);
        list.Switch("clockwise", IsClockwise);
        if (Maps.Keys.FirstOrDefault(map => !MapNames.Contains(map)) is { } unknown)
            throw new InputException($"no map '{unknown}' is read from a file; {Spelling.Suggest(unknown, MapNames)}");
        foreach (string map in MapNames)
            list.Input(map.Replace('_', '-'), Maps.GetValueOrDefault(map));
        list.Switch("radians", IsInRadians);
    }

    private void AddAxes(SettingList list)
    {
        string? names = Axes is null ? null : string.Join(',', Axes.Select(axis => SettingList.NameOf(axis)));
        SettingList.Require(
            Axes is null || (Axes.Distinct().Count() == Axes.Count && Axes.Contains(ImageAxis.Column)
                && Axes.Contains(ImageAxis.Row) != Axes.Contains(ImageAxis.RowUp)),
            "axes", $"'{names}' does not fit; give column, row or row-up, and no name twice, as in rotation,row,column");
        list.Text("axes", names);
    }
}
