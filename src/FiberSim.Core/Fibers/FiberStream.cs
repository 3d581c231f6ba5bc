namespace FiberSim.Core.Fibers;

/// <summary>A fiber, with its bundle's index and its g-ratio, which is NaN if it has none.</summary>
internal readonly record struct StreamedFiber(int Bundle, FiberPoint[] Points, double GRatio);

/// <summary>A model whose fibers are made or read one after the other, so that it may be larger than the memory.</summary>
/// <param name="Outline">All but the fibers: empty bundles with their names and layers, the cell bodies and the period.</param>
/// <param name="Fibers">In the model's order, and the same each time that they are enumerated.</param>
internal sealed record FiberStream(FiberModel Outline, IEnumerable<StreamedFiber> Fibers)
{
    public IEnumerable<FiberPoint[]> Points => Fibers.Select(fiber => fiber.Points);

    public static FiberStream Of(FiberModel model) => new(
        model with { Bundles = [.. model.Bundles.Select(bundle => bundle with { Fibers = [], GRatios = [] })] }, FibersOf(model));

    /// <summary>Fibers in lists of about so many points, for threads to share.</summary>
    public static IEnumerable<List<T>> Batches<T>(IEnumerable<T> fibers, long points, Func<T, long> pointsOf)
    {
        List<T> batch = [];
        long held = 0;
        foreach (T fiber in fibers)
        {
            batch.Add(fiber);
            if ((held += pointsOf(fiber)) < points)
                continue;
            yield return batch;
            (batch, held) = ([], 0);
        }
        if (batch.Count > 0)
            yield return batch;
    }

    /// <summary>The whole model in memory.</summary>
    public FiberModel Collect()
    {
        List<FiberPoint[]>[] fibers = [.. Outline.Bundles.Select(_ => new List<FiberPoint[]>())];
        List<double>[] ratios = [.. Outline.Bundles.Select(_ => new List<double>())];
        foreach (StreamedFiber fiber in Fibers)
        {
            fibers[fiber.Bundle].Add(fiber.Points);
            ratios[fiber.Bundle].Add(fiber.GRatio);
        }
        return Outline with
        {
            Bundles = [.. Outline.Bundles.Select((bundle, index) => bundle with
            {
                Fibers = fibers[index],
                GRatios = ratios[index].TrueForAll(double.IsNaN) ? [] : ratios[index],
            })],
        };
    }

    private static IEnumerable<StreamedFiber> FibersOf(FiberModel model)
    {
        for (int index = 0; index < model.Bundles.Count; index++)
        {
            Bundle bundle = model.Bundles[index];
            for (int fiber = 0; fiber < bundle.Fibers.Count; fiber++)
                yield return new StreamedFiber(index, bundle.Fibers[fiber], bundle.GRatioOf(fiber));
        }
    }
}
