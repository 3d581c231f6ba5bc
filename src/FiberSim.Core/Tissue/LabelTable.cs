using FiberSim.Core.Fibers;

namespace FiberSim.Core.Tissue;

/// <summary>
/// Numbers the layers: 0 is the background, then come each bundle's from the inside out, and last the cell bodies.
/// </summary>
internal sealed class LabelTable
{
    private readonly List<Material> _materials;

    /// <param name="model">The bundles and cell bodies.</param>
    /// <param name="settings">What they are made of.</param>
    /// <param name="sharesLabels">
    /// Whether bundles with equal layers get the same labels, which keeps the table in a register.
    /// </param>
    public LabelTable(FiberModel model, TissueSettings settings, bool sharesLabels)
    {
        _materials = [new Material(0, settings.BackgroundAbsorption ?? 0)];
        Dictionary<string, Shells> known = [];
        List<Shells> shells = [];
        foreach (Bundle bundle in model.Bundles)
        {
            bool heedsGRatios = bundle.GRatios.Count > 0 && settings.UsesPreset(bundle.Layers);
            IReadOnlyList<Layer> layers =
                heedsGRatios ? (settings.Myelin ?? new MyelinSettings()).AxonAndSheath : settings.LayersOf(bundle.Layers);
            string key = string.Join(' ', layers);
            if (!sharesLabels || !known.ContainsKey(key))
                known[key] = Add(layers, settings.Depolarization);
            shells.Add(known[key] with { HeedsGRatios = heedsGRatios });
        }
        if (model.Cells.Count > 0)
            shells.Add(Add([new Layer(1, 0, settings.CellAbsorption, LayerAxis.None)], []));
        Shells = [.. shells];
    }

    public IReadOnlyList<Material> Materials => _materials;

    /// <summary>One for each bundle, and then one for the cell bodies, if there are any.</summary>
    public Shells[] Shells { get; }

    private Shells Add(IReadOnlyList<Layer> layers, IReadOnlyList<double> depolarization)
    {
        if (depolarization.Count > 0 && depolarization.Count != layers.Count)
        {
            throw new InputException($"`depolarization`: {depolarization.Count} rates for the {layers.Count} layers " +
                $"{string.Join(' ', layers)}; give one for each, from the inside out");
        }
        double outerScale = layers[^1].Scale;
        float[] innerSquares = new float[layers.Count - 1];
        for (int i = 0; i < layers.Count; i++)
        {
            Layer layer = layers[i];
            _materials.Add(new Material(
                layer.Axis == LayerAxis.None ? 0 : layer.Birefringence, layer.Absorption,
                depolarization.Count > 0 ? depolarization[i] : 0, layer.Axis));
            if (i < innerSquares.Length)
                innerSquares[i] = Tissue.Shells.SquareOf(layer.Scale / outerScale);
        }
        return new Shells(outerScale, _materials.Count - 1, innerSquares);
    }
}
