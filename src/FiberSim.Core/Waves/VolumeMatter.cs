using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;
using static FiberSim.Core.Waves.IMatter;

namespace FiberSim.Core.Waves;

/// <summary>Voxels that are each of one material. They are read a few slices at a time.</summary>
internal sealed unsafe class VolumeMatter : IMatter
{
    private const double SlabBytes = 64e6;

    /// <summary>A row of the slab holds a line of labels, and then x, y and z of their optic axes.</summary>
    private const int SlabRow = 4 * Line;

    private readonly ITissue _tissue;
    private readonly Window _tile;
    private readonly float[] _indices, _absorptions, _birefringences;
    private readonly bool[] _areAxial;

    /// <summary>For each band of rows. A reader keeps what it has read ahead, so each stays with its band.</summary>
    private readonly IVoxelReader[] _readers;

    private readonly ConcurrentQueue<VoxelBlock> _blocks = new();

    /// <summary>For each strip, [slice, row, field, column].</summary>
    private readonly float[][] _slab;

    private IndexRange _slices;

    public VolumeMatter(ITissue tissue, Refraction refraction, Window tile, int threads)
    {
        (_tissue, _tile, Depth) = (tissue, tile, DepthFor(tile));
        _indices = [.. refraction.Indices.Select(index => (float)(index - refraction.Background))];
        _absorptions = [.. tissue.Materials.Select(material => (float)(material.Absorption - tissue.Materials[0].Absorption))];
        _birefringences = [.. tissue.Materials.Select(material => (float)material.Birefringence)];
        _areAxial = [.. tissue.Materials.Select(material => material.Axis == LayerAxis.Parallel)];
        _readers = [.. Enumerable.Range(0, Math.Min(threads, tile.Rows.Count)).Select(_ => tissue.OpenReader())];
        _slab = [.. tile.Columns.Bands(Line).Select(_ => new float[Depth * tile.Rows.Count * SlabRow])];
    }

    public int Depth { get; }

    /// <summary>Its slab, and as much again for what its readers hold.</summary>
    public static double Bytes(Window tile) => 2.0 * DepthFor(tile) * tile.Count * SlabRow / Line * sizeof(float);

    public void Prepare(IndexRange slices, RunContext context)
    {
        _slices = slices;
        context.For(_readers.Length, band =>
        {
            var range = new VoxelRange(_tile.Columns, _tile.Rows.Share(band, _readers.Length), slices);
            VoxelBlock block = _blocks.TryDequeue(out VoxelBlock? idle) ? idle : new VoxelBlock();
            bool holdsAny = _readers[band].Focus(range);
            foreach (IndexRange rows in range.Rows.Bands(VoxelBlock.Rows))
            {
                foreach (IndexRange columns in range.Columns.Bands(Line))
                {
                    block.Range = new VoxelRange(columns, rows, slices);
                    Keep(block, holdsAny && _readers[band].Read(block));
                }
            }
            _blocks.Enqueue(block);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Fill(int strip, int slice, float* rows)
    {
        bool holdsAny = false;
        fixed (float* slab = &_slab[strip][(slice - _slices.First) * _tile.Rows.Count * SlabRow])
        {
            for (float* row = slab; row < slab + _tile.Rows.Count * SlabRow; row += SlabRow, rows += RowStride)
            {
                new Span<float>(rows, RowStride).Clear();
                for (int column = 0; column < Line; column++)
                {
                    int label = (int)row[column];
                    float* voxel = rows + column;
                    if (label == 0)
                        continue;
                    (float x, float y, float z) = (row[Line + column], row[2 * Line + column], row[3 * Line + column]);
                    float strength = _birefringences[label];
                    (voxel[IMatter.Index], voxel[Absorption], holdsAny) = (_indices[label], _absorptions[label], true);
                    (voxel[Tensor], voxel[Tensor + Line], voxel[Tensor + 2 * Line]) =
                        (strength * x * x, strength * y * y, strength * z * z);
                    (voxel[Tensor + 3 * Line], voxel[Tensor + 4 * Line], voxel[Tensor + 5 * Line]) =
                        (strength * x * y, strength * x * z, strength * y * z);
                }
            }
        }
        return holdsAny;
    }

    private static int DepthFor(Window tile) =>
        (int)Math.Clamp(SlabBytes / (tile.Count * SlabRow / Line * sizeof(float)), 1, VoxelBlock.Slices);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(VoxelBlock block, bool holdsAny)
    {
        (IndexRange columns, IndexRange rows, IndexRange slices) = block.Range;
        float[] slab = _slab[(columns.First - _tile.Columns.First) / Line];
        for (int slice = 0; slice < slices.Count; slice++)
        {
            for (int row = 0; row < rows.Count; row++)
            {
                Span<float> kept =
                    slab.AsSpan((slice * _tile.Rows.Count + rows.First - _tile.Rows.First + row) * SlabRow, SlabRow);
                kept[..Line].Clear();
                for (int column = 0; holdsAny && column < columns.Count; column++)
                {
                    float* voxel = block.At(column, row, slice);
                    if (VoxelBlock.LabelOf(voxel) is not (> 0 and int label))
                        continue;
                    Vector3 axis = VoxelBlock.AxisOf(voxel, _areAxial[label] ? VoxelBlock.FiberAxis : VoxelBlock.OwnAxis);
                    (kept[column], kept[Line + column], kept[2 * Line + column], kept[3 * Line + column]) =
                        (label, axis.X, axis.Y, axis.Z);
                }
            }
        }
    }
}
