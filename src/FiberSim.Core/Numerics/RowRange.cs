namespace FiberSim.Core.Numerics;

/// <summary>Consecutive rows of a picture: a band that is held in memory, or the share of one job.</summary>
internal readonly record struct RowRange(int First, int Count)
{
    public int End => First + Count;

    /// <summary>One of several shares that differ by at most a row.</summary>
    public RowRange Share(int index, int shares)
    {
        int first = (int)((long)Count * index / shares), end = (int)((long)Count * (index + 1) / shares);
        return new RowRange(First + first, end - first);
    }

    public IEnumerable<RowRange> Bands(int height)
    {
        for (long first = First; first < End; first += height)
            yield return new RowRange((int)first, (int)Math.Min(height, End - first));
    }
}
