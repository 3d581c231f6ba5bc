namespace FiberSim.Core.Fibers;

/// <summary>The axons within a model's sheaths.</summary>
internal static class Axons
{
    /// <summary>For fibers of which nothing else is known.</summary>
    public const double UsualGRatio = 0.7;

    /// <summary>A usual value for cytoplasm.</summary>
    public const double RefractiveIndex = 1.35;

    /// <summary>The fibers that have neither a g-ratio nor layers to tell one.</summary>
    public static int CountAssumed(FiberModel model) =>
        model.Bundles.Sum(bundle => bundle.Fibers.Where((_, fiber) => double.IsNaN(KnownGRatio(bundle, fiber))).Count());

    /// <summary>Each fiber thinned to its axon, which has no sheath. Cell bodies stay.</summary>
    public static FiberModel Of(FiberModel model) => model with
    {
        Bundles = [.. model.Bundles.Select(bundle => (bundle with { GRatios = [], Layers = [] }).WithPiecesAt(
            fiber => AxonOf(bundle.Fibers[fiber], KnownGRatio(bundle, fiber))))],
    };

    /// <summary>The same fibers, made as they are asked for.</summary>
    public static IEnumerable<FiberPoint[]> OneByOne(FiberModel model) => model.Bundles.SelectMany(bundle =>
        bundle.Fibers.SelectMany((points, fiber) => AxonOf(points, KnownGRatio(bundle, fiber))));

    private static FiberPoint[][] AxonOf(FiberPoint[] fiber, double known) =>
        (known >= 0 ? known : UsualGRatio) is > 0 and var ratio
            ? [Array.ConvertAll(fiber, point => point with { Radius = ratio * point.Radius })]
            : [];

    /// <summary>The fiber's own, or else the scale of the innermost of several layers.</summary>
    private static double KnownGRatio(Bundle bundle, int fiber) => bundle.GRatioOf(fiber) is >= 0 and var own ? own
        : bundle.Layers.Count > 1 ? Math.Min(1, bundle.Layers.Min(layer => layer.Scale)) : double.NaN;
}
