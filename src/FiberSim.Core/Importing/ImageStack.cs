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

    /// <summary>Instruments take 9 or 18 rotations, and no real picture has a side this short.</summary>
    private const int MostUsualRotations = 36;

    // Where view, rotation, row and column are among the stored axes; −1 if there is no such axis.
    private readonly int[] _places;
    private readonly bool _rowsRise, _isInOrder;

    /// <param name="stored">The numbers.</param>
    /// <param name="given">The user's axes, which count before the file's own.</param>
    public ImageStack(StoredArray stored, IReadOnlyList<ImageAxis>? given = null)
    {
        Stored = stored;
        ImageAxis?[] axes = given is null ? Obvious(stored) : Match(stored, given);
        _rowsRise = axes.Contains(ImageAxis.RowUp);
        ImageAxis[] order = [ImageAxis.View, ImageAxis.Rotation, _rowsRise ? ImageAxis.RowUp : ImageAxis.Row, ImageAxis.Column];
        _places = Array.ConvertAll(order, axis => Array.IndexOf(axes, axis));
        long[] sizes = Array.ConvertAll(_places, place => place < 0 ? 1 : stored.Shape[place]);
        if (sizes.Min() < 1 || (double)sizes[0] * sizes[1] > MostImages || Math.Max(sizes[2], sizes[3]) > LongestSide)
        {
            throw new InputException($"{Name}: the shape {ShapeText(stored)} is empty, or beyond {MostImages} images or " +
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

    public void ReadBand(IndexRange rows, Span<float> images)
    {
        Slab slab = Slab.All(Stored.Shape).Along(_places[2], _rowsRise ? Rows - rows.End : rows.First, rows.Count);
        int length = Count * rows.Count * Columns;
        if (_isInOrder)
        {
            Stored.Read(slab, images[..length]);
            return;
        }
        float[] stored = ArrayPool<float>.Shared.Rent(length);
        Stored.Read(slab, stored.AsSpan(0, length));
        int[] strides = Array.ConvertAll(_places, place => place < 0 ? 0 : (int)Slab.All(slab.Count[(place + 1)..]).Length);
        Rearrange(stored, strides, rows.Count, images);
        ArrayPool<float>.Shared.Return(stored);
    }

    private static string ShapeText(StoredArray stored) =>
        $"[{string.Join(", ", stored.IsListedInReverse ? stored.Shape.Reverse() : stored.Shape)}]";

    /// <summary>The axes where they leave no doubt. Those of size 1 need no meaning.</summary>
    private static ImageAxis?[] Obvious(StoredArray stored)
    {
        long[] shape = stored.Shape;
        if (stored.Axes is { } known && known.Length == shape.Length)
            return [.. known.Cast<ImageAxis?>()];
        int longAxes = shape.Count(size => size != 1);
        bool startsShort = shape is [<= MostUsualRotations, > MostUsualRotations, > MostUsualRotations];
        bool endsShort = shape is [> MostUsualRotations, > MostUsualRotations, <= MostUsualRotations];
        if (stored.EndsInPictures && shape[..^2].Count(size => size != 1) <= 1 && !endsShort)
        {
            IEnumerable<ImageAxis?> leading = shape[..^2].Select(size => size == 1 ? (ImageAxis?)null : ImageAxis.Rotation);
            return [.. leading, ImageAxis.Row, ImageAxis.Column];
        }
        if (!stored.EndsInPictures && (longAxes == 2 || shape.Length == 2))
            return Match(stored, [ImageAxis.Row, ImageAxis.Column]);
        if (!stored.EndsInPictures && (startsShort || endsShort))
        {
            return startsShort
                ? [ImageAxis.Rotation, ImageAxis.Row, ImageAxis.Column]
                : [ImageAxis.Row, ImageAxis.Column, ImageAxis.Rotation];
        }
        string example = longAxes == 3 ? "rotation,row,column or row,column,rotation"
            : stored.IsListedInReverse ? "column,row,rotation,view" : "view,rotation,row,column";
        throw new InputException(
            $"{stored.Name}: the axes of its shape {ShapeText(stored)} are ambiguous; name them with `axes`, such as {example}");
    }

    /// <summary>One name for each axis, or for each whose size is not 1.</summary>
    private static ImageAxis?[] Match(StoredArray stored, IReadOnlyList<ImageAxis> given)
    {
        var names = new Queue<ImageAxis>(stored.IsListedInReverse ? given.Reverse() : given);
        bool namesAll = given.Count == stored.Shape.Length;
        return namesAll || given.Count == stored.Shape.Count(size => size != 1)
            ? Array.ConvertAll(stored.Shape, size => namesAll || size != 1 ? names.Dequeue() : (ImageAxis?)null)
            : throw new InputException(
                $"{stored.Name}: its shape is {ShapeText(stored)}, but `axes` names {given.Count} axes; give one name for each");
    }

    /// <summary>Goes through the columns in strips, so that the cache keeps what a strip's next row or image needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rearrange(float[] stored, int[] strides, int rows, Span<float> images)
    {
        const int Strip = 64;
        for (int first = 0; first < Columns; first += Strip)
        {
            for (int row = 0; row < rows; row++)
            {
                int start = (_rowsRise ? rows - 1 - row : row) * strides[2] + first * strides[3], step = strides[3];
                for (int image = 0; image < Count; image++)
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
