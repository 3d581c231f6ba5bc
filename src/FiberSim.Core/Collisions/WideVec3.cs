using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>One vector in each lane.</summary>
internal unsafe struct WideVec3<T> where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public T X, Y, Z;

    [MethodImpl(Inline)]
    public static WideVec3<T> operator +(in WideVec3<T> a, in WideVec3<T> b) =>
        new() { X = a.X + b.X, Y = a.Y + b.Y, Z = a.Z + b.Z };

    [MethodImpl(Inline)]
    public static WideVec3<T> operator -(in WideVec3<T> a, in WideVec3<T> b) =>
        new() { X = a.X - b.X, Y = a.Y - b.Y, Z = a.Z - b.Z };

    [MethodImpl(Inline)]
    public static WideVec3<T> operator *(T factor, in WideVec3<T> a) =>
        new() { X = factor * a.X, Y = factor * a.Y, Z = factor * a.Z };

    /// <summary>From three planes of coordinates that lie <paramref name="pitch"/> floats apart.</summary>
    [MethodImpl(Inline)]
    public static WideVec3<T> Load(float* x, nint pitch) =>
        new() { X = T.Load(x), Y = T.Load(x + pitch), Z = T.Load(x + 2 * pitch) };

    [MethodImpl(Inline)]
    public void Store(float* x, nint pitch)
    {
        X.Store(x);
        Y.Store(x + pitch);
        Z.Store(x + 2 * pitch);
    }

    [MethodImpl(Inline)]
    public readonly T Dot(in WideVec3<T> other) => T.MultiplyAdd(X, other.X, T.MultiplyAdd(Y, other.Y, Z * other.Z));

    /// <summary>This vector plus a multiple of another.</summary>
    [MethodImpl(Inline)]
    public readonly WideVec3<T> Plus(T factor, in WideVec3<T> other) => new()
    {
        X = T.MultiplyAdd(factor, other.X, X),
        Y = T.MultiplyAdd(factor, other.Y, Y),
        Z = T.MultiplyAdd(factor, other.Z, Z),
    };
}

/// <summary>A vector and a fourth number in each lane.</summary>
internal struct WideQuad<T> where T : unmanaged, ILanes<T>
{
    public WideVec3<T> Vector;
    public T W;
}
