namespace FiberSim.Core.Numerics;

/// <summary>
/// A register of floats. A kernel is written once against this interface, and runs on <see cref="WideLanes"/> where
/// those are accelerated and on <see cref="PortableLanes"/> elsewhere. A comparison gives a mask: all bits set in the
/// lanes where it holds.
/// </summary>
internal unsafe interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2, … from the first lane on.</summary>
    static abstract T Indices { get; }

    float this[int lane] { get; }

    static abstract implicit operator T(float value);
    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator /(T a, T b);
    static abstract T operator -(T a);
    static abstract T operator &(T a, T b);
    static abstract T operator |(T a, T b);
    static abstract T operator ^(T a, T b);
    static abstract T operator ~(T a);
    static abstract T operator <(T a, T b);
    static abstract T operator >(T a, T b);
    static abstract T operator <=(T a, T b);
    static abstract T operator >=(T a, T b);

    // A release checks only a span's first lane, so callers pad their memory. A checked build asserts that they have.
    static abstract T Load(float* source);
    static abstract T Load(ReadOnlySpan<float> source, int index);
    void Store(float* target);
    void Store(Span<float> target, int index);

    /// <summary>Changes only the lanes of the mask. The others may be read and written back.</summary>
    void StoreWhere(T mask, float* target);

    /// <summary>a · b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a · b, likewise. The compiler would spend an instruction on negating a.</summary>
    static abstract T MultiplySubtractFrom(T a, T b, T c);

    /// <summary>The processor's own minimum: with a NaN, the result differs between processors.</summary>
    static abstract T Min(T a, T b);

    /// <inheritdoc cref="Min"/>
    static abstract T Max(T a, T b);

    static abstract T Abs(T a);
    static abstract T Sqrt(T a);
    static abstract T Floor(T a);
    static abstract T Round(T a);
    static abstract T Equal(T a, T b);
    static abstract T Select(T mask, T whereSet, T elsewhere);

    /// <summary>Its rounding depends on the width. What reaches a result goes through a <see cref="LaneSum{T}"/>.</summary>
    static abstract float Sum(T a);

    /// <summary>One bit for each lane of a mask, lane 0 lowest.</summary>
    static abstract uint Bits(T mask);

    // These treat each lane's bits as a 32-bit integer. Small integers are subnormal floats, which a host process may have
    // the processor take for zero, so they must never meet the arithmetic or the comparisons above.
    static abstract T Integer(int value);
    static abstract T IntegerAdd(T a, T b);
    static abstract T IntegerMultiply(T a, T b);
    static abstract T IntegerLessThan(T a, T b);
    static abstract T operator <<(T a, int count);
    static abstract T operator >>>(T a, int count);
    static abstract T TruncateToInteger(T a);
    static abstract T IntegerToFloat(T a);

    /// <summary>For each index below <see cref="Count"/>, that lane of the table.</summary>
    static abstract T Lookup(T table, T indices);
}
