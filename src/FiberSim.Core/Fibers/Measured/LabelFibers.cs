using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Measured;

/// <summary>Turns the axons of a label image or volume into fibers that have their volumes and g-ratios.</summary>
/// <param name="grid">The voxels.</param>
/// <param name="labels">Theirs, with 0 for the background. Each connected region of one label is an axon.</param>
internal sealed class LabelFibers(LabelGrid grid, int[] labels)
{
    /// <summary>Smaller regions are specks.</summary>
    private const int FewestVoxels = 4;

    private readonly int[] _neighbors = grid.Neighbors(withCorners: true);

    /// <param name="myelin">The label of myelin, if there is one.</param>
    /// <param name="context">The threads.</param>
    /// <returns>Of an image, straight fibers that are as long as its voxels are deep.</returns>
    public Bundle ToBundle(int? myelin, RunContext context)
    {
        List<int[]> axons = Regions(voxel => labels[voxel] > 0 && labels[voxel] != myelin);
        var sheaths = new (Vec3 Sum, int Count)[axons.Count];
        List<int[]> loose = [];
        if (myelin is { } label)
        {
            int[] owners = Sheaths.Assign(grid, labels, label, axons);
            for (int voxel = 0; voxel < owners.Length; voxel++)
            {
                if (owners[voxel] is >= 0 and int axon)
                    sheaths[axon] = (sheaths[axon].Sum + grid.PositionOf(voxel), sheaths[axon].Count + 1);
            }
            loose = grid.IsFlat ? Regions(voxel => labels[voxel] == label && owners[voxel] < 0) : [];
        }

        double[] gRatios = [.. axons.Select((axon, i) => Math.Sqrt((double)axon.Length / (axon.Length + sheaths[i].Count)))];
        var fibers = new FiberPoint[]?[axons.Count];
        int[] steps = grid.IsFlat ? [] : new int[labels.Length];
        context.For(axons.Count, i => fibers[i] = grid.IsFlat ? Rod(axons[i], sheaths[i]) : Tube(axons[i], gRatios[i], steps));
        var all = new Bundle([.. fibers.Select(fiber => fiber ?? []), .. loose.Select(sliver => Rod(sliver, default))])
        {
            GRatios = myelin is null ? [] : [.. gRatios, .. loose.Select(_ => 0.0)],
        };
        return all.WithPieces(fiber => fiber.Length > 0 ? [fiber] : []);
    }

    /// <summary>The voxels of each connected region of one label, in the order of their distance from its first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int[]> Regions(Predicate<int> counts)
    {
        List<int[]> regions = [];
        List<int> region = [];
        bool[] isTaken = new bool[labels.Length];
        long inSpecks = 0, inRegions = 0;
        for (int seed = 0; seed < labels.Length; seed++)
        {
            if (isTaken[seed] || !counts(seed))
                continue;
            region.Clear();
            region.Add(seed);
            isTaken[seed] = true;
            for (int next = 0; next < region.Count; next++)
            {
                foreach (int offset in _neighbors)
                {
                    int voxel = region[next] + offset;
                    if (labels[voxel] == labels[seed] && !isTaken[voxel] && counts(voxel))
                    {
                        isTaken[voxel] = true;
                        region.Add(voxel);
                    }
                }
            }
            (region.Count < FewestVoxels ? ref inSpecks : ref inRegions) += region.Count;
            if (region.Count >= FewestVoxels)
                regions.Add([.. region]);
        }
        return inSpecks <= inRegions / 4 + labels.Length / 100
            ? regions
            : throw new InputException("its values change from pixel to pixel, as a photograph's do; give its segmentation");
    }

    /// <summary>The circle that has the area and the centre of an axon with its sheath.</summary>
    private FiberPoint[] Rod(int[] axon, (Vec3 Sum, int Count) sheath)
    {
        int count = axon.Length + sheath.Count;
        Vec3 center = axon.Aggregate(sheath.Sum, (sum, voxel) => sum + grid.PositionOf(voxel)) / count;
        var middle = new FiberPoint(center, Math.Sqrt(count * grid.Spacing.X * grid.Spacing.Y / Math.PI));
        return [middle.Shifted(-grid.Spacing.Z / 2 * Vec3.UnitZ), middle.Shifted(grid.Spacing.Z / 2 * Vec3.UnitZ)];
    }

    /// <summary>
    /// The voxel that was found last lies at an end, and the steps from there tell how far along the others lie.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FiberPoint[]? Tube(int[] axon, double gRatio, int[] steps)
    {
        List<int> order = new(axon.Length) { axon[^1] };
        steps[axon[^1]] = 1;
        for (int next = 0; next < order.Count; next++)
        {
            foreach (int offset in _neighbors)
            {
                int voxel = order[next] + offset;
                if (labels[voxel] == labels[axon[0]] && steps[voxel] == 0)
                {
                    steps[voxel] = steps[order[next]] + 1;
                    order.Add(voxel);
                }
            }
        }
        double stride = (grid.PositionOf(order[^1]) - grid.PositionOf(order[0])).Length / steps[order[^1]];
        stride = Math.Max(stride, Math.Min(Math.Min(grid.Spacing.X, grid.Spacing.Y), grid.Spacing.Z));
        return CenterLine.Trace(grid, axon, [.. axon.Select(voxel => stride * steps[voxel])])
            ?.Select(point => point with { Radius = point.Radius / gRatio }).ToArray();
    }
}
