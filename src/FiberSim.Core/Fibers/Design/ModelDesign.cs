using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>All that decides a generated model.</summary>
/// <param name="Bundles">The bundles, in order.</param>
public sealed record ModelDesign(IReadOnlyList<BundleDesign> Bundles)
{
    /// <summary>Groups of spherical cell bodies.</summary>
    public IReadOnlyList<CellDesign> Cells { get; init; } = [];

    /// <summary>Moves and cuts the whole model, after each bundle's own placement.</summary>
    public Placement Placement { get; init; } = new();

    /// <summary>
    /// Whether a box meets its volume fraction to within half a fiber, and not only on average. A cell that repeats keeps
    /// the fraction that it is given.
    /// </summary>
    public bool FillsExactly { get; init; }

    /// <summary>
    /// Multiplies the x and y of the whole layout and the widths of tracts. The fibers and the thickness stay as they are.
    /// </summary>
    public double LateralScale { get; init; } = 1;

    /// <summary>The seed of all random numbers.</summary>
    public long Seed { get; init; }

    /// <summary>How messages name the model, such as its study.</summary>
    public string Origin { get; init; } = "the model";

    internal void AddTo(SettingList list)
    {
        Placement.AddTo(list);
        list.Number("lateral-scale", LateralScale, new Interval(0, 1e4) { ExcludesLow = true });
        list.Seed(Seed);
        list.Tables("bundle", Bundles.Select(bundle => (bundle.Origin, (Action<SettingList>)bundle.AddTo)));
        list.Tables("cells", Cells.Select(group => (group.Origin, (Action<SettingList>)group.AddTo)));
    }
}

/// <summary>One bundle: where its fibers run, how thick and how wavy they are, and what they are made of.</summary>
/// <param name="Shape">Where its fibers run.</param>
public sealed record BundleDesign(BundleShape Shape)
{
    /// <summary>The bundle's name in the model.</summary>
    public string Name { get; init; } = "";

    /// <summary>If set, it hears how many seeds the bundle has, and only a few are placed.</summary>
    internal Action<double>? TakeCount { get; init; }

    /// <summary>The fibers' radii. Only an <see cref="ImportedShape"/> may go without, and then keeps its own.</summary>
    public Radii? Radii { get; init; }

    /// <summary>The fibers' g-ratios. Without it, only those of an <see cref="ImportedShape"/> may have any.</summary>
    public Myelination? Myelination { get; init; }

    /// <summary>Beads, if any.</summary>
    public Beading? Beading { get; init; }

    /// <summary>Nodes of Ranvier, if any.</summary>
    public RanvierNodes? Nodes { get; init; }

    /// <summary>
    /// The distance between a fiber's points in µm. By default it is the mean diameter, where points are needed.
    /// </summary>
    public double? SegmentLength { get; init; }

    /// <summary>Each coordinate of each point moves at random by up to this many µm.</summary>
    public double Jitter { get; init; }

    /// <summary>A sine wave along each fiber, in a plane and with a phase of its own, in µm.</summary>
    public (double Amplitude, double Wavelength)? Undulation { get; init; }

    /// <summary>The concentration κ of the Watson distribution by which fibers are tilted; 0 is isotropic.</summary>
    public double? WatsonKappa { get; init; }

    /// <summary>Moves and cuts the finished bundle.</summary>
    public Placement Placement { get; init; } = new();

    /// <inheritdoc cref="Bundle.Layers"/>
    public IReadOnlyList<Layer> Layers { get; init; } = [];

    /// <inheritdoc cref="Bundle.IsFixed"/>
    public bool IsFixed { get; init; }

    /// <summary>How messages name the bundle, such as its place in a study.</summary>
    public string Origin { get; init; } = "a bundle";

    internal void AddTo(SettingList list)
    {
        list.Text("name", Name);
        Shape.AddTo(list);
        Radii?.AddTo(list);
        Myelination?.AddTo(list, Radii);
        list.Number("beading", Beading?.Amplitude, new Interval(0, 1) { ExcludesHigh = true });
        list.Number("bead-spacing", Beading?.Spacing, Interval.Positive);
        list.Number("node-spacing", Nodes?.Spacing, Interval.Positive);
        list.Number("node-length", Nodes?.Length, Interval.Positive);
        SettingList.Require(!(Nodes?.Length > Nodes?.Spacing),
            "node-length", $"nodes this long would run into each other; give at most node-spacing, {Nodes?.Spacing}");
        list.Number("node-scale", Nodes?.Scale, Interval.Positive);
        list.Number("segment-length", SegmentLength, Interval.Positive);
        list.Number("jitter", Jitter, Interval.NotNegative);
        list.Number("undulation", Undulation?.Amplitude, Interval.NotNegative);
        list.Number("undulation-wavelength", Undulation?.Wavelength, Interval.Positive);
        list.Number("watson-kappa", WatsonKappa, Interval.NotNegative);
        Placement.AddTo(list);
        Layer.AddTo(list, Layers);
        SettingList.Require(Layers.DistinctBy(layer => layer.Scale).Count() == Layers.Count,
            "layer", "two layers have the same scale, so one would be empty; give each its own");
        list.Switch("fixed", IsFixed);
    }
}

/// <summary>Places at regular distances where a fiber narrows evenly and widens again. Each fiber has its own phase.</summary>
/// <param name="Spacing">From node to node, in µm.</param>
public sealed record RanvierNodes(double Spacing)
{
    /// <summary>From full radius to full radius, in µm. By default it is two segments, and at most half the spacing.</summary>
    public double? Length { get; init; }

    /// <summary>The radius in the middle of a node, as a share of the fiber's.</summary>
    public double Scale { get; init; } = 0.75;
}

/// <summary>Spherical cell bodies, at given centres or scattered through a box without touching.</summary>
/// <param name="Radii">Their radii.</param>
public sealed record CellDesign(Radii Radii)
{
    /// <summary>Given centres, in µm.</summary>
    public IReadOnlyList<Vec3> Centers { get; init; } = [];

    /// <summary>How many more are scattered, and the box that holds their centres.</summary>
    public (int Count, Box Box)? Scattered { get; init; }

    /// <summary>How messages name the group, such as its place in a study.</summary>
    public string Origin { get; init; } = "cells";

    internal void AddTo(SettingList list)
    {
        list.Points("points", Centers);
        list.Number("count", Scattered?.Count, Interval.Whole(0));
        list.Box("box", Scattered?.Box, mayBeFlat: true);
        Radii.AddTo(list);
    }
}
