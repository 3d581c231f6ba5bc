using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>About how large a bundle will be before it is cut, known at once from a few of its fibers.</summary>
internal readonly record struct BundleForecast(double Fibers, double Points)
{
    /// <summary>The most seeds that are placed for it.</summary>
    public const int PilotSeeds = 64;

    /// <summary>
    /// A radius below one wrap of myelin, in µm, was most likely given in mm, so only small bundles may have it.
    /// </summary>
    private const double FineRadius = 0.01, MostFineFibers = 1e6;

    /// <exception cref="InputException">A bundle's size shows that its radius is in the wrong unit.</exception>
    public static BundleForecast Of(ModelDesign design)
    {
        BundleForecast[] bundles =
            [.. Widening.Of(design).Bundles.Select(bundle => InputException.Naming(bundle.Origin, () => Of(bundle)))];
        return new BundleForecast(bundles.Sum(bundle => bundle.Fibers), bundles.Sum(bundle => bundle.Points));
    }

    private static BundleForecast Of(BundleDesign design)
    {
        double? count = null;
        var random = new RandomStream(0, "forecast");
        CenterLines pilot = design.Shape.Lay(design with { TakeCount = seeds => count = seeds }, random.For(0));
        double fibers = count ?? pilot.Count;
        if (design.Radii?.Mean is < FineRadius and var radius && fibers > MostFineFibers)
        {
            throw new InputException($"a radius of {radius} µm makes {fibers:N0} fibers, and the most that thin are " +
                $"{MostFineFibers:N0}; give the radius in µm");
        }
        return pilot.Count == 0
            ? default
            : new BundleForecast(fibers, new FiberBuilder(design, pilot, random.For(1)).EstimatePoints() * fibers / pilot.Count);
    }
}
