using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>Lanes, or structs of lanes, that start on a cache line, so that no load straddles two.</summary>
internal readonly unsafe struct AlignedArray<TItem>(int length) where TItem : unmanaged
{
    private readonly AlignedFloats _memory = new(length * (sizeof(TItem) / sizeof(float)));

    public Span<TItem> Span { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(_memory.Start, length); }
}
