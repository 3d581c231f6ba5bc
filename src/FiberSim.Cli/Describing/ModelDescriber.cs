using FiberSim.Cli.Frame;
using FiberSim.Cli.Options;
using FiberSim.Cli.Settings;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;

namespace FiberSim.Cli.Describing;

/// <summary>A fiber model's counts, bounds, radii, volume fraction, overlaps and orientations.</summary>
internal sealed class ModelDescriber : IDescriber
{
    private const int AngleStep = 15, MostBundles = 20;

    private static readonly Setting<Box> Box =
        Define.Box("box", "where a model's volume fraction, collisions and orientations are measured, in µm") with
        {
            Otherwise = "its bounds",
        };

    public IReadOnlyList<Setting> Settings => [Box, .. ModelInputOptions.All];

    public bool Accepts(ProbedFile file) => ModelFiles.IsModel(file.Path);

    public IEnumerable<Figure> Describe(Invocation call)
    {
        FiberModel model = ModelInputOptions.Read(call).Model;
        Box? box = call.Values.Optional(Box);
        Figure[] counts =
        [
            Figure.Of("bundles", model.Bundles.Count, ""),
            Figure.Of("fibers", model.FiberCount, ""),
            Figure.Of("points", model.PointCount, ""),
            Figure.Of("cell bodies", model.Cells.Count, ""),
        ];
        if (model.FiberCount == 0)
            return counts;
        ModelInputOptions.RequireFibers(model, box, call);
        var overlaps = Overlaps.Find(model, call.Context, new OverlapScope { Region = box });
        return
        [
            .. counts,
            .. Shapes(model),
            Figure.Of("box", box ?? model.Bounds()),
            Figure.Of("volume fraction", VolumeFraction.Of(model, box ?? model.Bounds()), ""),
            Figure.Of("collisions", overlaps.Count, ""),
            Figure.Of("colliding segments", overlaps.CollidingSegments, ""),
            Figure.Of("deepest overlap", overlaps.Deepest, "µm"),
            .. Orientations(new OrientationDistribution(model.Fibers, box)),
            .. model.Bundles.Take(MostBundles).Select((bundle, index) => new Figure($"bundle {index}", LineOf(bundle, box))),
        ];
    }

    private static IEnumerable<Figure> Shapes(FiberModel model)
    {
        static Figure[] Three(string name, Extent? values) => values is (double least, double mean, double most)
            ? [Figure.Of($"min {name}", least, "µm"), Figure.Of($"mean {name}", mean, "µm"), Figure.Of($"max {name}", most, "µm")]
            : [];

        double bendRadius = FiberStatistics.LeastBendRadius(model.Fibers);
        return
        [
            Figure.Of("bounds", model.Bounds()),
            .. Three("radius", FiberStatistics.Radii(model.Fibers)),
            .. Three("segment length", FiberStatistics.SegmentLengths(model.Fibers)),
            double.IsFinite(bendRadius)
                ? Figure.Of("min bend radius", bendRadius, "µm")
                : new Figure("min bend radius", "no bends", bendRadius),
        ];
    }

    /// <summary>The bins are centred on round angles, since that is where designed fibers lie.</summary>
    private static Figure[] Orientations(OrientationDistribution axes)
    {
        const int Directions = 180 / AngleStep, Inclinations = 90 / AngleStep + 1;

        static Figure Shares(string name, double[] shares) =>
            new(name, string.Join(", ", shares.Select((share, bin) => $"{bin * AngleStep}° {100 * share:F0} %")))
            {
                Numbers = shares,
            };

        if (axes.Length == 0)
            return [];
        AxisAngles main = Rounded(axes.MainAxis());
        return
        [
            Figure.Of("fiber length", axes.Length, "µm"),
            Figure.Of("main direction", main.Direction, "°"),
            Figure.Of("main inclination", main.Inclination, "°"),
            Figure.Of("mean angle to main axis", Math.Round(axes.MeanAngleTo(main), 2), "°"),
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

    private static string LineOf(Bundle bundle, Box? box)
    {
        List<string> parts = bundle.Name.Length > 0 ? [bundle.Name] : [];
        parts.Add(bundle.Fibers.Count == 1 ? "1 fiber" : $"{bundle.Fibers.Count} fibers");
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
