using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Analysis;

/// <summary>A vector in each lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct LaneVector<T>(T x, T y, T z) where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly T X = x, Y = y, Z = z;

    [MethodImpl(Inline)]
    public static LaneVector<T> Select(T mask, in LaneVector<T> whereSet, in LaneVector<T> elsewhere) => new(
        T.Select(mask, whereSet.X, elsewhere.X),
        T.Select(mask, whereSet.Y, elsewhere.Y),
        T.Select(mask, whereSet.Z, elsewhere.Z));

    [MethodImpl(Inline)]
    public T Dot(in LaneVector<T> other) => T.MultiplyAdd(X, other.X, T.MultiplyAdd(Y, other.Y, Z * other.Z));

    [MethodImpl(Inline)]
    public LaneVector<T> Times(T factor) => new(X * factor, Y * factor, Z * factor);

    /// <summary>This vector plus a multiple of another.</summary>
    [MethodImpl(Inline)]
    public LaneVector<T> Plus(T factor, in LaneVector<T> other) =>
        new(T.MultiplyAdd(factor, other.X, X), T.MultiplyAdd(factor, other.Y, Y), T.MultiplyAdd(factor, other.Z, Z));
}
