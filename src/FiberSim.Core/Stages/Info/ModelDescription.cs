using FiberSim.Core.Fibers;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Stages;

/// <summary>A fiber model's counts, bounds, radii, volume fraction, overlaps and orientations.</summary>
internal static class ModelDescription
{
    private const int AngleStep = 15, MostBundles = 20;

    public static IEnumerable<ResultValue> Of(ModelSource source, Box? box, RunContext context)
    {
        FiberModel whole = source.Around(null);
        ResultValue[] counts = [.. ModelResults.Counts(whole, source.Counts), ResultValue.Of("cell bodies", whole.Cells.Count)];
        if (whole.FiberCount == 0)
            return counts;
        ModelResults.RequireFibers(source, box);
        FiberModel model = source.Around(box);
        if (box is { } region && source.Large?.Fits(region) == true)
            counts = [.. counts, new("described below", "only the stretches of fibers near the box, since the model is large")];
        var overlaps = PagedOverlaps.Find(source, box, context);
        Box measured = box ?? model.Lattice.Cell(model.Bounds());
        return
        [
            .. counts,
            .. Shapes(model),
            .. HistologyDescription.Distributions(model),
            .. model.IsPeriodic ? new[] { ModelResults.Period(model) } : [],
            ResultValue.Of("box", measured),
            .. HistologyDescription.Fractions(model, measured),
            ResultValue.Of("collisions", overlaps.Count),
            ResultValue.Of("colliding segments", overlaps.CollidingSegments),
            ResultValue.Of("deepest overlap", overlaps.Deepest, "µm"),
            .. Orientations(new OrientationDistribution(model.Fibers, box)),
            .. model.Bundles.Take(MostBundles).Select(
                (bundle, index) => new ResultValue($"bundle {index}", LineOf(bundle, whole.Bundles[index].Fibers.Count, box))),
        ];
    }

    private static IEnumerable<ResultValue> Shapes(FiberModel model)
    {
        static ResultValue[] Three(string name, Extent? values) => values is (double least, double mean, double most)
            ? [ResultValue.Of($"min {name}", least, "µm"), ResultValue.Of($"mean {name}", mean, "µm"),
                ResultValue.Of($"max {name}", most, "µm")]
            : [];

        double bendRadius = FiberStatistics.LeastBendRadius(model.Fibers);
        return
        [
            ResultValue.Of("bounds", model.Bounds()),
            .. Three("radius", FiberStatistics.Radii(model.Fibers)),
            .. Three("segment length", FiberStatistics.SegmentLengths(model.Fibers)),
            double.IsFinite(bendRadius)
                ? ResultValue.Of("min bend radius", bendRadius, "µm")
                : new ResultValue("min bend radius", "no bends", bendRadius),
        ];
    }

    /// <summary>The bins are centred on round angles, since that is where designed fibers lie.</summary>
    private static ResultValue[] Orientations(OrientationDistribution axes)
    {
        const int Directions = 180 / AngleStep, Inclinations = 90 / AngleStep + 1;

        static ResultValue Shares(string name, double[] shares) =>
            new(name, string.Join(", ", shares.Select((share, bin) => $"{bin * AngleStep}° {100 * share:F0} %")))
            {
                Numbers = shares,
            };

        if (axes.Length == 0)
            return [];
        AxisAngles main = Rounded(axes.MainAxis());
        return
        [
            ResultValue.Of("fiber length", axes.Length, "µm"),
            ResultValue.Of("main direction", main.Direction, "°"),
            ResultValue.Of("main inclination", main.Inclination, "°"),
            ResultValue.Of("mean angle to main axis", Math.Round(axes.MeanAngleTo(main), 2), "°"),
            Shares("directions",
                axes.Histogram(Directions, axis => (int)Math.Round(AxisAngles.Of(axis).Direction / AngleStep) % Directions)),
            Shares("inclinations",
                axes.Histogram(Inclinations, axis => (int)Math.Round(Math.Abs(AxisAngles.Of(axis).Inclination) / AngleStep))),
        ];
    }

    /// <summary>To a hundredth of a degree, so that an axis along x reads 0° and not 180°.</summary>
    private static AxisAngles Rounded(AxisAngles axis) => Math.Round(axis.Direction, 2) is < 180 and double direction
        ? new AxisAngles(direction + 0.0, Math.Round(axis.Inclination, 2) + 0.0)
        : new AxisAngles(0, 0 - Math.Round(axis.Inclination, 2));

    private static string LineOf(Bundle bundle, int fibers, Box? box)
    {
        List<string> parts = bundle.Name.Length > 0 ? [bundle.Name] : [];
        parts.Add(fibers == 1 ? "1 fiber" : $"{fibers} fibers");
        if (new OrientationDistribution(bundle.Fibers, box) is { Length: > 0 } axes)
        {
            AxisAngles main = Rounded(axes.MainAxis());
            parts.Add($"direction {main.Direction:F1}°, inclination {main.Inclination:F1}°");
            parts.Add($"mean angle to that axis {axes.MeanAngleTo(main):F1}°");
        }
        if (bundle.IsFixed)
            parts.Add("fixed");
        parts.AddRange(bundle.Layers.Select(layer => $"layer {layer}"));
        return string.Join("; ", parts);
    }
}
