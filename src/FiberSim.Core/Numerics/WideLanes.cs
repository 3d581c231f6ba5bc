using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FiberSim.Core.Numerics;

/// <summary>Sixteen floats, for AVX-512.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct WideLanes(Vector512<float> value) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector512<float> Value = value;

    public static bool IsAccelerated { [MethodImpl(Inline)] get => Vector512.IsHardwareAccelerated; }
    public static int Count { [MethodImpl(Inline)] get => Vector512<float>.Count; }
    public static WideLanes Indices { [MethodImpl(Inline)] get => new(Vector512<float>.Indices); }
    public float this[int lane] { [MethodImpl(Inline)] get => Value[lane]; }

    [MethodImpl(Inline)] public static implicit operator WideLanes(float value) => new(Vector512.Create(value));
    [MethodImpl(Inline)] public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.Value + b.Value);
    [MethodImpl(Inline)] public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.Value - b.Value);
    [MethodImpl(Inline)] public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.Value * b.Value);
    [MethodImpl(Inline)] public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.Value / b.Value);
    [MethodImpl(Inline)] public static WideLanes operator &(WideLanes a, WideLanes b) => new(a.Value & b.Value);
    [MethodImpl(Inline)] public static WideLanes operator |(WideLanes a, WideLanes b) => new(a.Value | b.Value);
    [MethodImpl(Inline)] public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a.Value ^ b.Value);
    [MethodImpl(Inline)] public static WideLanes operator -(WideLanes a) => new(-a.Value);
    [MethodImpl(Inline)] public static WideLanes operator ~(WideLanes a) => new(~a.Value);
    [MethodImpl(Inline)]
    public static WideLanes operator <(WideLanes a, WideLanes b) =>
        new(Vector512.LessThan(a.Value, b.Value));
    [MethodImpl(Inline)]
    public static WideLanes operator >(WideLanes a, WideLanes b) =>
        new(Vector512.GreaterThan(a.Value, b.Value));
    [MethodImpl(Inline)]
    public static WideLanes operator <=(WideLanes a, WideLanes b) =>
        new(Vector512.LessThanOrEqual(a.Value, b.Value));
    [MethodImpl(Inline)]
    public static WideLanes operator >=(WideLanes a, WideLanes b) =>
        new(Vector512.GreaterThanOrEqual(a.Value, b.Value));
    [MethodImpl(Inline)] public static WideLanes operator <<(WideLanes a, int count) => new(a.Value << count);
    [MethodImpl(Inline)] public static WideLanes operator >>>(WideLanes a, int count) => new(a.Value >>> count);

    [MethodImpl(Inline)]
    public static WideLanes Load(float* source)
    {
        Checked.Unfenced(source, Count);
        return new(Vector512.Load(source));
    }

    [MethodImpl(Inline)]
    public static WideLanes Load(ReadOnlySpan<float> source, int index)
    {
        Checked.Within(index, Count, source.Length);
        return new(Vector512.LoadUnsafe(in source[index]));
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
    public void StoreWhere(WideLanes mask, float* target)
    {
        Checked.Unfenced(target, Count);
        if (Avx512F.IsSupported)
            Avx512F.MaskStore(target, mask.Value, Value);
        else
            Select(mask, this, Load(target)).Store(target);
    }

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a.Value, b.Value, c.Value));
    [MethodImpl(Inline)]
    public static WideLanes MultiplySubtractFrom(WideLanes a, WideLanes b, WideLanes c) =>
        Avx512F.IsSupported ? new(Avx512F.FusedMultiplyAddNegated(a.Value, b.Value, c.Value)) : MultiplyAdd(-a, b, c);
    [MethodImpl(Inline)] public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.Value, b.Value));
    [MethodImpl(Inline)] public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.Value, b.Value));
    [MethodImpl(Inline)] public static WideLanes Equal(WideLanes a, WideLanes b) => new(Vector512.Equals(a.Value, b.Value));
    [MethodImpl(Inline)] public static WideLanes Abs(WideLanes a) => new(Vector512.Abs(a.Value));
    [MethodImpl(Inline)] public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.Value));
    [MethodImpl(Inline)] public static WideLanes Floor(WideLanes a) => new(Vector512.Floor(a.Value));
    [MethodImpl(Inline)] public static WideLanes Round(WideLanes a) => new(Vector512.Round(a.Value));
    [MethodImpl(Inline)]
    public static WideLanes Select(WideLanes mask, WideLanes whereSet, WideLanes elsewhere) =>
        new(Vector512.ConditionalSelect(mask.Value, whereSet.Value, elsewhere.Value));
    [MethodImpl(Inline)] public static float Sum(WideLanes a) => Vector256.Sum(a.Value.GetLower() + a.Value.GetUpper());
    [MethodImpl(Inline)] public static uint Bits(WideLanes mask) => (uint)mask.Value.ExtractMostSignificantBits();

    [MethodImpl(Inline)] public static WideLanes Integer(int value) => new(Vector512.Create(value).AsSingle());
    [MethodImpl(Inline)]
    public static WideLanes IntegerAdd(WideLanes a, WideLanes b) =>
        new((a.Value.AsInt32() + b.Value.AsInt32()).AsSingle());
    [MethodImpl(Inline)]
    public static WideLanes IntegerMultiply(WideLanes a, WideLanes b) =>
        new((a.Value.AsInt32() * b.Value.AsInt32()).AsSingle());
    [MethodImpl(Inline)]
    public static WideLanes IntegerLessThan(WideLanes a, WideLanes b) =>
        new(Vector512.LessThan(a.Value.AsInt32(), b.Value.AsInt32()).AsSingle());
    [MethodImpl(Inline)]
    public static WideLanes TruncateToInteger(WideLanes a) =>
        new(Vector512.ConvertToInt32Native(a.Value).AsSingle());
    [MethodImpl(Inline)] public static WideLanes IntegerToFloat(WideLanes a) => new(Vector512.ConvertToSingle(a.Value.AsInt32()));
    [MethodImpl(Inline)]
    public static WideLanes Lookup(WideLanes table, WideLanes indices) =>
        new(Vector512.ShuffleNative(table.Value, indices.Value.AsInt32()));
}
