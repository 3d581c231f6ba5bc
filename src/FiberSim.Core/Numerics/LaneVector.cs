using System.Runtime.CompilerServices;

namespace FiberSim.Core.Numerics;

/// <summary>A vector in each lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct LaneVector<T>(T x, T y, T z) where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly T X = x, Y = y, Z = z;

    [MethodImpl(Inline)]
    public static LaneVector<T> operator +(in LaneVector<T> a, in LaneVector<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(Inline)]
    public static LaneVector<T> operator -(in LaneVector<T> a, in LaneVector<T> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(Inline)]
    public static LaneVector<T> operator *(T factor, in LaneVector<T> a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    /// <summary>From three planes of coordinates that lie <paramref name="pitch"/> floats apart.</summary>
    [MethodImpl(Inline)]
    public static LaneVector<T> Load(float* x, nint pitch) => new(T.Load(x), T.Load(x + pitch), T.Load(x + 2 * pitch));

    [MethodImpl(Inline)]
    public static LaneVector<T> Select(T mask, in LaneVector<T> whereSet, in LaneVector<T> elsewhere) => new(
        T.Select(mask, whereSet.X, elsewhere.X),
        T.Select(mask, whereSet.Y, elsewhere.Y),
        T.Select(mask, whereSet.Z, elsewhere.Z));

    [MethodImpl(Inline)]
    public T Dot(in LaneVector<T> other) => T.MultiplyAdd(X, other.X, T.MultiplyAdd(Y, other.Y, Z * other.Z));

    [MethodImpl(Inline)]
    public void Store(float* x, nint pitch)
    {
        X.Store(x);
        Y.Store(x + pitch);
        Z.Store(x + 2 * pitch);
    }

    /// <summary>This vector plus a multiple of another.</summary>
    [MethodImpl(Inline)]
    public LaneVector<T> Plus(T factor, in LaneVector<T> other) =>
        new(T.MultiplyAdd(factor, other.X, X), T.MultiplyAdd(factor, other.Y, Y), T.MultiplyAdd(factor, other.Z, Z));
}
