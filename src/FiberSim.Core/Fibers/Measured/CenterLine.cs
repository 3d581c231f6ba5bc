using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Fibers.Measured;

/// <summary>
/// The fiber within one axon's voxels, as their principal curve (Hastie and Stuetzle 1989). The axon is cut into slabs
/// about as long as it is thick; the line joins their centres, and the slabs are cut again at right angles to it.
/// </summary>
internal static class CenterLine
{
    private const int Refinements = 4, FewestSlabs = 4;

    /// <param name="grid">The voxels' places.</param>
    /// <param name="voxels">Those of the axon.</param>
    /// <param name="places">A first guess of how far along it each lies, in µm. It is overwritten.</param>
    /// <returns>Null for a speck.</returns>
    public static FiberPoint[]? Trace(LabelGrid grid, int[] voxels, double[] places)
    {
        Slab[] slabs = Cut(grid, voxels, places);
        for (int round = 0; round < Refinements && slabs.Length >= FewestSlabs; round++)
        {
            Project(grid, voxels, places, slabs);
            slabs = Cut(grid, voxels, places);
        }
        if (slabs.Length < FewestSlabs)
            return null;

        // A face of the volume cuts the outer slabs obliquely, so they only tell how far the fiber goes on.
        double length = slabs[0].Length;
        FiberPoint[] inner =
            [.. slabs[1..^1].Select(slab => new FiberPoint(slab.Center, Math.Sqrt(slab.Volume / length / Math.PI)))];

        FiberPoint End(FiberPoint last, FiberPoint before, Slab outer) => last.Shifted(
            (length / 2 + Math.Min(outer.Volume / (Math.PI * last.Radius * last.Radius), 2 * length))
            * (last.Position - before.Position).Normalized());

        FiberPoint[] fiber = [End(inner[0], inner[1], slabs[0]), .. inner, End(inner[^1], inner[^2], slabs[^1])];
        return Array.TrueForAll(fiber, point => point.IsValid) ? fiber : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Slab[] Cut(LabelGrid grid, int[] voxels, double[] places)
    {
        // Slabs of a few voxels would hold whole layers of them, now more and now fewer, so a voxel is shared by its extent.
        double edge = Math.Max(Math.Max(grid.Spacing.X, grid.Spacing.Y), grid.Spacing.Z);
        double first = places.Min() - edge / 2, whole = places.Max() + edge / 2 - first;
        double diameter = 2 * Math.Sqrt(voxels.Length * grid.VoxelVolume / whole / Math.PI);
        if (whole < FewestSlabs * edge)
            return [];
        int count = Math.Max(FewestSlabs, (int)(whole / Math.Max(diameter, 3 * edge)));
        double length = whole / count;
        var sums = new (Vec3 Position, double Place, double Weight)[count];

        void Add(int slab, int voxel, double weight)
        {
            (Vec3 position, double place, double sum) = sums[slab];
            sums[slab] = (position + weight * grid.PositionOf(voxels[voxel]), place + weight * places[voxel], sum + weight);
        }

        for (int i = 0; i < voxels.Length; i++)
        {
            double start = places[i] - edge / 2 - first;
            int slab = Math.Clamp((int)(start / length), 0, count - 1);
            double share = slab + 1 < count ? Math.Min(1, ((slab + 1) * length - start) / edge) : 1;
            Add(slab, i, share);
            if (share < 1)
                Add(slab + 1, i, 1 - share);
        }
        return [.. sums.Where(sum => sum.Weight > 0)
            .Select(sum => new Slab(sum.Position / sum.Weight, sum.Place / sum.Weight, length, sum.Weight * grid.VoxelVolume))];
    }

    /// <summary>
    /// Gives each voxel the place of the nearest point on the line, which runs straight on through the outer slabs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Project(LabelGrid grid, int[] voxels, double[] places, Slab[] slabs)
    {
        const int Around = 2;
        slabs = slabs[1..^1];
        double[] before = [.. slabs.Select(slab => slab.Place)], arcs = new double[slabs.Length];
        for (int i = 1; i < slabs.Length; i++)
            arcs[i] = arcs[i - 1] + (slabs[i].Center - slabs[i - 1].Center).Length;
        for (int i = 0, last = slabs.Length - 2; i < voxels.Length; i++)
        {
            int found = Array.BinarySearch(before, places[i]), guess = Math.Clamp(found < 0 ? ~found - 1 : found, 0, last);
            (Vec3 position, double least) = (grid.PositionOf(voxels[i]), double.PositiveInfinity);
            for (int segment = Math.Max(0, guess - Around); segment <= Math.Min(last, guess + Around); segment++)
            {
                Vec3 along = slabs[segment + 1].Center - slabs[segment].Center, offset = position - slabs[segment].Center;
                double share = Math.Clamp(offset.Dot(along) / Math.Max(along.LengthSquared, 1e-300),
                    segment == 0 ? double.MinValue : 0, segment == last ? double.MaxValue : 1);
                if ((offset - share * along).LengthSquared is var squared && squared < least)
                    (least, places[i]) = (squared, double.Lerp(arcs[segment], arcs[segment + 1], share));
            }
        }
    }

    private readonly record struct Slab(Vec3 Center, double Place, double Length, double Volume);
}
