using System.Runtime.CompilerServices;

namespace FiberSim.Core.Numerics;

/// <summary>
/// The sum of successive registers, rounded alike on AVX2 and AVX-512. It always has sixteen partial sums: narrower lanes take
/// turns between two registers, which <see cref="WideLanes.Sum"/> mirrors by adding its halves first.
/// </summary>
internal struct LaneSum<T> where T : unmanaged, ILanes<T>
{
    private T _next, _other;

    public readonly float Total
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Sum(T.Count == WideLanes.Count ? _next : _next + _other);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T values) => Keep(_next + values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddProducts(T a, T b) => Keep(T.MultiplyAdd(a, b, _next));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(T sums)
    {
        if (T.Count == WideLanes.Count)
        {
            _next = sums;
            return;
        }
        _next = _other;
        _other = sums;
    }
}
