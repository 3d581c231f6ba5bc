using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tissue;

/// <summary>A tissue as plain arrays. An axis is a unit vector, or zero where a voxel has none.</summary>
internal sealed class VoxelizedTissue(ITissue tissue) : IVoxelVolume
{
    private readonly ConcurrentQueue<Worker> _idle = new();
    private readonly LayerAxis[] _axisOfLabel = [.. tissue.Materials.Select(material => material.Axis)];

    public VoxelGrid Grid => tissue.Grid;
    public IReadOnlyList<Material> Materials => tissue.Materials;
    public int SlabDepth => VoxelBlock.Slices;

    public void Read(in VoxelRange range, Span<int> labels, Span<Vector3> axes)
    {
        Worker worker = _idle.TryDequeue(out Worker? idle) ? idle : new Worker(tissue.OpenReader(), new VoxelBlock());
        labels[..(int)range.Count].Clear();
        axes[..(int)range.Count].Clear();
        for (int slice = range.Slices.First; slice < range.Slices.End; slice += VoxelBlock.Slices)
        {
            VoxelRange slab = range with { Slices = range.Slices.From(slice, VoxelBlock.Slices) };
            if (!worker.Reader.Focus(slab))
                continue;
            for (int row = range.Rows.First; row < range.Rows.End; row += VoxelBlock.Rows)
            {
                for (int column = range.Columns.First; column < range.Columns.End; column += VoxelBlock.Columns)
                {
                    worker.Block.Range = new VoxelRange(
                        range.Columns.From(column, VoxelBlock.Columns), range.Rows.From(row, VoxelBlock.Rows), slab.Slices);
                    if (worker.Reader.Read(worker.Block))
                        Unpack(worker.Block, range, labels, axes);
                }
            }
        }
        _idle.Enqueue(worker);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Unpack(VoxelBlock block, in VoxelRange whole, Span<int> labels, Span<Vector3> axes)
    {
        (IndexRange columns, IndexRange rows, IndexRange slices) = block.Range;
        for (int slice = 0; slice < slices.Count; slice++)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                int start = whole.OffsetOf(columns.First, rows.First + row, slices.First + slice);
                for (int column = 0; column < columns.Count; column++)
                {
                    float* voxel = block.At(column, row, slice);
                    LayerAxis axis = _axisOfLabel[labels[start + column] = VoxelBlock.LabelOf(voxel)];
                    if (axis != LayerAxis.None)
                    {
                        axes[start + column] =
                            VoxelBlock.AxisOf(voxel, axis == LayerAxis.Parallel ? VoxelBlock.FiberAxis : VoxelBlock.OwnAxis);
                    }
                }
            }
        }
    }

    private sealed record Worker(IVoxelReader Reader, VoxelBlock Block);
}
