using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Corrections;

/// <summary>
/// Images in the camera's own pixels, without the lamp's flicker and the optics' background. Saturated values become infinite.
/// </summary>
/// <param name="section">Has images.</param>
/// <param name="flicker">[view, rotation]: the lamp's brightness in each image.</param>
/// <param name="background">Is subtracted from I / mean I.</param>
internal sealed class CameraImages(Section section, double[][]? flicker = null, BackgroundField? background = null) : IMeasurement
{
    private const int BandValues = 1 << 16, TallBandValues = 1 << 21;

    /// <summary>Subtracting must not push a value near extinction to zero, where it would count as dead.</summary>
    private const float LeastShare = 0.002f;

    private readonly IMeasurement _raw = section.Images!;
    private readonly GapBridge _bridge = new(new HarmonicBasis(section.Images!.Layout.Rotations, 2), float.PositiveInfinity);
    private readonly float[] _scales =
        [.. flicker?.SelectMany(view => view).Select(level => (float)(1 / level))
            ?? Enumerable.Repeat(1f, section.Images!.Layout.ImageCount)];

    /// <summary>[view, row]. A row may be read several times, and always gives the same counts.</summary>
    private readonly (int Saturated, int Dead)[] _bridged =
        new (int, int)[section.Images!.Layout.Views.Count * section.Grid.Rows];

    private enum Output { WithGaps, Bridged, Means }

    public MeasurementLayout Layout => _raw.Layout;

    public Section ApplyTo(Section raw) => raw with { Images = this, Saturation = float.PositiveInfinity };

    /// <summary>The values that <see cref="ReadBridged"/> has replaced in these rows.</summary>
    public Rejections BridgedIn(int view, IndexRange rows)
    {
        (long saturated, long dead) = (0, 0);
        foreach ((int high, int low) in _bridged.AsSpan(view * Layout.Grid.Rows + rows.First, rows.Count))
            (saturated, dead) = (saturated + high, dead + low);
        return new Rejections { SaturatedValues = saturated, DeadValues = dead };
    }

    public void ReadBand(IndexRange rows, Span<float> images)
    {
        int length = Layout.Rotations.Count * rows.Count * Layout.Grid.Columns;
        _raw.ReadBand(rows, images);
        for (int view = 0; view < Layout.Views.Count; view++)
            Correct(view, rows, images.Slice(view * length, length), Output.WithGaps);
    }

    public void ReadView(int view, IndexRange rows, Span<float> images)
    {
        _raw.ReadView(view, rows, images);
        Correct(view, rows, images, Output.WithGaps);
    }

    /// <summary>For resampling, which would spread a gap. A pixel with too many gaps is NaN in all rotations.</summary>
    public void ReadBridged(int view, IndexRange rows, Span<float> images)
    {
        _raw.ReadView(view, rows, images);
        Correct(view, rows, images, Output.Bridged);
    }

    /// <summary>Fills [row, column] with the mean over the rotations, or NaN.</summary>
    public void ReadMeans(int view, IndexRange rows, Span<float> means)
    {
        int columns = Layout.Grid.Columns, rowValues = Layout.Rotations.Count * columns;
        int height = Math.Clamp((section.PrefersTallBands ? TallBandValues : BandValues) / rowValues, 1, rows.Count);
        float[] images = ArrayPool<float>.Shared.Rent(height * rowValues);
        foreach (IndexRange band in rows.Bands(height))
        {
            _raw.ReadView(view, band, images.AsSpan(0, band.Count * rowValues));
            Correct(view, band, images, Output.Means);
            images.AsSpan(0, band.Count * columns).CopyTo(means[((band.First - rows.First) * columns)..]);
        }
        ArrayPool<float>.Shared.Return(images);
    }

