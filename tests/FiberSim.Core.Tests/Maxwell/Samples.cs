using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Maxwell;

/// <summary>Labels in memory. Label n has the n-th of the settings' layer indices.</summary>
internal sealed class LabelVolume(VoxelGrid grid, int labels, Func<int, int, int, int> labelAt) : IVoxelVolume
{
    public VoxelGrid Grid => grid;
    public IReadOnlyList<Material> Materials { get; } = [.. Enumerable.Repeat(new Material(0, 0), labels + 1)];
    public int SlabDepth => 1;

    public void Read(in VoxelRange range, Span<int> labels, Span<Vector3> axes)
    {
        for (int slice = range.Slices.First; slice < range.Slices.End; slice++)
        {
            for (int row = range.Rows.First; row < range.Rows.End; row++)
            {
                for (int column = range.Columns.First; column < range.Columns.End; column++)
                    labels[range.OffsetOf(column, row, slice)] = labelAt(column, row, slice);
            }
        }
    }
}

internal static class Samples
{
    public static readonly RunContext OneThread = new() { Threads = 1 };

    public static MaxwellResult Solve(IVoxelVolume volume, MaxwellSettings settings) =>
        new MaxwellJob(MaxwellJob.SampleOf(volume, settings), settings).Run(OneThread)!;

    /// <summary>A box of one cell across, filled from z = 0 to a thickness that need not be whole cells.</summary>
    public static MaxwellResult SolveSlab(double thickness, MaxwellSettings settings) => Solve(
        new LabelVolume(new VoxelGrid(default, thickness, 1, 1, 1), 1, (_, _, _) => 1),
        settings with
        {
            Box = new Box(new Vec3(0, 0, -0.1), new Vec3(settings.CellSize, settings.CellSize, thickness + 0.1)),
            Tolerance = 1e-5
        });

    public static FiberModel Rod(Vec3 from, Vec3 to, double radius) =>
        new([new Bundle([[new FiberPoint(from, radius), new FiberPoint(to, radius)]])]);

    public static FiberModel RodAlongY(double radius) => Rod(new Vec3(0, -9, 0), new Vec3(0, 9, 0), radius);

    /// <summary>A box around the y axis that is one cell deep in y.</summary>
    public static Box Sheet(double width, double height, double cell) =>
        new(new Vec3(-width / 2, 0, -height / 2), new Vec3(width / 2, cell, height / 2));

    /// <summary>The zero order's Ex (0) or Ey (1) at normal incidence, over that of the empty box.</summary>
    public static Complex ZeroOrder(this MaxwellResult result, int component, MaxwellSettings settings)
    {
        int count = result.Field.Length / 2;
        Complex sum = result.Field.Slice(component * count, count).ToArray().Aggregate(Complex.Add);
        return sum / count / (component == 0 ? settings.Jones.X : settings.Jones.Y);
    }

    /// <summary>The mean of a0 (0), a2, b2, a4 or b4 (4) over the picture.</summary>
    public static double Mean(this MaxwellResult result, int coefficient)
    {
        int count = (int)result.Layout.Grid.Count;
        return result.Coefficients.Slice(coefficient * count, count).ToArray().Average(value => (double)value);
    }
}
