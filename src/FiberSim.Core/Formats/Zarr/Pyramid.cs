using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Zarr;

/// <summary>Streams maps into all levels of an image, holding one row of chunks for each level.</summary>
internal sealed class Pyramid
{
    private readonly OmeZarrImage _image;
    private readonly Averaging _averaging;
    private readonly float[][][] _bands;

    /// <summary>For each level, the moments of the row that is being summed.</summary>
    private readonly float[][] _sums;

    public Pyramid(OmeZarrImage image, Averaging averaging)
    {
        (_image, _averaging) = (image, averaging);
        _bands = [.. image.Levels.Select(level => BandOf(level, averaging.Outputs))];
        _sums = [.. image.Levels.Select(level => new float[level.Columns * averaging.Moments])];
    }

    /// <param name="planes">Where each of the averaging's outputs goes among the image's planes.</param>
    /// <param name="sources">Each fills a band of one map. The finest level takes them as they are, unless they become
    /// colours.</param>
    public void Write(int[] planes, Action<IndexRange, Span<float>>[] sources)
    {
        (int rows, int columns) = _image.Levels[0];
        bool isCopy = _averaging != Averaging.Colors;
        float[][] maps = isCopy ? _bands[0] : BandOf(_image.Levels[0], sources.Length);
        foreach (IndexRange band in new IndexRange(0, rows).Bands(OmeZarrImage.Side))
        {
            for (int map = 0; map < sources.Length; map++)
                sources[map](band, maps[map].AsSpan(0, band.Count * columns));
            for (int row = band.First; row < band.End; row++)
            {
                int start = (row - band.First) * columns;
                if (!isCopy)
                {
                    Array.Clear(_sums[0]);
                    _averaging.Add(maps, start, columns, 0, _sums[0]);
                    _averaging.Mean(_sums[0], _bands[0], start);
                }
                if (_sums.Length > 1 && isCopy)
                    _averaging.Add(maps, start, columns, 1, _sums[1]);
                else if (_sums.Length > 1)
                    PassOn(0);
                EndRow(0, row, planes);
            }
        }
    }

    private static float[][] BandOf((int Rows, int Columns) level, int maps) => [.. Enumerable.Range(0, maps).Select(_ =>
        MemoryBudget.Allocate<float>((double)Math.Min(level.Rows, OmeZarrImage.Side) * level.Columns, "a row of chunks",
            "ask for more memory"))];

    /// <summary>Writes a band that this row fills, and finishes the coarser row that it ends.</summary>
    private void EndRow(int level, int row, int[] planes)
    {
        bool isLast = row == _image.Levels[level].Rows - 1;
        if (isLast || (row + 1) % OmeZarrImage.Side == 0)
            _image.WriteBand(level, row / OmeZarrImage.Side, planes, _bands[level]);
        if (++level == _sums.Length || !(isLast || row % 2 == 1))
            return;
        _averaging.Mean(_sums[level], _bands[level], row / 2 % OmeZarrImage.Side * _image.Levels[level].Columns);
        if (level + 1 < _sums.Length)
            PassOn(level);
        Array.Clear(_sums[level]);
        EndRow(level, row / 2, planes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassOn(int level)
    {
        (float[] fine, float[] coarse, int moments) = (_sums[level], _sums[level + 1], _averaging.Moments);
        for (int pixel = 0; pixel < _image.Levels[level].Columns; pixel++)
        {
            for (int moment = 0; moment < moments; moment++)
                coarse[pixel / 2 * moments + moment] += fine[pixel * moments + moment];
        }
    }
}
