using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>Builds fiber models from their descriptions.</summary>
public static class ModelGenerator
{
    // A point is held up to three times: as built, as its bundle is placed, and as the model is.
    private const int BytesPerPoint = 3 * 32;

    /// <summary>Builds the model. Its fibers may overlap until the collision solver has parted them.</summary>
    /// <exception cref="InputException">The design gives no fiber, or more than the memory holds.</exception>
    public static FiberModel Generate(ModelDesign design, RunContext? context = null)
    {
        design.AddTo(new SettingList());
        context ??= RunContext.Default;
        List<Bundle> bundles = [];
        List<FiberPoint> cells = [];
        foreach ((int index, BundleDesign bundle) in design.Bundles.Index())
        {
            context.Report("generating", (double)index / design.Bundles.Count, bundle.Name);
            RandomStream random = new RandomStream(design.Seed, "bundle").For(index);
            FiberModel part = InputException.Naming(
                bundle.Origin, () => Place(Build(bundle, random, new FiberModel(bundles).PointCount, context), bundle.Placement));
            bundles.AddRange(part.Bundles);
            cells.AddRange(part.Cells);
        }
        foreach ((int index, CellDesign group) in design.Cells.Index())
        {
            RandomStream random = new RandomStream(design.Seed, "cells").For(index);
            InputException.Naming(group.Origin, () => CellPlacer.Add(cells, group, random, context));
        }
        return InputException.Naming(design.Origin, () => Place(new FiberModel(bundles) { Cells = cells }, design.Placement));
    }

    private static FiberModel Build(BundleDesign design, RandomStream random, double pointsSoFar, RunContext context)
    {
        CenterLines centerLines = design.Shape.Lay(design, random.For(0));
        if (centerLines.Count == 0)
            throw new InputException("no seed falls into its cross-section; lower spacing, or give count");
        var builder = new FiberBuilder(design, centerLines, random.For(1));
        double points = pointsSoFar + builder.EstimatePoints();
        MemoryBudget.Require(
            BytesPerPoint * points, $"a model of {points:G3} points", "raise segment-length, and check the units of the sizes");
        if (points > int.MaxValue / 2)
            throw new InputException($"the model would have {points:G3} points, and 1E+09 are the most; raise segment-length");

        var fibers = new FiberPoint[centerLines.Count][];
        context.For(fibers.Length, index => fibers[index] = builder.Build(index));
        FiberModel model = design.Shape is ImportedShape imported ? Refill(imported.Model, fibers) : new([new Bundle(fibers)]);
        return Describe(model, design);
    }

    /// <summary>The model's bundles, each with its share of these fibers.</summary>
    private static FiberModel Refill(FiberModel model, FiberPoint[][] fibers)
    {
        int next = 0;
        return model with
        {
            Bundles = [.. model.Bundles.Select(bundle => bundle with { Fibers = fibers[next..(next += bundle.Fibers.Count)] })],
        };
    }

    /// <summary>What the design says of name, layers and fixing replaces what an imported bundle brings.</summary>
    private static FiberModel Describe(FiberModel model, BundleDesign design) => model with
    {
        Bundles = [.. model.Bundles.Select((bundle, index) => bundle with
        {
            Name = design.Name.Length == 0 ? bundle.Name : model.Bundles.Count == 1 ? design.Name : $"{design.Name} {index + 1}",
            Layers = design.Layers.Count > 0 ? design.Layers : bundle.Layers,
            IsFixed = design.IsFixed || bundle.IsFixed,
        })],
    };

    private static FiberModel Place(FiberModel model, Placement placement)
    {
        FiberModel placed = placement.Apply(model);
        if (placed.FiberCount == 0)
            throw new InputException("the cut leaves no fiber; move cut-box or cut-sphere to where the fibers are");
        return placed.Fibers.All(fiber => Array.TrueForAll(fiber, point => point.IsValid))
            ? placed
            : throw new InputException("its coordinates or radii leave the range of numbers; check the units of the sizes");
    }
}
