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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(TileImage tile)
    {
        while (First + _rows.Count < tile.Pixels.Rows.End)
            _rows.Add(_spare.TryPop(out float[]? spare) ? spare : new float[channels * columns]);
        (int width, int next) = (tile.Pixels.Columns.Count, 0);
        for (int channel = 0; channel < channels; channel++)
        {
            for (int row = tile.Pixels.Rows.First; row < tile.Pixels.Rows.End; row++, next += width)
            {
                Span<float> sums = this[row].AsSpan(channel * columns + tile.Pixels.Columns.First, width);
                ReadOnlySpan<float> shares = tile.Sums.AsSpan(next, width);
                for (int column = 0; column < sums.Length; column++)
                    sums[column] += shares[column];
            }
        }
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
