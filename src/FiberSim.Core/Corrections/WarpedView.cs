using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>
/// One view's images, read at the places to which a map takes the pixels. It resamples along the rows and then down the
/// columns (Catmull and Smith 1980), so a value takes 12 samples and not 36, and bands share the first pass.
/// </summary>
internal sealed unsafe class WarpedView
{
    private const int Before = 2, After = 3;

    /// <summary>On either side of a row: a register and the taps.</summary>
    private const int Margin = 32;

    private readonly ProjectiveMap _map;
    private readonly PixelGrid _grid;
    private readonly MapReader _source;
    private readonly RowBlocks _blocks;
    private readonly ResampledNoise? _noise;
    private readonly int _images, _stride, _rowLength, _blockRows;

    /// <param name="map">From the result's pixels to the source's; it <see cref="ProjectiveMap.IsMild"/>.</param>
    /// <param name="grid">Of both.</param>
    /// <param name="images">The number of rotations.</param>
    /// <param name="source">Fills [rotation, row, column].</param>
    /// <param name="blockRows">The rows that are read at once.</param>
    /// <param name="noise">For <see cref="ReadWeights"/>.</param>
    public WarpedView(ProjectiveMap map, PixelGrid grid, int images, MapReader source, int blockRows,
        ResampledNoise? noise = null)
    {
        (_map, _grid, _images, _source, _blockRows, _noise) = (map, grid, images, source, blockRows, noise);
        // An odd number of cache lines keeps the images from competing for the same places in the cache.
        _stride = (((grid.Columns + 15) / 16 + 2 * Margin / 16) | 1) * 16;
        _rowLength = (images + (noise is null ? 0 : ResampledNoise.Planes)) * _stride;
        _blocks = new RowBlocks(checked(blockRows * _rowLength), FillBlock);
    }

    /// <summary>Whether the source's edge goes on beyond it. Otherwise the result is NaN there.</summary>
    public bool RepeatsEdge { get; init; }

    /// <summary>The bytes that it holds while it is read.</summary>
    public double Memory =>
        4.0 * _rowLength * ((_blocks.Spare + 4) * _blockRows + Math.Max(RowsUnder(0), RowsUnder(_grid.Rows - 1)));

    /// <summary>The source's rows that some rows depend on. They may reach beyond the picture by the taps.</summary>
    public static IndexRange SourceRows(ProjectiveMap map, PixelGrid grid, IndexRange rows)
    {
        (double least, double most) = map.RowsOf(0, rows.First, grid.Columns - 1, rows.End - 1);
        // Half a row is for the rounding of single precision.
        return new IndexRange(
            (int)Math.Clamp(least - 0.5, 0, grid.Rows - 1) - Before, (int)Math.Clamp(most + 0.5, 0, grid.Rows - 1) + After + 1);
    }

    /// <summary>Fills [rotation, row, column]. Several threads may read at once.</summary>
    public void Read(IndexRange rows, Span<float> images) => Read(rows, images, weighs: false);

    /// <summary>Fills [row, column] as <see cref="Section.ViewWeights"/> does.</summary>
    public void ReadWeights(IndexRange rows, Span<float> weights) => Read(rows, weights, weighs: true);

    private int RowsUnder(int row) => SourceRows(_map, _grid, IndexRange.OfCount(row, 1)).Count;

    private void Read(IndexRange rows, Span<float> result, bool weighs)
    {
        IndexRange reach = SourceRows(_map, _grid, rows), present = reach.Intersect(_grid.AllRows);
        var indices = new IndexRange(present.First / _blockRows, (present.End - 1) / _blockRows + 1);
        float*[] starts = new float*[reach.Count];
        float[] line = ArrayPool<float>.Shared.Rent(_rowLength);
        RowBlocks.Block[] blocks = _blocks.Acquire(indices);
        for (int i = 0; i < starts.Length; i++)
        {
            (int block, int row) = Math.DivRem(Math.Clamp(reach.First + i, present.First, present.End - 1), _blockRows);
            starts[i] = blocks[block - indices.First].Values.At(row * _rowLength, _rowLength) + (weighs ? _images * _stride : 0);
        }
        fixed (float** sources = starts)
        fixed (float* target = line)
        {
            for (int row = 0, columns = _grid.Columns; row < rows.Count; row++)
            {
                if (WideLanes.IsAccelerated)
                    DownColumns<WideLanes>(new RowMap(_map, rows.First + row), sources, reach, target, weighs);
                else
                    DownColumns<PortableLanes>(new RowMap(_map, rows.First + row), sources, reach, target, weighs);
                for (int image = 0; image < (weighs ? 1 : _images); image++)
                    line.AsSpan(image * _stride, columns).CopyTo(result[((image * rows.Count + row) * columns)..]);
            }
        }
        ArrayPool<float>.Shared.Return(line);
        _blocks.Release(blocks);
    }

