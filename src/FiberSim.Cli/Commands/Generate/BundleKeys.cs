using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Toml;

namespace FiberSim.Cli.Commands;

/// <summary>The keys of a study's [[bundle]] tables.</summary>
internal static class BundleKeys
{
    public static readonly Setting<string> Name = Define.Text("name", "TEXT", "the bundle's name in sweeps, pictures and files");

    private static readonly Setting<double> Beading =
        Define.Number("beading", "A", "how far the radius swells and narrows along each fiber, as a share of it", 0);

    private static readonly Setting<double> BeadSpacing =
        Define.Number("bead-spacing", "D", "the distance between beads, in µm") with { Otherwise = "five mean diameters" };

    private static readonly Setting<double> NodeSpacing =
        Define.Number("node-spacing", "D", "the distance between nodes of Ranvier, in µm") with
        {
            Otherwise = "no nodes",
        };

    private static readonly Setting<double> NodeLength =
        Define.Number("node-length", "L", "the length over which a node narrows and widens again, in µm") with
        {
            Otherwise = "two segments",
        };

    private static readonly Setting<double> NodeScale = Define.Number(
        "node-scale", "S", "the radius in a node's middle, as a share of the fiber's",
        new RanvierNodes(1).Scale);

    private static readonly Setting<double> SegmentLength =
        Define.Number("segment-length", "L", "the distance between a fiber's points, in µm") with
        {
            Otherwise = "the mean diameter; an undisturbed straight stretch is one segment",
        };

    private static readonly Setting<double> Jitter =
        Define.Number(
            "jitter", "D", "moves each coordinate of each point at random by up to this, in µm", 0);

    private static readonly Setting<double> Undulation =
        Define.Number("undulation", "A", "the amplitude of a sine wave along each fiber, in µm") with
        {
            Otherwise = "none",
        };

    private static readonly Setting<double> Wavelength =
        Define.Number("undulation-wavelength", "L", "the length of one such wave, in µm");

    private static readonly Setting<double> WatsonKappa = Define.Number(
        "watson-kappa", "K", "tilts each fiber at random by a Watson distribution; 0 is isotropic, 30 about 10°") with
    {
        Otherwise = "no dispersion",
    };

    private static readonly Setting<Layer> Layers =
        Define.Layers("a shell of its fibers, from the inside out: radius scale, Δn, µ in 1/mm, optic axis") with
        {
            Otherwise = "what the simulation chooses",
        };

    private static readonly Setting<bool> Fixed = Define.Switch("fixed", "the collision solver leaves it where it is");

    /// <summary>Those that every shape takes.</summary>
    public static IReadOnlyList<Setting> Common { get; } =
    [
        Name, ShapeKeys.Shape, .. RadiusKeys.All, .. MyelinKeys.All, Beading, BeadSpacing, NodeSpacing, NodeLength, NodeScale,
        SegmentLength, Jitter, Undulation, Wavelength, WatsonKappa, .. PlacementKeys.All, Layers, Fixed,
    ];

    /// <summary>Those of any shape.</summary>
    public static IReadOnlyList<Setting> All { get; } =
        [.. Common.Take(2).Concat(Enum.GetValues<ShapeKind>().SelectMany(ShapeKeys.Of)).Concat(Common)
            .DistinctBy(setting => setting.Name)];

    /// <summary>The table's values, once it is sure that each key applies to its shape.</summary>
    public static SettingValues ValuesOf(StudyTable table)
    {
        SettingValues all = table.Read(All);
        ShapeKind shape = all.Get(ShapeKeys.Shape);
        Setting[] own = [.. Common, .. ShapeKeys.Of(shape)];
        if (All.Except(own).FirstOrDefault(all.Has) is not { } foreign)
            return table.Read(own);
        IEnumerable<string> owners = Enum.GetValues<ShapeKind>().Where(other => ShapeKeys.Of(other).Contains(foreign))
            .Select(Quoted);
        throw all.Invalid(
            foreign, $"does not apply to the shape {Quoted(shape)}; remove it, or set shape = {string.Join(" or ", owners)}");
    }

    public static BundleDesign Read(SettingValues values)
    {
        values.OnlyWith(Undulation, Wavelength);
        values.OnlyWith(Beading, BeadSpacing);
        bool keepsRadii = values.Get(ShapeKeys.Shape) is ShapeKind.File or ShapeKind.Labels && !RadiusKeys.All.Any(values.Has);
        return new BundleDesign(ShapeKeys.Read(values))
        {
            Name = values.Optional(Name) ?? "",
            Radii = keepsRadii ? null : RadiusKeys.Read(values),
            Myelination = MyelinKeys.Read(values),
            Beading = values.Has(Beading) ? new Beading(values.Get(Beading)) { Spacing = values.Optional(BeadSpacing) } : null,
            Nodes = ReadNodes(values),
            SegmentLength = values.Optional(SegmentLength),
            Jitter = values.Get(Jitter),
            Undulation = values.Optional(Undulation) is not 0 and double amplitude ? (amplitude, values.Get(Wavelength)) : null,
            WatsonKappa = values.Optional(WatsonKappa),
            Placement = PlacementKeys.Read(values),
            Layers = [.. values.All(Layers).OrderBy(layer => layer.Scale)],
            IsFixed = values.Get(Fixed),
        };
    }

    private static string Quoted(ShapeKind shape) => $"\"{Words.Hyphenated(shape)}\"";

    private static RanvierNodes? ReadNodes(SettingValues values)
    {
        values.OnlyWith(NodeSpacing, NodeLength, NodeScale);
        return values.Optional(NodeSpacing) is { } spacing
            ? new RanvierNodes(spacing) { Length = values.Optional(NodeLength), Scale = values.Get(NodeScale) }
            : null;
    }
}
