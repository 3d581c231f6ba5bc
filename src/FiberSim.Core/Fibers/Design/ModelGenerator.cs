using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Design;

/// <summary>Builds fiber models from their descriptions.</summary>
public static class ModelGenerator
{
    /// <summary>Builds the model. Its fibers may overlap until the collision solver has parted them.</summary>
    /// <exception cref="InputException">The design gives no fiber, or more than the memory holds.</exception>
    public static FiberModel Generate(ModelDesign design, RunContext? context = null) =>
        Stream(design, context ?? RunContext.Default, LaidBundle.RequireMemory).Collect();

    /// <summary>A model whose fibers are built each time that they are enumerated.</summary>
    /// <param name="design">The bundles and cells.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <param name="admit">Hears after each bundle about how many points there are so far, and may refuse them.</param>
    internal static FiberStream Stream(ModelDesign design, RunContext context, Action<double> admit)
    {
        design.AddTo(new SettingList());
        if (design.Bundles.Count > 0 && design.Bundles.All(bundle => bundle.Shape.IsEmpty))
            throw new InputException($"{design.Origin}: no bundle has fibers; give one a count or a volume-fraction above 0");
        design = Widening.Of(design);
        List<LaidBundle> bundles = [];
        foreach ((int index, BundleDesign bundle) in design.Bundles.Index())
        {
            InputException.Naming(bundle.Origin, () =>
            {
                bundles.Add(new LaidBundle(bundle, new RandomStream(design.Seed, "bundle").For(index), design.FillsExactly));
                admit(bundles.Sum(laid => laid.Points));
            });
        }
        List<FiberPoint> cells = [.. bundles.SelectMany(bundle => bundle.Cells)];
        foreach ((int index, CellDesign group) in design.Cells.Index())
        {
            RandomStream random = new RandomStream(design.Seed, "cells").For(index);
            InputException.Naming(group.Origin, () => CellPlacer.Add(cells, group, random, context));
        }
        var outline = new FiberModel([.. bundles.SelectMany(bundle => bundle.Outlines)])
        {
            Cells = [.. design.Placement.ApplyToCells(cells)],
        };
        return new FiberStream(outline, Place(Build(bundles, context), design.Placement, design.Origin));
    }

    private static IEnumerable<StreamedFiber> Build(List<LaidBundle> bundles, RunContext context)
    {
        double points = bundles.Sum(bundle => bundle.Points), done = 0;
        int firstBundle = 0;
        foreach (LaidBundle bundle in bundles)
        {
            void Report(double share) =>
                context.Report("generating", (done + share * bundle.Points) / points, bundle.Design.Name);

            IEnumerable<StreamedFiber> fibers = bundle.Design.Shape.IsEmpty
                ? []
                : Place(bundle.Build(context, Report), bundle.Design.Placement, bundle.Design.Origin);
            foreach (StreamedFiber fiber in fibers)
                yield return fiber with { Bundle = firstBundle + fiber.Bundle };
            firstBundle += bundle.Outlines.Count;
            done += bundle.Points;
        }
    }

    private static IEnumerable<StreamedFiber> Place(IEnumerable<StreamedFiber> fibers, Placement placement, string origin)
    {
        bool isEmpty = true;
        foreach (StreamedFiber fiber in fibers)
        {
            foreach (FiberPoint[] piece in placement.Apply(fiber.Points))
            {
                isEmpty = false;
                yield return Array.TrueForAll(piece, point => point.IsValid)
                    ? fiber with { Points = piece }
                    : throw new InputException(
                        $"{origin}: its coordinates or radii leave the range of numbers; check the units of the sizes");
            }
        }
        if (isEmpty)
            throw new InputException($"{origin}: the cut leaves no fiber; move cut-box or cut-sphere to where the fibers are");
    }
}
