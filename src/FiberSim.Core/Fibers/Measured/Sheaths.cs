using System.Runtime.CompilerServices;

namespace FiberSim.Core.Fibers.Measured;

/// <summary>
/// Shares out myelin among the axons that it touches. The sheaths of neighbours merge in a label image, so each one's
/// thickness is first measured where it lies free, and a voxel then goes to the axon that is the fewest thicknesses away.
/// </summary>
internal static class Sheaths
{
    /// <returns>For each voxel of myelin the index of its axon, and −1 for all others and for myelin that touches none.</returns>
    public static int[] Assign(LabelGrid grid, int[] labels, int myelin, IReadOnlyList<int[]> axons)
    {
        int[] owners = new int[labels.Length], faces = grid.Neighbors(withCorners: false);
        float[] costs = new float[labels.Length];
        Grow(grid, labels, myelin, axons, [.. axons.Select(_ => 1.0)], owners, costs);

        var free = new (double Sum, int Count)[axons.Count];
        for (int voxel = 0; voxel < labels.Length; voxel++)
        {
            for (int face = 0; owners[voxel] >= 0 && face < faces.Length; face++)
            {
                if (labels[voxel + faces[face]] == 0)
                    free[owners[voxel]] = (free[owners[voxel]].Sum + costs[voxel], free[owners[voxel]].Count + 1);
            }
        }
        double usual = free.Where(rim => rim.Count > 0).Select(rim => rim.Sum / rim.Count).DefaultIfEmpty(1).Average();
        Grow(grid, labels, myelin, axons, [.. free.Select(rim => rim.Count > 0 ? rim.Sum / rim.Count : usual)], owners, costs);
        return owners;
    }

    /// <summary>Fronts spread from the axons, cheapest first, and each carries the voxel that it started from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Grow(
        LabelGrid grid, int[] labels, int myelin, IReadOnlyList<int[]> axons, double[] thicknesses, int[] owners, float[] costs)
    {
        int[] faces = grid.Neighbors(withCorners: false);
        var fronts = new PriorityQueue<(int Voxel, int Source, int Axon), float>();
        Array.Fill(owners, -1);
        Array.Fill(costs, float.PositiveInfinity);

        void Spread(int voxel, int source, int axon)
        {
            foreach (int face in faces)
            {
                int next = voxel + face;
                if (labels[next] != myelin || owners[next] >= 0)
                    continue;
                float cost = (float)((grid.PositionOf(next) - grid.PositionOf(source)).Length / thicknesses[axon]);
                if (cost < costs[next])
                    fronts.Enqueue((next, source, axon), costs[next] = cost);
            }
        }

        for (int axon = 0; axon < axons.Count; axon++)
        {
            foreach (int voxel in axons[axon])
                Spread(voxel, voxel, axon);
        }
        while (fronts.TryDequeue(out (int Voxel, int Source, int Axon) front, out _))
        {
            if (owners[front.Voxel] >= 0)
                continue;
            owners[front.Voxel] = front.Axon;
            Spread(front.Voxel, front.Source, front.Axon);
        }
    }
}