    private void Correct(int view, IndexRange rows, Span<float> images, Output output)
    {
        int columns = Layout.Grid.Columns, count = Layout.Rotations.Count, pixels = rows.Count * columns;
        int whole = columns / 16 * 16, rest = columns - whole;
        Span<float> tail = stackalloc float[16 * count];
        Span<float> field = stackalloc float[background is null || output == Output.Means ? 0 : 2 * (background.Degree + 1)];
        for (int row = 0; row < rows.Count; row++)
        {
            Span<float> line = images[(row * columns)..];
            if (!field.IsEmpty)
                background!.AlongRow(view, rows.First + row, field);
            (int Saturated, int Dead) counts = default;
            Correct(view, line, pixels, new IndexRange(0, whole), field, output, ref counts);

            // The next row follows at once, so the last lanes go through a copy.
            tail.Fill(1);
            for (int i = 0; i < count; i++)
                line.Slice(i * pixels + whole, rest).CopyTo(tail[(16 * i)..]);
            Correct(view, tail, 16, new IndexRange(whole, columns), field, output, ref counts);
            for (int i = 0; i < count; i++)
                tail.Slice(16 * i, rest).CopyTo(line[(i * pixels + whole)..]);
            if (output == Output.Bridged)
                _bridged[view * Layout.Grid.Rows + rows.First + row] = counts;
        }
    }

    private void Correct(
        int view, Span<float> line, int stride, IndexRange columns, ReadOnlySpan<float> field, Output output,
            ref (int, int) counts)
    {
        if (WideLanes.IsAccelerated)
            Correct<WideLanes>(view, line, stride, columns, field, output, ref counts);
        else
            Correct<PortableLanes>(view, line, stride, columns, field, output, ref counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct<T>(
        int view, Span<float> line, int stride, IndexRange columns, ReadOnlySpan<float> field, Output output,
        ref (int Saturated, int Dead) counts) where T : unmanaged, ILanes<T>
    {
        int count = _bridge.Basis.Rotations;
        ReadOnlySpan<float> scales = _scales.AsSpan(view * count, count), weights = _bridge.Basis.Weights.AsSpan(0, count);
        ReadOnlySpan<float> cosines = _bridge.Basis.Values.AsSpan(count, count),
            sines = _bridge.Basis.Values.AsSpan(2 * count, count);
        Span<T> values = stackalloc T[count], isGap = stackalloc T[count];
        T saturation = section.Saturation;
        for (int at = 0; at < columns.Count; at += T.Count)
        {
            T isSound = T.Integer(-1), mean = 0f, fails = 0f;
            for (int i = 0; i < count; i++)
            {
                T value = T.Load(line, i * stride + at);
                isSound &= (value > 0f) & (value < saturation);
                values[i] = value *= scales[i];
                mean = T.MultiplyAdd(value, weights[i], mean);
            }
            bool hasGaps = T.Bits(~isSound) != 0;
            if (hasGaps)
                fails = Bridge(line[at..], stride, values, isGap, out mean, ref counts);
            if (output == Output.Means)
            {
                (mean | fails).Store(line, at);
                continue;
            }

            T sine = 0f, cosine = 0f, least = field.IsEmpty ? float.NegativeInfinity : mean * LeastShare;
            if (!field.IsEmpty)
                background!.Evaluate(field, columns.First + at, out sine, out cosine);
            (sine, cosine) = (sine * -mean, cosine * -mean);
            for (int i = 0; i < count; i++)
            {
                T value = T.Max(T.MultiplyAdd(sine, sines[i], T.MultiplyAdd(cosine, cosines[i], values[i])), least);
                if (hasGaps)
                {
                    T raw = T.Load(line, i * stride + at), gap = T.Select(raw >= saturation, float.PositiveInfinity, raw);
                    // A mask is a NaN.
                    value = output == Output.Bridged ? value | fails : T.Select(isGap[i] | fails, gap, value);
                }
                value.Store(line, i * stride + at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Bridge<T>(
        ReadOnlySpan<float> raw, int stride, Span<T> values, Span<T> isGap, out T mean, ref (int Saturated, int Dead) counts)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = T.Select(T.Load(raw, i * stride) >= section.Saturation, float.PositiveInfinity, values[i]);
        T fails = _bridge.Apply(values, isGap), sum = 0f;
        for (int i = 0; i < values.Length; i++)
        {
            T isClipped = T.Load(raw, i * stride) >= section.Saturation;
            counts.Saturated += BitOperations.PopCount(T.Bits(isClipped));
            counts.Dead += BitOperations.PopCount(T.Bits(isGap[i] & ~isClipped));
            sum = T.MultiplyAdd(values[i], _bridge.Basis.Weights[i], sum);
        }
        mean = sum;
        return fails;
    }
}
