using FiberSim.Core.Numerics;

namespace FiberSim.Core.Collisions;

/// <summary>An array that kernels address by pointer. It starts on a cache line, and a whole register may overhang either end.</summary>
internal sealed unsafe class PinnedBuffer<T> where T : unmanaged
{
    private const int Overhang = 32, CacheLine = 64, LargeBytes = 1 << 26;

    private T[] _array = [];
    private long _capacity = -1;

    public T* Start { get; private set; }

    /// <summary>Makes room for so many values, and keeps the first <paramref name="kept"/>.</summary>
    public T* Reserve(long count, int kept = 0)
    {
        if (count > _capacity)
            Grow(count + (kept > 0 ? count / 2 : count / 8), kept);
        return Start;
    }

    private void Grow(long capacity, int kept)
    {
        long length = capacity + 2 * Overhang + CacheLine;
        if (length * sizeof(T) > LargeBytes)
            RequireRoom(length);
        T[] array = GC.AllocateArray<T>((int)length, pinned: true);
        fixed (T* first = &array[Overhang])
        {
            var start = (T*)(((nint)first + CacheLine - 1) & -CacheLine);
            new Span<T>(Start, kept).CopyTo(new Span<T>(start, kept));
            GC.KeepAlive(_array);
            (_array, _capacity) = (array, capacity);
            Start = start;
        }
    }

    private static void RequireRoom(long length)
    {
        const string What = "the search for collisions", Remedy = "use fewer fibers or longer segments, or spread the fibers out";
        MemoryBudget.Require(GC.GetTotalMemory(false) + (double)length * sizeof(T), What, Remedy);
        if (length > Array.MaxLength)
            throw new InputException($"{What} meets more segments than it can hold; {Remedy}");
    }
}
