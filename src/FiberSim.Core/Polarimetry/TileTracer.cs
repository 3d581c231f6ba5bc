using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Polarimetry;

/// <summary>What one tile of rays adds to the pixels around it.</summary>
/// <param name="Pixels">The pixels that it reaches.</param>
/// <param name="Sums">[channel, row, column].</param>
/// <param name="OverwoundRays">Its rays in the first view whose retardance passes 90°.</param>
internal sealed record TileImage(Window Pixels, float[] Sums, long OverwoundRays);

/// <summary>One thread's way from a tile of rays to its share of the pixels.</summary>
internal interface ITileTracer
{
    TileImage Trace(Window tile, Exposure exposure, CancellationToken cancellation);
}

/// <inheritdoc cref="ITileTracer"/>
internal sealed unsafe class TileTracer<T> : ITileTracer where T : unmanaged, ILanes<T>
{
    private const int ElementStride = RayTile.MostRows * RayTile.Line + VoxelBlock.GroupWidth;

    private readonly IVoxelReader _reader;
    private readonly LightPath _path;
    private readonly Channels _channels;
    private readonly RayTile _rays;
    private readonly RayKernel<T> _kernel;
    private readonly VoxelBlock _block = new();
    private readonly AlignedBuffer<float> _elements;

    /// <summary>Where each Müller element goes. Those that no image needs share one spare picture.</summary>
    private readonly int[] _places = new int[FilterTrain.Elements];

    private int _ownRows;

    public TileTracer(IVoxelReader reader, LightPath path, Channels channels)
    {
        (_reader, _path, _channels, _rays) = (reader, path, channels, new RayTile(path.Views.Length, path.Depolarizes));
        _kernel = new RayKernel<T>(path, _rays);
        _elements = new AlignedBuffer<float>((channels.Elements.Length + 1) * ElementStride);
        for (int i = 0; i < channels.Elements.Length; i++)
            _places[channels.Elements[i]] = (i + 1) * ElementStride;
    }

    public TileImage Trace(Window tile, Exposure exposure, CancellationToken cancellation)
    {
        _rays.Reset(tile);
        _ownRows = exposure.OwnRows;
        if (_reader.Focus(_path.VoxelsFor(tile)))
        {
            foreach (RunStack stack in _path.Stacks)
            {
                cancellation.ThrowIfCancellationRequested();
                Cross(stack, tile);
            }
        }
        return Expose(exposure);
    }

    private void Cross(RunStack stack, Window tile)
    {
        // Only the last block of a row may end within a register, so the first ones step back into extra columns.
        VoxelRange needed = stack.VoxelsFor(tile);
        VoxelRange all = needed with { Columns = needed.Columns.Union(needed.Columns.Shifted(-stack.Skew)) };
        if (!_reader.Focus(all))
            return;
        for (int row = all.Rows.First; row < all.Rows.End + stack.Skew; row += VoxelBlock.Rows)
        {
            VoxelRange strip = all with { Rows = all.Rows.Intersect(new IndexRange(row - stack.Skew, row + VoxelBlock.Rows)) };
            if (!_reader.Focus(strip))
                continue;
            for (int column = needed.Columns.First; column < all.Columns.End + stack.Skew; column += VoxelBlock.Columns)
            {
                var columns = new IndexRange(column - stack.Skew, column + VoxelBlock.Columns);
                if (_reader.Focus(strip with { Columns = all.Columns.Intersect(columns) }))
                    CrossBlocks(stack, tile, all, column, row);
            }
        }
    }

    private void CrossBlocks(RunStack stack, Window tile, in VoxelRange all, int column, int row)
    {
        for (int index = 0; index < stack.Count; index++)
        {
            (SliceRun run, int skew) = stack[index];
            _block.Range = all.Intersect(new VoxelRange(
                new IndexRange(column, column + VoxelBlock.Columns).Shifted(-skew),
                new IndexRange(row, row + VoxelBlock.Rows).Shifted(-skew),
                run.Slices));
            if (_block.Range.Count > 0 && run.Needs(_block.Range, tile) && _reader.Read(_block))
                _kernel.Apply(_block, run);
        }
    }

    private TileImage Expose(Exposure exposure)
    {
        int size = (int)exposure.Pixels.Count, channel = 0, beams = _path.BeamsPerView;
        float[] sums = new float[_channels.Count * size], ofBeam = new float[beams > 1 ? size : 0];
        long overwound = 0;
        for (int beam = 0; beam < _path.Views.Length; beam++)
        {
            long found = FormMuellerElements(beam);
            (overwound, channel) = (beam == 0 ? found : overwound, beam / beams * _channels.Elements.Length);
            foreach (int element in _channels.Elements)
            {
                Span<float> ofView = sums.AsSpan(channel++ * size, size);
                exposure.Apply(_elements.Span[_places[element]..], RayTile.Line, beams > 1 ? ofBeam : ofView);
                if (beams > 1)
                    PixelRows.AddTo(ofView, ofBeam);
            }
        }
        for (int field = 0; channel < _channels.Count; field++)
            exposure.Apply(_rays.Truth[(field * RayTile.Line)..], _rays.RowStride, sums.AsSpan(channel++ * size, size));
        return new TileImage(exposure.Pixels, sums, overwound);
    }

    /// <summary>
    /// A ray's Müller matrix is its transmittance times diag(1, p · rotation), with p the polarisation that is left and the
    /// rotation that of its quaternion. Returns the number of rays whose retardance passes 90°.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long FormMuellerElements(int view)
    {
        T stretch = -_path.Views[view].Stretch, share = 1f / _path.BeamsPerView;
        (int width, int height) = (_rays.Window.Columns.Count, _rays.Window.Rows.Count);
        int[] places = _places;
        long overwound = 0;
        for (int row = 0; row < height; row++)
        {
            for (int column = 0; column < width; column += T.Count)
            {
                float* ray = _rays.At(view, column, row), target = _elements.At(row * RayTile.Line + column, T.Count);
                T total = Attenuation((T.Load(ray + RayTile.Absorbed) + _path.BackgroundAbsorption) * stretch) * share;
                T polarized = total;
                if (_path.Depolarizes)
                    polarized *= Attenuation((T.Load(ray + RayTile.Depolarized) + _path.BackgroundDepolarization) * stretch);
                T w = T.Load(ray + RayTile.Scalar), x = T.Load(ray + RayTile.Axis1);
                T y = T.Load(ray + RayTile.Axis2), z = T.Load(ray + RayTile.Axis3);
                T norm = w * w + x * x + y * y + z * z, scale = (polarized + polarized) / norm;
                total.Store(target + places[0]);
                (polarized - scale * (y * y + z * z)).Store(target + places[1]);
                (scale * (x * y - w * z)).Store(target + places[2]);
                (scale * (x * z + w * y)).Store(target + places[3]);
                (scale * (x * y + w * z)).Store(target + places[4]);
                (polarized - scale * (x * x + z * z)).Store(target + places[5]);
                (scale * (y * z - w * x)).Store(target + places[6]);
                (scale * (x * z - w * y)).Store(target + places[7]);
                (scale * (y * z + w * x)).Store(target + places[8]);
                (polarized - scale * (x * x + y * y)).Store(target + places[9]);
                // w is cos(δ/2); the margin spares a section that was designed for exactly 90°.
                T isCounted = T.Indices < (row < _ownRows ? width - column : 0);
                overwound += BitOperations.PopCount(T.Bits((w * T.Abs(w) < norm * 0.4999f) & isCounted));
            }
        }
        return overwound;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Attenuation(T exponent) => LaneMath.Exp(exponent);
}
