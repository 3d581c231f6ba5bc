using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FiberSim.Core.Numerics;

/// <summary>The runtime's own register: eight floats with AVX2, four with NEON or SSE.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct PortableLanes(Vector<float> value) : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector<float> Value = value;

    public static int Count { [MethodImpl(Inline)] get => Vector<float>.Count; }
    public static PortableLanes Indices { [MethodImpl(Inline)] get => new(Vector<float>.Indices); }
    public float this[int lane] { [MethodImpl(Inline)] get => Value[lane]; }

    [MethodImpl(Inline)] public static implicit operator PortableLanes(float value) => new(Vector.Create(value));
    [MethodImpl(Inline)] public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.Value + b.Value);
    [MethodImpl(Inline)] public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.Value - b.Value);
    [MethodImpl(Inline)] public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.Value * b.Value);
    [MethodImpl(Inline)] public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.Value / b.Value);
    [MethodImpl(Inline)] public static PortableLanes operator &(PortableLanes a, PortableLanes b) => new(a.Value & b.Value);
    [MethodImpl(Inline)] public static PortableLanes operator |(PortableLanes a, PortableLanes b) => new(a.Value | b.Value);
    [MethodImpl(Inline)] public static PortableLanes operator ^(PortableLanes a, PortableLanes b) => new(a.Value ^ b.Value);
    [MethodImpl(Inline)] public static PortableLanes operator -(PortableLanes a) => new(-a.Value);
    [MethodImpl(Inline)] public static PortableLanes operator ~(PortableLanes a) => new(~a.Value);
    [MethodImpl(Inline)]
    public static PortableLanes operator <(PortableLanes a, PortableLanes b) =>
        new(Vector.LessThan<float>(a.Value, b.Value));
    [MethodImpl(Inline)]
    public static PortableLanes operator >(PortableLanes a, PortableLanes b) =>
        new(Vector.GreaterThan<float>(a.Value, b.Value));
    [MethodImpl(Inline)]
    public static PortableLanes operator <=(PortableLanes a, PortableLanes b) =>
        new(Vector.LessThanOrEqual<float>(a.Value, b.Value));
    [MethodImpl(Inline)]
    public static PortableLanes operator >=(PortableLanes a, PortableLanes b) =>
        new(Vector.GreaterThanOrEqual<float>(a.Value, b.Value));
    [MethodImpl(Inline)] public static PortableLanes operator <<(PortableLanes a, int count) => new(a.Value << count);
    [MethodImpl(Inline)] public static PortableLanes operator >>>(PortableLanes a, int count) => new(a.Value >>> count);

    [MethodImpl(Inline)]
    public static PortableLanes Load(float* source)
    {
        Checked.Unfenced(source, Count);
        return new(Vector.Load(source));
    }

    [MethodImpl(Inline)]
    public static PortableLanes Load(ReadOnlySpan<float> source, int index)
    {
        Checked.Within(index, Count, source.Length);
        return new(Vector.LoadUnsafe(in source[index]));
    }

    [MethodImpl(Inline)]
    public void Store(float* target)
    {
        Checked.Unfenced(target, Count);
        Value.Store(target);
    }

    [MethodImpl(Inline)]
    public void Store(Span<float> target, int index)
    {
        Checked.Within(index, Count, target.Length);
        Value.StoreUnsafe(ref target[index]);
    }

    [MethodImpl(Inline)]
    public void StoreWhere(PortableLanes mask, float* target) => Select(mask, this, Load(target)).Store(target);

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    [MethodImpl(Inline)]
    public static PortableLanes MultiplySubtractFrom(PortableLanes a, PortableLanes b, PortableLanes c) =>
        Fma.IsSupported && Count == Vector256<float>.Count
            ? new(Fma.MultiplyAddNegated(a.Value.AsVector256(), b.Value.AsVector256(), c.Value.AsVector256()).AsVector())
            : MultiplyAdd(-a, b, c);
    [MethodImpl(Inline)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) =>
        new(Vector.MinNative(a.Value, b.Value));
    [MethodImpl(Inline)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) =>
        new(Vector.MaxNative(a.Value, b.Value));
    [MethodImpl(Inline)]
    public static PortableLanes Equal(PortableLanes a, PortableLanes b) =>
        new(Vector.Equals<float>(a.Value, b.Value));
    [MethodImpl(Inline)] public static PortableLanes Abs(PortableLanes a) => new(Vector.Abs(a.Value));
    [MethodImpl(Inline)] public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a.Value));
    [MethodImpl(Inline)] public static PortableLanes Floor(PortableLanes a) => new(Vector.Floor(a.Value));
    [MethodImpl(Inline)] public static PortableLanes Round(PortableLanes a) => new(Vector.Round(a.Value));
    [MethodImpl(Inline)]
    public static PortableLanes Select(
        PortableLanes mask, PortableLanes whereSet, PortableLanes elsewhere) =>
        new(Vector.ConditionalSelect<float>(mask.Value, whereSet.Value, elsewhere.Value));
    [MethodImpl(Inline)] public static float Sum(PortableLanes a) => Vector.Sum(a.Value);

    [MethodImpl(Inline)]
    public static uint Bits(PortableLanes mask) => Vector<float>.Count switch
    {
        4 => mask.Value.AsVector128().ExtractMostSignificantBits(),
        8 => mask.Value.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)mask.Value.AsVector512().ExtractMostSignificantBits(),
    };

    [MethodImpl(Inline)] public static PortableLanes Integer(int value) => new(Vector.AsVectorSingle(Vector.Create(value)));
    [MethodImpl(Inline)]
    public static PortableLanes IntegerAdd(PortableLanes a, PortableLanes b) =>
        new(Vector.AsVectorSingle(Vector.AsVectorInt32(a.Value) + Vector.AsVectorInt32(b.Value)));
    [MethodImpl(Inline)]
    public static PortableLanes IntegerMultiply(PortableLanes a, PortableLanes b) =>
        new(Vector.AsVectorSingle(Vector.AsVectorInt32(a.Value) * Vector.AsVectorInt32(b.Value)));
    [MethodImpl(Inline)]
    public static PortableLanes IntegerLessThan(PortableLanes a, PortableLanes b) =>
        new(Vector.AsVectorSingle(Vector.LessThan(Vector.AsVectorInt32(a.Value), Vector.AsVectorInt32(b.Value))));
    [MethodImpl(Inline)]
    public static PortableLanes TruncateToInteger(PortableLanes a) =>
        new(Vector.AsVectorSingle(Vector.ConvertToInt32Native(a.Value)));
    [MethodImpl(Inline)]
    public static PortableLanes IntegerToFloat(PortableLanes a) =>
        new(Vector.ConvertToSingle(Vector.AsVectorInt32(a.Value)));

    [MethodImpl(Inline)]
    public static PortableLanes Lookup(PortableLanes table, PortableLanes indices) => new(Vector<float>.Count switch
    {
        4 => Vector128.ShuffleNative(table.Value.AsVector128(), indices.Value.AsVector128().AsInt32()).AsVector(),
        8 => Vector256.ShuffleNative(table.Value.AsVector256(), indices.Value.AsVector256().AsInt32()).AsVector(),
        _ => Vector512.ShuffleNative(table.Value.AsVector512(), indices.Value.AsVector512().AsInt32()).AsVector(),
    });
}
