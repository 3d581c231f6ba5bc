using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Tissue;
using static FiberSim.Core.Tissue.VoxelBlock;

namespace FiberSim.Core.Waves;

/// <summary>
/// Sums what the piles of voxels in a small window hold: the <see cref="RayTile.TruthFields"/>, and for scattered light imaging
/// the histogram of <see cref="DirectionPeaks"/>. One thread uses it.
/// </summary>
internal sealed unsafe class TruthSurvey(ITissue tissue, int fields, bool isWide)
{
    private const int Width = 128, Height = 64, Plane = Width * Height + GroupWidth;

    private readonly IVoxelReader _reader = tissue.OpenReader();
    private readonly VoxelBlock _block = new();
    private readonly AlignedBuffer<float> _sums = new(fields * Plane);
    private readonly float[] _isMyelin =
        [.. tissue.Materials.Select(material => material.Birefringence != 0 ? 1 : 0), .. new float[GroupWidth]];

    /// <summary>Adds the truth of a tile's core to its canvas.</summary>
    public static void Paint(ITissue tissue, Window core, Canvas canvas, IndexRange channels, bool isWide, RunContext context)
    {
        Window[] windows =
            [.. core.Rows.Bands(Height)
                .SelectMany(rows => core.Columns.Bands(Width).Select(columns => new Window(columns, rows)))];
        var surveys = new TruthSurvey?[Math.Min(4 * context.Threads, windows.Length)];
        foreach (Window[] some in windows.Chunk(surveys.Length))
        {
            context.For(some.Length, i => (surveys[i] ??= new TruthSurvey(tissue, channels.Count, isWide)).Sum(some[i]));
            for (int i = 0; i < some.Length; i++)
            {
                Exposure[] exposures = canvas.ExposuresOf(some[i]);
                for (int field = 0; field < channels.Count; field++)
                    canvas.Add(exposures, surveys[i]!._sums.Span[(field * Plane)..], Width, channels.First + field);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTo<T>(float* sum, T value) where T : unmanaged, ILanes<T> => (T.Load(sum) + value).Store(sum);

    /// <summary>Shares each voxel's cos²α between the two bins beside its direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Count<T>(float* voxels, int slices, float* histogram) where T : unmanaged, ILanes<T>
    {
        float* bins = stackalloc float[3 * GroupWidth], lower = bins + GroupWidth, upper = lower + GroupWidth;
        for (float* end = voxels + slices * SliceStride; voxels < end; voxels += SliceStride)
        {
            T isTissue = T.IntegerToFloat(T.Load(voxels + Label)) > 0f;
            T x = T.Load(voxels + FiberAxis + X) & isTissue, y = T.Load(voxels + FiberAxis + Y) & isTissue;
            T weight = x * x + y * y;
            T place = (LaneMath.Atan2(y, x) * (1 / MathF.PI) + 2f) * DirectionPeaks.Bins, bin = T.Floor(place);
            T.TruncateToInteger(bin).Store(bins);
            (weight * (place - bin)).Store(upper);
            (weight * (bin + 1f - place)).Store(lower);
            for (uint lanes = T.Bits(weight > 0f); lanes != 0; lanes &= lanes - 1)
            {
                uint lane = uint.TrailingZeroCount(lanes), first = ((uint*)bins)[lane];
                histogram[first % DirectionPeaks.Bins * Plane + lane] += lower[lane];
                histogram[(first + 1) % DirectionPeaks.Bins * Plane + lane] += upper[lane];
            }
        }
    }

    private void Sum(Window window)
    {
        _sums.Span.Clear();
        foreach (IndexRange deep in tissue.Grid.All.Slices.Bands(tissue.FocusDepth))
        {
            if (!_reader.Focus(new VoxelRange(window.Columns, window.Rows, deep)))
                continue;
            foreach (IndexRange rows in window.Rows.Bands(Rows))
            {
                foreach (IndexRange columns in window.Columns.Bands(Columns))
                {
                    if (_reader.Focus(new VoxelRange(columns, rows, deep)))
                    {
                        SumPile(columns, rows, deep,
                            (rows.First - window.Rows.First) * Width + columns.First - window.Columns.First);
                    }
                }
            }
        }
    }

    private void SumPile(IndexRange columns, IndexRange rows, IndexRange deep, int corner)
    {
        foreach (IndexRange slices in deep.Bands(Slices))
        {
            _block.Range = new VoxelRange(columns, rows, slices);
            if (!_reader.Read(_block))
                continue;
            if (isWide)
                SumBlock<WideLanes>(corner);
            else
                SumBlock<PortableLanes>(corner);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumBlock<T>(int corner) where T : unmanaged, ILanes<T>
    {
        (int columns, int rows, int slices) = (_block.Range.Columns.Count, _block.Range.Rows.Count, _block.Range.Slices.Count);
        T table = T.Load(_isMyelin, 0);
        bool hasManyLabels = _isMyelin.Length - GroupWidth > T.Count;
        for (int column = 0; column < columns; column += T.Count)
        {
            for (int row = 0; row < rows; row++)
            {
                float* pile = _block.At(column, row, 0), sums = _sums.At(corner + row * Width + column, T.Count);
                T myelin = default, xx = default, yy = default, zz = default, xy = default, xz = default, yz = default;
                for (float* voxels = pile; voxels < pile + slices * SliceStride; voxels += SliceStride)
                {
                    T label = T.Load(voxels + Label), isTissue = T.IntegerToFloat(label) > 0f;
                    T x = T.Load(voxels + FiberAxis + X) & isTissue, y = T.Load(voxels + FiberAxis + Y) & isTissue;
                    T z = T.Load(voxels + FiberAxis + Z) & isTissue;
                    (xx, yy, zz) = (T.MultiplyAdd(x, x, xx), T.MultiplyAdd(y, y, yy), T.MultiplyAdd(z, z, zz));
                    (xy, xz, yz) = (T.MultiplyAdd(x, y, xy), T.MultiplyAdd(x, z, xz), T.MultiplyAdd(y, z, yz));
                    myelin += hasManyLabels ? default : T.Lookup(table, label);
                }
                for (int i = 0; hasManyLabels && i < slices * T.Count; i++)
                    sums[i % T.Count] += _isMyelin[LabelOf(pile + i / T.Count * SliceStride + i % T.Count)];
                AddTo(sums, myelin);
                AddTo(sums + Plane, xx);
                AddTo(sums + 2 * Plane, yy);
                AddTo(sums + 3 * Plane, zz);
                AddTo(sums + 4 * Plane, xy);
                AddTo(sums + 5 * Plane, xz);
                AddTo(sums + 6 * Plane, yz);
                if (fields > RayTile.TruthFields)
                    Count<T>(pile, slices, sums + RayTile.TruthFields * Plane);
            }
        }
    }
}
