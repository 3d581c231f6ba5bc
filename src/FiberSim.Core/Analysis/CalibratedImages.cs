using System.Buffers;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Core.Analysis;

/// <summary>
/// A flat field or dark images, [view, rotation, row, column]. An axis of size 1 serves all views or rotations.
/// </summary>
internal sealed record CalibrationImages(int Views, int Rotations, MapReader Read)
{
    public int IndexOf(int view, int rotation) => view % Views * Rotations + rotation % Rotations;
}

/// <summary>Images corrected as (I − dark) · level / (flat − dark). A value that was saturated becomes infinite.</summary>
internal sealed class CalibratedImages : IMeasurement
{
    private static readonly CalibrationImages NoDark = new(1, 1, (_, values) => values.Clear());

    private readonly IMeasurement _raw;
    private readonly CalibrationImages? _flat;
    private readonly CalibrationImages _dark;
    private readonly float _saturation;

    private CalibratedImages(Section section, CalibrationImages? flat, CalibrationImages dark, double? level)
    {
        (_raw, _flat, _dark, _saturation) = (section.Images!, flat, dark, section.Saturation);
        FlatLevel = flat is null ? null : level ?? MeanLevel(section.Name, flat);
    }

    public MeasurementLayout Layout => _raw.Layout;

    /// <summary>
    /// The intensity that the flat field stands for. Its own mean keeps the images in counts, as the gain needs.
    /// </summary>
    public double? FlatLevel { get; }

    public static Section Apply(Section section, CalibrationImages? flat, CalibrationImages? dark, double? level) =>
        section with { Images = new CalibratedImages(section, flat, dark ?? NoDark, level), Saturation = float.PositiveInfinity };

    public void ReadBand(IndexRange rows, Span<float> images)
    {
        _raw.ReadBand(rows, images);
        Correct(0, Layout.Views.Count, rows, images);
    }

    public void ReadView(int view, IndexRange rows, Span<float> images)
    {
        _raw.ReadView(view, rows, images);
        Correct(view, 1, rows, images);
    }

    private void Correct(int firstView, int views, IndexRange rows, Span<float> images)
    {
        int pixels = rows.Count * Layout.Grid.Columns, rotations = Layout.Rotations.Count;
        float[] dark = Rent(_dark, rows), flat = _flat is null ? [] : Rent(_flat, rows);
        for (int image = 0; image < views * rotations; image++)
        {
            (int view, int rotation) = (firstView + image / rotations, image % rotations);
            Span<float> values = images.Slice(image * pixels, pixels), zero = dark.AsSpan(_dark.IndexOf(view, rotation) * pixels);
            Span<float> full = _flat is null ? [] : flat.AsSpan(_flat.IndexOf(view, rotation) * pixels);
            if (WideLanes.IsAccelerated)
                Correct<WideLanes>(values, zero, full);
            else
                Correct<PortableLanes>(values, zero, full);
        }
        ArrayPool<float>.Shared.Return(dark);
        ArrayPool<float>.Shared.Return(flat);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct<T>(Span<float> values, ReadOnlySpan<float> dark, ReadOnlySpan<float> flat) where T : unmanaged, ILanes<T>
    {
        T level = (float)(FlatLevel ?? 1);
        Span<float> tail = stackalloc float[T.Count];
        for (int at = 0; at < values.Length; at += T.Count)
        {
            // The next image follows at once, so the last lanes go through a copy.
            bool isTail = at + T.Count > values.Length;
            if (isTail)
                values[at..].CopyTo(tail);
            Span<float> place = isTail ? tail : values[at..];
            T value = T.Load(place, 0), zero = T.Load(dark, at), corrected = value - zero;
            if (!flat.IsEmpty)
            {
                T full = T.Load(flat, at);
                corrected = T.Select(full <= zero, 0f, corrected * (level / (full - zero)));
                corrected = T.Select(full >= _saturation, float.PositiveInfinity, corrected);
            }
            T.Select(value >= _saturation, float.PositiveInfinity, corrected).Store(place, 0);
            if (isTail)
                tail[..(values.Length - at)].CopyTo(values[at..]);
        }
    }

    private float[] Rent(CalibrationImages images, IndexRange rows)
    {
        int length = images.Views * images.Rotations * rows.Count * Layout.Grid.Columns;
        float[] values = ArrayPool<float>.Shared.Rent(length + Band.SpareLanes);
        images.Read(rows, values.AsSpan(0, length));
        return values;
    }

    private double MeanLevel(string name, CalibrationImages flat)
    {
        (double sum, long count, int columns) = (0, 0, Layout.Grid.Columns);
        foreach (IndexRange row in SectionSample.RowsOf(Layout.Grid))
        {
            float[] full = Rent(flat, row), dark = Rent(_dark, row);
            for (int image = 0; image < flat.Views * flat.Rotations; image++)
            {
                int darkStart = _dark.IndexOf(image / flat.Rotations, image % flat.Rotations) * columns;
                for (int column = 0; column < columns; column++)
                {
                    float level = full[image * columns + column] - dark[darkStart + column];
                    if (level is > 0 and < float.PositiveInfinity)
                        (sum, count) = (sum + level, count + 1);
                }
            }
            ArrayPool<float>.Shared.Return(full);
            ArrayPool<float>.Shared.Return(dark);
        }
        return count > 0
            ? sum / count
            : throw new InputException($"{name}: its flat field is nowhere brighter than dark; check `flat` and `dark`");
    }
}