    private void FillBlock(int index, AlignedBuffer<float> block)
    {
        IndexRange rows = _grid.AllRows.From(index * _blockRows, _blockRows);
        int columns = _grid.Columns, length = _images * rows.Count * columns;
        float[] read = ArrayPool<float>.Shared.Rent(length), line = ArrayPool<float>.Shared.Rent(_rowLength);
        _source(rows, read.AsSpan(0, length));
        for (int row = 0; row < rows.Count; row++)
        {
            for (int image = 0; image < _images; image++)
            {
                Span<float> values = read.AsSpan((image * rows.Count + row) * columns, columns);
                Span<float> padded = line.AsSpan(image * _stride, _stride);
                padded[..Margin].Fill(values[0]);
                values.CopyTo(padded[Margin..]);
                padded[(Margin + columns)..].Fill(values[^1]);
            }
            float* target = block.At(row * _rowLength, _rowLength);
            fixed (float* source = &line[Margin])
            {
                if (WideLanes.IsAccelerated)
                    AlongRow<WideLanes>(RowMap.Onto(_map, rows.First + row), source, target);
                else
                    AlongRow<PortableLanes>(RowMap.Onto(_map, rows.First + row), source, target);
            }
        }
        ArrayPool<float>.Shared.Return(read);
        ArrayPool<float>.Shared.Return(line);
    }

    /// <summary>Lanes whose samples lie side by side are blended together; as a rule that is all of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AlongRow<T>(RowMap map, float* source, float* target) where T : unmanaged, ILanes<T>
    {
        float** samples = stackalloc float*[] { source - 2, source - 1, source, source + 1, source + 2, source + 3 };
        (int columns, int stride, int planes) =
            (_grid.Columns, _stride, _images + (_noise is null ? 0 : ResampledNoise.JumpsAlongRow));
        _noise?.AddPlanes<T>(source - Margin, stride, stride);
        for (int column = 0; column < columns; column += T.Count, target += T.Count)
        {
            map.Apply(column, out T u, out _);
            T inside = (u > -1f) & (u < columns), whole = T.Floor(u), offsets = whole - T.Indices;
            for (int at = 0; T.Bits(~inside) != 0 && at < _rowLength; at += stride)
                (at < planes * stride ? T.Select(u < 0f, source[at], source[at + columns - 1]) : 0f).Store(target + at);
            for (uint pending = T.Bits(inside); pending != 0;)
            {
                int offset = (int)offsets[BitOperations.TrailingZeroCount(pending)];
                T alike = inside & T.Equal(offsets, offset);
                CubicTaps<T>.Of(u - whole).Blend(samples, offset, target, stride, planes, alike);
                if (_noise is not null)
                {
                    CubicTaps<T>.OfJump(u - whole)
                        .Blend(samples, offset + (_images + ResampledNoise.Sinusoid) * stride, target + planes * stride, stride,
                            2, alike);
                }
                pending &= ~T.Bits(alike);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DownColumns<T>(RowMap map, float** sources, IndexRange reach, float* target, bool weighs)
        where T : unmanaged, ILanes<T>
    {
        float highest = reach.First + Before, lowest = Math.Min(_grid.Rows - 1, MathF.BitDecrement(reach.End - After));
        (int stride, int planes) = (_stride, weighs ? ResampledNoise.Planes : _images);
        for (int column = 0; column < _grid.Columns; column += T.Count, target += T.Count)
        {
            map.Apply(column, out T u, out T v);
            T inside = RepeatsEdge ? T.Integer(-1) : RowMap.IsWithin(u, v, _grid);
            for (int plane = 0; T.Bits(~inside) != 0 && plane < planes; plane++)
                ((T)float.NaN).Store(target + plane * stride);
            v = T.Select(v > highest, T.Min(v, lowest), highest);
            T whole = T.Floor(v);
            for (uint pending = T.Bits(inside); pending != 0;)
            {
                float row = whole[BitOperations.TrailingZeroCount(pending)];
                float** samples = sources + ((int)row - Before - reach.First);
                T alike = inside & T.Equal(whole, row);
                CubicTaps<T>.Of(v - whole).Blend(samples, column, target, stride, planes, alike);
                if (weighs)
                {
                    int sinusoid = ResampledNoise.Sinusoid * stride;
                    CubicTaps<T>.OfJump(v - whole).Blend(samples, column + sinusoid, target + sinusoid, stride, 2, alike);
                }
                pending &= ~T.Bits(alike);
            }
            if (weighs)
                (inside & _noise!.Weight(target, stride, u - T.Floor(u), v - whole)).Store(target);
        }
    }
}
