using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>The two models of myelin's birefringence (Menzel et al. 2015, section 3.1).</summary>
public enum MyelinModel
{
    /// <summary>Negative birefringence along the fiber.</summary>
    Macroscopic,

    /// <summary>Positive birefringence with radial axes.</summary>
    Microscopic,
}

/// <summary>A clear axon in a birefringent sheath.</summary>
public sealed record MyelinSettings
{
    /// <summary>Where the sheath's optic axes point.</summary>
    public MyelinModel Model { get; init; }

    /// <summary>The axon's radius over the fiber's, for the fibers that have no g-ratio of their own.</summary>
    public double GRatio { get; init; } = Axons.UsualGRatio;

    /// <summary>
    /// The size of Δn. The default makes 70 µm of myelin a quarter-wave plate (Menzel et al. 2015, section 3.3).
    /// </summary>
    public double Birefringence { get; init; } = 0.001875;

    /// <summary>The sheath's µ, in 1/mm.</summary>
    public double Absorption { get; init; } = 5;

    internal IReadOnlyList<Layer> Layers => GRatio > 0 ? AxonAndSheath : [AxonAndSheath[1]];

    /// <summary>Both layers, even if the axon's is empty.</summary>
    internal IReadOnlyList<Layer> AxonAndSheath =>
    [
        new Layer(GRatio, 0, 0, LayerAxis.None),
        Model == MyelinModel.Macroscopic
            ? new Layer(1, -Birefringence, Absorption, LayerAxis.Parallel)
            : new Layer(1, Birefringence, Absorption, LayerAxis.Radial),
    ];
}

/// <summary>How a section is cut from a fiber model, and what it is made of.</summary>
public sealed record TissueSettings
{
    /// <summary>The field of view in x and y, and the section in z. Without it: the whole model, at most 60 µm thick.</summary>
    public Box? Box { get; init; }

    /// <summary>The edge of a voxel, in µm. Without it: what resolves the thinnest layer in reasonable time.</summary>
    public double? VoxelSize { get; init; }

    /// <summary>
    /// The layers of all fibers. Without them <see cref="Myelin"/> holds, or else a bundle's own, or else the default
    /// myelin.
    /// </summary>
    public IReadOnlyList<Layer> Layers { get; init; } = [];

    /// <summary>A preset for the layers of all fibers.</summary>
    public MyelinSettings? Myelin { get; init; }

    /// <summary>For each layer from the inside out, the rate at which the degree of polarisation decays, in 1/mm.</summary>
    public IReadOnlyList<double> Depolarization { get; init; } = [];

    /// <summary>µ between the fibers, in 1/mm. Without it: none.</summary>
    public double? BackgroundAbsorption { get; init; }

    /// <summary>µ in the cell bodies, in 1/mm.</summary>
    public double CellAbsorption { get; init; } = 2;

    /// <summary>Whether the section is seen from its other side: turned by 180° about the y axis through its centre.</summary>
    public bool IsFlipped { get; init; }

    /// <summary>The layers of a bundle that may have its own, from the inside out.</summary>
    internal IReadOnlyList<Layer> LayersOf(IReadOnlyList<Layer> own)
    {
        IReadOnlyList<Layer> given = Layers.Count > 0 ? Layers : Myelin?.Layers ?? own;
        List<Layer> sorted = [];
        foreach (Layer layer in given.Count > 0 ? given : new MyelinSettings().Layers)
            sorted.Insert(sorted.FindLastIndex(inner => inner.Scale <= layer.Scale) + 1, layer);
        return sorted;
    }

    /// <summary>Whether a bundle with these layers of its own gets the preset, and with it its fibers' g-ratios.</summary>
    internal bool UsesPreset(IReadOnlyList<Layer> own) => Layers.Count == 0 && (Myelin is not null || own.Count == 0);

    /// <summary>The settings that a ready-made volume has no use for.</summary>
    internal static IReadOnlyList<string> NamesForFibers { get; } =
        ["layer", "g-ratio", "birefringence", "myelin-absorption", "myelin", "cell-absorption"];

    /// <summary>Of absorption and depolarisation, in 1/mm.</summary>
    internal static Interval Rates { get; } = new(0, 1e9);

    internal void AddTo(SettingList list)
    {
        MyelinSettings usual = new(), myelin = Myelin ?? usual;
        list.Box("box", Box);
        list.Number("voxel", VoxelSize, Interval.Positive);
        Layer.AddTo(list, Layers);
        list.Choice("myelin", Myelin?.Model);
        list.Number("g-ratio", myelin.GRatio, new Interval(0, 1) { ExcludesHigh = true }, usual.GRatio);
        list.Number("birefringence", myelin.Birefringence, Interval.Share, usual.Birefringence);
        list.Number("myelin-absorption", myelin.Absorption, Rates, usual.Absorption);
        list.Number("background-absorption", BackgroundAbsorption, Rates);
        list.Number("cell-absorption", CellAbsorption, Rates, new TissueSettings().CellAbsorption);
        list.Numbers("depolarization", Depolarization, Rates);
        list.Switch("flip", IsFlipped);
    }
}
