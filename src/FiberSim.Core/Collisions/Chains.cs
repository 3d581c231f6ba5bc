using FiberSim.Core.Fibers;

namespace FiberSim.Core.Collisions;

/// <summary>A model as one list of chains of points: its fibers in order, and then its cell bodies with one point each.</summary>
internal static class Chains
{
    public static FiberPoint[][] Of(FiberModel model)
    {
        List<FiberPoint[]> chains = [.. model.Fibers];
        for (int cell = 0; cell < model.Cells.Count; cell++)
            chains.Add([model.Cells[cell]]);
        return [.. chains];
    }

    /// <summary>Which chains the solver leaves where they are.</summary>
    public static bool[] FixedIn(FiberModel model)
    {
        bool[] isFixed = new bool[model.FiberCount + model.Cells.Count];
        int chain = 0;
        foreach (Bundle bundle in model.Bundles)
        {
            isFixed.AsSpan(chain, bundle.Fibers.Count).Fill(bundle.IsFixed);
            chain += bundle.Fibers.Count;
        }
        isFixed.AsSpan(chain).Fill(true);
        return isFixed;
    }

    /// <summary>The model with copies of these strands in place of its fibers.</summary>
    public static FiberModel Into(FiberModel model, Strand[] strands)
    {
        var bundles = new Bundle[model.Bundles.Count];
        for (int index = 0, chain = 0; index < bundles.Length; index++)
        {
            var fibers = new FiberPoint[model.Bundles[index].Fibers.Count][];
            for (int fiber = 0; fiber < fibers.Length; fiber++)
                fibers[fiber] = strands[chain++].Points.ToArray();
            bundles[index] = model.Bundles[index] with { Fibers = fibers };
        }
        return model with { Bundles = bundles };
    }

    public static double Length(FiberPoint[] chain)
    {
        double length = 0;
        for (int i = 1; i < chain.Length; i++)
            length += (chain[i].Position - chain[i - 1].Position).Length;
        return length;
    }

    public static double MeanRadius(FiberPoint[] chain)
    {
        double sum = 0;
        foreach (FiberPoint point in chain)
            sum += point.Radius;
        return sum / chain.Length;
    }

    /// <summary>The mean over the fibers of their mean radius; 1 if there are none.</summary>
    public static double TypicalRadius(FiberModel model)
    {
        double sum = 0;
        foreach (FiberPoint[] fiber in model.Fibers)
            sum += MeanRadius(fiber);
        return sum > 0 ? sum / model.FiberCount : 1;
    }
}
