namespace FiberSim.Core.Fibers;

/// <summary>Fibers that share a name and a structure.</summary>
/// <param name="Fibers">Each fiber's points, in order along it.</param>
public sealed record Bundle(IReadOnlyList<FiberPoint[]> Fibers)
{
    /// <summary>The user's name for it, or none.</summary>
    public string Name { get; init; } = "";

    /// <summary>Its shells from the inside out. With none, a simulation chooses them.</summary>
    public IReadOnlyList<Layer> Layers { get; init; } = [];

    /// <summary>Whether the collision solver leaves it where it is.</summary>
    public bool IsFixed { get; init; }

    /// <summary>
    /// For each fiber, its axon's radius over its own: 1 for a fiber without myelin, and NaN where a simulation chooses it,
    /// as it does for all fibers if the list is empty.
    /// </summary>
    public IReadOnlyList<double> GRatios { get; init; } = [];

    internal bool HasGRatios => GRatios.Any(ratio => !double.IsNaN(ratio));

    internal double GRatioOf(int fiber) => GRatios.Count == 0 ? double.NaN : GRatios[fiber];

    /// <summary>The bundle with each fiber replaced by any number of pieces, which inherit its g-ratio.</summary>
    internal Bundle WithPieces(Func<FiberPoint[], IEnumerable<FiberPoint[]>> piecesOf) =>
        WithPiecesAt(at => piecesOf(Fibers[at]));

    /// <summary>The same, by each fiber's index.</summary>
    internal Bundle WithPiecesAt(Func<int, IEnumerable<FiberPoint[]>> piecesOf)
    {
        List<FiberPoint[]> pieces = [];
        List<double> ratios = [];
        for (int fiber = 0; fiber < Fibers.Count; fiber++)
        {
            pieces.AddRange(piecesOf(fiber));
            while (GRatios.Count > 0 && ratios.Count < pieces.Count)
                ratios.Add(GRatios[fiber]);
        }
        return this with { Fibers = pieces, GRatios = ratios };
    }
}
