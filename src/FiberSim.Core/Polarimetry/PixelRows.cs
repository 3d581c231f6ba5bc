using System.Numerics;
using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Polarimetry;

/// <summary>The rows of the picture to which tiles are still adding, each as [channel, column].</summary>
internal sealed class PixelRows(int firstRow, int columns, int channels)
{
    private readonly List<float[]> _rows = [];
    private readonly Stack<float[]> _spare = new();

    /// <summary>The first row that has not been released.</summary>
    public int First { get; private set; } = firstRow;

    public float[] this[int row] => _rows[row - First];

    /// <summary>Tiles must come in one fixed order, or the rounding of the sums would change with the threads.</summary>
    public void Add(TileImage tile)
    {
        while (First + _rows.Count < tile.Pixels.Rows.End)
            _rows.Add(_spare.TryPop(out float[]? spare) ? spare : new float[channels * columns]);
        (int width, int next) = (tile.Pixels.Columns.Count, 0);
        for (int channel = 0; channel < channels; channel++)
        {
            for (int row = tile.Pixels.Rows.First; row < tile.Pixels.Rows.End; row++, next += width)
                AddTo(this[row].AsSpan(channel * columns + tile.Pixels.Columns.First, width), tile.Sums.AsSpan(next));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTo(Span<float> sums, ReadOnlySpan<float> shares)
    {
        int i = 0;
        for (; i + Vector<float>.Count <= sums.Length; i += Vector<float>.Count)
            (new Vector<float>(sums[i..]) + new Vector<float>(shares[i..])).CopyTo(sums[i..]);
        for (; i < sums.Length; i++)
            sums[i] += shares[i];
    }

    /// <summary>Forgets finished rows, which start at <see cref="First"/>.</summary>
    public void Release(IndexRange rows)
    {
        foreach (float[] row in _rows.GetRange(0, rows.Count))
        {
            Array.Clear(row);
            _spare.Push(row);
        }
        _rows.RemoveRange(0, rows.Count);
        First = rows.End;
    }
}
