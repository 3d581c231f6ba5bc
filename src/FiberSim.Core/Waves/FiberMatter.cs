using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;
using static FiberSim.Core.Waves.IMatter;
using static FiberSim.Core.Waves.SurfaceAverage;

namespace FiberSim.Core.Waves;

/// <summary>
/// Fibers as matter. Each voxel is first given to the capsule whose surface it is deepest within, or just outside; any fiber
/// outranks a cell body. <see cref="SurfaceAverage"/> then mixes that capsule's layers.
/// </summary>
internal sealed unsafe class FiberMatter<T> : IMatter where T : unmanaged, ILanes<T>
{
    private const int Slices = VoxelBlock.GroupWidth, OutlineSize = 2 * Slices;

    private readonly FiberTissue _tissue;
    private readonly Window _tile;
    private readonly SurfaceAverage _average;
    private readonly List<GridCapsule> _capsules = [];

    /// <summary>For each strip, the capsules that reach it.</summary>
    private readonly List<int>[] _reaching;

    /// <summary>For each strip, [capsule, register, first or last, slice]: the rows that a capsule reaches.</summary>
    private readonly int[][] _outlines;

    private IndexRange _slices;

    public FiberMatter(FiberTissue tissue, Refraction refraction, Window tile)
    {
        (_tissue, _tile, _average) = (tissue, tile, new SurfaceAverage(tissue, refraction));
        int strips = WaveField.Up(tile.Columns.Count);
        (_reaching, _outlines) = (new List<int>[strips], new int[strips][]);
        for (int strip = 0; strip < _reaching.Length; strip++)
            (_reaching[strip], _outlines[strip]) = ([], []);
    }

    public int Depth => Slices;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(IndexRange slices, RunContext context)
    {
        _slices = slices;
        _capsules.Clear();
        _tissue.Collect(new VoxelRange(_tile.Columns, _tile.Rows, slices).Grown(1), _capsules);
        foreach (List<int> reaching in _reaching)
            reaching.Clear();
        Span<GridCapsule> capsules = CollectionsMarshal.AsSpan(_capsules);
        for (int index = 0; index < capsules.Length; index++)
        {
            capsules[index].Radius += Reach;
            IndexRange columns = capsules[index].Bounds.Columns.Grown(1).Intersect(_tile.Columns).Shifted(-_tile.Columns.First);
            for (int strip = columns.First / Line; strip * Line < columns.End; strip++)
                _reaching[strip].Add(index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Fill(int strip, int slice, float* rows)
    {
        if (slice == _slices.First)
            Outline(strip);
        Span<GridCapsule> capsules = CollectionsMarshal.AsSpan(_capsules);
        (int[] outlines, int next, bool isPainted) = (_outlines[strip], slice - _slices.First, false);
        foreach (int index in CollectionsMarshal.AsSpan(_reaching[strip]))
        {
            for (int lane = 0; lane < Line; lane += T.Count, next += OutlineSize)
            {
                (int first, int last) = (outlines[next], outlines[next + Slices]);
                if (last < first)
                    continue;
                for (int i = 0; !isPainted && i < _tile.Rows.Count * Line; i += T.Count)
                    default(T).Store(rows + (uint)i / Line * RowStride + (uint)i % Line + Rank);
                isPainted = true;
                ref GridCapsule capsule = ref capsules[index];
                Checked.Within(capsule.Row + first - _tile.Rows.First, last - first + 1, _tile.Rows.Count);
                Paint(capsule, _tile.Columns.First + strip * Line + lane, first, last, slice,
                    rows + (capsule.Row + first - _tile.Rows.First) * RowStride + lane);
            }
        }
        if (isPainted)
            _average.Apply<T>(rows, _tile.Rows.Count);
        return isPainted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Outline(int strip)
    {
        int size = _reaching[strip].Count * (Line / T.Count) * OutlineSize;
        if (_outlines[strip].Length < size)
            _outlines[strip] = new int[size + size / 2];
        Span<GridCapsule> capsules = CollectionsMarshal.AsSpan(_capsules);
        fixed (int* outlines = _outlines[strip])
        {
            int* next = outlines;
            foreach (int index in CollectionsMarshal.AsSpan(_reaching[strip]))
            {
                for (int lane = 0; lane < Line; lane += T.Count, next += OutlineSize)
                {
                    for (int done = 0; done < Slices; done += T.Count)
                    {
                        CapsulePainter<T>.Outline(capsules[index], _tile.Columns.First + strip * Line + lane, _tile.Rows,
                            _slices.First + done, next + done, next + Slices + done);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Paint(in GridCapsule capsule, int column, int firstRow, int lastRow, int slice, float* voxels)
    {
        T alongX = capsule.Direction.X, alongY = capsule.Direction.Y, alongZ = capsule.Direction.Z;
        T length = capsule.Length, startReach = capsule.Radius, taper = capsule.Taper, startY = capsule.Start.Y;
        T x = T.Indices + (column - capsule.Column) - capsule.Start.X, z = slice - capsule.Slice - capsule.Start.Z;
        T alongInRow = T.MultiplyAdd(x, alongX, z * alongZ), height = -firstRow, one = 1f;
        T deepest = capsule.StartFactor == GridCapsule.CellBody ? -1e-3f : float.MinValue;
        T kind = _average.KindOf(capsule), innerScale = _average.InnerScaleOf(capsule);
        for (int row = firstRow; row <= lastRow; row++, height -= one, voxels += RowStride)
        {
            T y = height - startY, nearest = T.Min(T.Max(T.MultiplyAdd(y, alongY, alongInRow), default), length);
            T offX = T.MultiplySubtractFrom(nearest, alongX, x), offY = T.MultiplySubtractFrom(nearest, alongY, y);
            T offZ = T.MultiplySubtractFrom(nearest, alongZ, z), reach = T.MultiplyAdd(nearest, taper, startReach);
            // The difference of the squares orders the capsules as the depth does, where their radii are alike.
            T square = T.MultiplyAdd(offX, offX, T.MultiplyAdd(offY, offY, offZ * offZ));
            T rank = T.Max(T.MultiplySubtractFrom(reach, reach, square), deepest), wins = rank < T.Load(voxels + Rank);
            rank.StoreWhere(wins, voxels + Rank);
            reach.StoreWhere(wins, voxels + Radius);
            kind.StoreWhere(wins, voxels + Kind);
            innerScale.StoreWhere(wins, voxels + InnerScale);
            offX.StoreWhere(wins, voxels + Offset);
            offY.StoreWhere(wins, voxels + Offset + Line);
            offZ.StoreWhere(wins, voxels + Offset + 2 * Line);
            alongX.StoreWhere(wins, voxels + Along);
            alongY.StoreWhere(wins, voxels + Along + Line);
            alongZ.StoreWhere(wins, voxels + Along + 2 * Line);
        }
    }
}
