using FiberSim.Core.Fibers;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Stages;

/// <summary>What several stages say of a fiber model, and ask of it.</summary>
internal static class ModelResults
{
    public static ResultValue[] Counts(FiberModel model) => Counts(model, new FiberCounts(model.FiberCount, model.PointCount));

    public static ResultValue[] Counts(FiberModel model, FiberCounts counts) =>
    [
        ResultValue.Of("bundles", model.Bundles.Count),
        ResultValue.Of("fibers", counts.Fibers),
        ResultValue.Of("points", counts.Points),
    ];

    public static ResultValue Period(FiberModel model) =>
        new("period", $"{model.Period} µm") { Numbers = [model.Period.X, model.Period.Y, model.Period.Z], Unit = "µm" };

    /// <summary>Refuses a model without fibers, and a box that none of them reaches.</summary>
    public static void RequireFibers(ModelSource source, Box? box)
    {
        if (source.Large is null)
        {
            RequireFibers(source.Whole, box, source.Path);
        }
        else if (box is { } region && !source.Large.PagesOf(region)
            .Any(page => source.Large.Near(page.Box).Model.Fibers.Any(fiber => Reaches(fiber, region))))
        {
            throw NoFiberIn(region, source.Bounds(), source.Path);
        }
    }

    /// <inheritdoc cref="RequireFibers(ModelSource, Box?)"/>
    public static void RequireFibers(FiberModel model, Box? box, string path)
    {
        if (model.FiberCount == 0)
            throw new InputException($"{path}: it holds no fiber; give a model that does");
        if (box is { } region && !model.Fibers.Any(fiber => Reaches(fiber, model.Lattice.Endless(region))))
            throw NoFiberIn(region, model.Bounds(), path);
    }

    private static bool Reaches(FiberPoint[] fiber, Box box) =>
        fiber.Zip(fiber.Skip(1).Append(fiber[^1])).Any(ends => Clipping.Reaches(box, ends.First, ends.Second));

    private static InputException NoFiberIn(Box box, Box bounds, string path) =>
        new($"{path}: the box {box} holds no fiber; choose one within {bounds}");
}
