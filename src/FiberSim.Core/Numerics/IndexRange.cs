using System.Runtime.CompilerServices;

namespace FiberSim.Core.Numerics;

/// <summary>The indices from <paramref name="First"/> up to, but without, <paramref name="End"/>.</summary>
internal readonly record struct IndexRange(int First, int End)
{
    public int Count { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Math.Max(0, End - First); }

    /// <summary>So many indices from the first on. The constructor takes the end instead.</summary>
    public static IndexRange OfCount(int first, int count) => new(first, first + count);

    /// <summary>The whole numbers between two bounds, as far as any grid reaches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static IndexRange Between(double low, double high)
    {
        const double Limit = 1 << 29;
        return new IndexRange(
            (int)Math.Ceiling(Math.Clamp(low, -Limit, Limit)), (int)Math.Floor(Math.Clamp(high, -Limit, Limit)) + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Overlaps(IndexRange other) => (First < other.End) & (other.First < End);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public IndexRange Intersect(IndexRange other) => new(Math.Max(First, other.First), Math.Min(End, other.End));

    public bool Contains(IndexRange other) => First <= other.First && other.End <= End;
    public IndexRange Union(IndexRange other) => new(Math.Min(First, other.First), Math.Max(End, other.End));
    public IndexRange Grown(int margin) => new(First - margin, End + margin);
    public IndexRange Shifted(int by) => new(First + by, End + by);

    /// <summary>At most <paramref name="count"/> indices from <paramref name="first"/> on.</summary>
    public IndexRange From(int first, int count) => new(first, Math.Min(End, first + count));

    /// <summary>One of several shares that differ by at most one index.</summary>
    public IndexRange Share(int index, int shares) =>
        new(First + (int)((long)Count * index / shares), First + (int)((long)Count * (index + 1) / shares));

    /// <summary>Consecutive pieces, of which only the last may be shorter.</summary>
    public IEnumerable<IndexRange> Bands(int height)
    {
        for (long first = First; first < End; first += height)
            yield return new IndexRange((int)first, (int)Math.Min(first + height, End));
    }
}
