using System.Buffers;
using System.Runtime.CompilerServices;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Importing;

/// <summary>A stored array with a meaning for each axis, read as [view, rotation, row, column] whatever its own order.</summary>
internal sealed class ImageStack
{
    private const int MostImages = 1 << 16, LongestSide = 1 << 24;

    // Where view, rotation, row and column are among the stored axes; −1 if there is no such axis.
    private readonly int[] _places;
    private readonly bool _rowsRise, _isInOrder;

    /// <param name="stored">The numbers.</param>
    /// <param name="use">With the user's axes, which count before the file's own.</param>
    public ImageStack(StoredArray stored, ImageUse? use = null)
    {
        ImageAxis?[] axes = AxisRoles.Of(stored, use ??= new ImageUse());
        Stored = stored = Array.IndexOf(axes, ImageAxis.Channel) is >= 0 and int channels ? OneChannel(stored, channels, use)
            : stored;
        _rowsRise = axes.Contains(ImageAxis.RowUp);
        ImageAxis[] order = [ImageAxis.View, ImageAxis.Rotation, _rowsRise ? ImageAxis.RowUp : ImageAxis.Row, ImageAxis.Column];
        _places = Array.ConvertAll(order, axis => Array.IndexOf(axes, axis));
        long[] sizes = Array.ConvertAll(_places, place => place < 0 ? 1 : stored.Shape[place]);
        if (sizes.Min() < 1 || (double)sizes[0] * sizes[1] > MostImages || Math.Max(sizes[2], sizes[3]) > LongestSide)
        {
            throw new InputException($"{Name}: the shape {stored.ShapeText} is empty, or beyond {MostImages} images or " +
                $"{LongestSide} pixels a side; check the file and `axes`");
        }
        (Views, Rotations, Rows, Columns) = ((int)sizes[0], (int)sizes[1], (int)sizes[2], (int)sizes[3]);
        int[] present = [.. _places.Where(place => place >= 0)];
        _isInOrder = !_rowsRise && present.SequenceEqual(present.Order());
        ScattersRows = _places[3] < _places[2];
    }

    public StoredArray Stored { get; }
    public string Name => Stored.Name;
    public int Views { get; }
    public int Rotations { get; }
    public int Rows { get; }
    public int Columns { get; }
    public int Count => Views * Rotations;

    /// <summary>Which of the stored axes counts the rows.</summary>
    public int RowAxis => _places[2];

    /// <summary>Whether a row's pixels lie far apart, so that a band takes many small reads.</summary>
    public bool ScattersRows { get; }

    public void ReadBand(IndexRange rows, Span<float> images) => ReadImages(new IndexRange(0, Count), rows, images);

    /// <summary>Reads only some images: whole views, or some rotations if it has one view.</summary>
    public void ReadImages(IndexRange chosen, IndexRange rows, Span<float> images)
    {
        Slab slab = Slab.All(Stored.Shape).Along(_places[2], _rowsRise ? Rows - rows.End : rows.First, rows.Count);
        if (chosen.Count < Count)
        {
            slab = Views > 1
                ? slab.Along(_places[0], chosen.First / Rotations, chosen.Count / Rotations)
                : slab.Along(_places[1], chosen.First, chosen.Count);
        }
        int length = chosen.Count * rows.Count * Columns;
        if (_isInOrder)
        {
            Stored.Read(slab, images[..length]);
            return;
        }
        float[] stored = ArrayPool<float>.Shared.Rent(length);
        Stored.Read(slab, stored.AsSpan(0, length));
        int[] strides = Array.ConvertAll(_places, place => place < 0 ? 0 : (int)Slab.All(slab.Count[(place + 1)..]).Length);
        Rearrange(stored, strides, chosen.Count, rows.Count, images);
        ArrayPool<float>.Shared.Return(stored);
    }

    private static StoredArray OneChannel(StoredArray stored, int axis, ImageUse use) =>
        stored.Shape[axis] is var count && (count == 1 ? 0 : use.Channel) is { } channel && channel < count
            ? stored.Picking(axis, channel)
            : throw new InputException($"{stored.Name}: it has {count} channels; choose one with `channel` (0 to {count - 1})");

    /// <summary>Goes through the columns in strips, so that the cache keeps what a strip's next row or image needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rearrange(float[] stored, int[] strides, int count, int rows, Span<float> images)
    {
        const int Strip = 64;
        for (int first = 0; first < Columns; first += Strip)
        {
            for (int row = 0; row < rows; row++)
            {
                int start = (_rowsRise ? rows - 1 - row : row) * strides[2] + first * strides[3], step = strides[3];
                for (int image = 0; image < count; image++)
                {
                    Span<float> target = images.Slice((image * rows + row) * Columns + first, Math.Min(Strip, Columns - first));
                    int at = start + image / Rotations * strides[0] + image % Rotations * strides[1];
                    for (int column = 0; column < target.Length; column++, at += step)
                        target[column] = stored[at];
                }
            }
        }
    }
}
