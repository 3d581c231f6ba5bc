using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers;

/// <summary>
/// Bundles of nerve fibers, each fiber a chain of points with radii. No stage changes the model that it is given.
/// </summary>
/// <param name="Bundles">The bundles, in the order of their labels.</param>
public sealed record FiberModel(IReadOnlyList<Bundle> Bundles)
{
    /// <summary>Spherical cell bodies between the fibers.</summary>
    public IReadOnlyList<FiberPoint> Cells { get; init; } = [];

    /// <summary>
    /// The edges of the cell that repeats, in µm, with 0 on an axis that does not. The cell is centred on the origin.
    /// </summary>
    public Vec3 Period { get; init; }

    /// <summary>The fibers of all bundles, in order.</summary>
    public IEnumerable<FiberPoint[]> Fibers => Bundles.SelectMany(bundle => bundle.Fibers);

    /// <summary>The g-ratio of each of <see cref="Fibers"/>, NaN where it has none.</summary>
    internal IEnumerable<double> GRatios => Bundles.SelectMany(bundle => bundle.Fibers.Select((_, i) => bundle.GRatioOf(i)));

    internal bool HasGRatios => Bundles.Any(bundle => bundle.HasGRatios);
    internal bool IsPeriodic => Period != default;
    internal Lattice Lattice => new(Period);
    internal int FiberCount => Bundles.Sum(bundle => bundle.Fibers.Count);
    internal int PointCount => Fibers.Sum(fiber => fiber.Length);

    /// <summary>The smallest box that holds all fibers and cell bodies, with their radii.</summary>
    public Box Bounds()
    {
        Box bounds = Box.Empty;
        foreach (FiberPoint[] fiber in Fibers.Append([.. Cells]))
        {
            foreach (FiberPoint point in fiber)
                bounds = bounds.Union(point.Bounds);
        }
        return bounds;
    }

    /// <summary>The same bundles and cell bodies, with every point changed.</summary>
    internal FiberModel Map(Converter<FiberPoint, FiberPoint> change) => new(
        [.. Bundles.Select(bundle =>
            bundle with { Fibers = [.. bundle.Fibers.Select(fiber => Array.ConvertAll(fiber, change))] })])
    {
        Cells = [.. Cells.Select(change.Invoke)],
        Period = Period,
    };
}
