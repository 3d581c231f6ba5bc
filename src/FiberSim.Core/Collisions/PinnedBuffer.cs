using System.Runtime.CompilerServices;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>Memory that grows on demand, and that kernels address by pointer. A whole register may overhang either end.</summary>
internal sealed unsafe class PinnedBuffer
{
    public const int CacheLine = 64;

    private const int Overhang = 512, LargeBytes = 1 << 26;

    private long[]? _memory;
    private long _capacity = -1;

    /// <summary>On a cache line.</summary>
    public void* Start { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void* Align(void* address) => (void*)(((nint)address + CacheLine - 1) & -CacheLine);

    /// <summary>Makes room for so many bytes, and keeps the first <paramref name="kept"/>.</summary>
    public void* Reserve(long bytes, long kept = 0)
    {
        if (bytes > _capacity)
            Grow(bytes + bytes / 2, kept);
        return Start;
    }

    /// <summary>The memory is not cleared, so the system need not provide those pages that are never used.</summary>
    private void Grow(long capacity, long kept)
    {
        long length = (capacity + 2 * Overhang) / sizeof(long);
        if (capacity > LargeBytes)
            RequireRoom(length);
        long[] memory = GC.AllocateUninitializedArray<long>((int)length, pinned: true);
        void* start = Align((byte*)Unsafe.AsPointer(ref memory[0]) + Overhang - CacheLine);
        Buffer.MemoryCopy(Start, start, capacity, kept);
        GC.KeepAlive(_memory);
        (_memory, _capacity) = (memory, capacity);
        Start = start;
    }

    private static void RequireRoom(long length)
    {
        const string What = "the search for collisions", Remedy = "use fewer fibers or longer segments, or spread the fibers out";
        MemoryBudget.Require(GC.GetTotalMemory(forceFullCollection: false) + (double)length * sizeof(long), What, Remedy);
        if (length > Array.MaxLength)
            throw new InputException($"{What} meets more segments than it can hold; {Remedy}");
    }
}
