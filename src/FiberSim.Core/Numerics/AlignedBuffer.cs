using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static FiberSim.Core.Numerics.Alignment;

namespace FiberSim.Core.Numerics;

/// <summary>What to tell the user if a growing buffer does not fit. See <see cref="MemoryBudget.Require"/>.</summary>
internal sealed record MemoryUse(string What, string Remedy);

/// <summary>
/// Items that start on a cache line, for kernels to address by pointer. A pointer holds as long as this object is reachable
/// and does not grow. A checked build fences the items in, and each load or store of lanes asserts that it meets no fence.
/// </summary>
internal sealed unsafe class AlignedBuffer<TItem> where TItem : unmanaged
{
    /// <summary>The bytes beyond either end of a growing buffer that may be used too: a register of quads and more.</summary>
    private const int Overhang = 320;

    private const int LargeBytes = 1 << 26;

    private readonly MemoryUse? _use;
    private long[]? _managed;
    private void* _native;
    private long _capacity = -1;

    /// <summary>So many items, all zero.</summary>
    public AlignedBuffer(int length)
    {
        Length = length;
        Allocate(length, CacheLine, overhang: 0);
        Span.Clear();
    }

    /// <summary>No items yet: see <see cref="Reserve"/>.</summary>
    public AlignedBuffer(MemoryUse use) => _use = use;

    private AlignedBuffer()
    {
    }

    public TItem* Start { get; private set; }
    public long Length { get; private set; }
    public Span<TItem> Span { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => new(Start, (int)Length); }

    private static int FenceBytes => Checked.IsOn ? 4096 : 0;

    /// <summary>Megabytes with any contents, on huge pages.</summary>
    public static AlignedBuffer<TItem> Uncleared(int length)
    {
        var buffer = new AlignedBuffer<TItem> { Length = length };
        buffer.Allocate(length, HugePage, overhang: 0);
        AskForHugePages(buffer.Start, BytesOf(length));
        return buffer;
    }

    /// <summary>Any number of items with any contents, outside the collected heap. The owner calls <see cref="Free"/>.</summary>
    public static AlignedBuffer<TItem> Unmanaged(long length)
    {
        long bytes = BytesOf(length);
        int alignment = bytes >= 4 * HugePage ? HugePage : CacheLine;
        var buffer = new AlignedBuffer<TItem> { Length = length };
        buffer._native = NativeMemory.Alloc((nuint)(bytes + alignment + 2 * FenceBytes));
        buffer.Place((byte*)buffer._native, bytes, alignment, overhang: 0);
        if (alignment == HugePage)
            AskForHugePages(buffer.Start, bytes);
        return buffer;
    }

    public void Free()
    {
        NativeMemory.Free(_native);
        _native = Start = null;
        Length = 0;
    }

    /// <summary>Makes room for so many items and the overhangs, and keeps the first <paramref name="kept"/>.</summary>
    public TItem* Reserve(long length, long kept = 0)
    {
        Checked.That(_use is not null && kept <= length && kept <= Length);
        // Spare room would keep the fence from the end.
        if (length > _capacity)
            Grow(Checked.IsOn ? length : length + length / 2, kept);
        Length = length;
        return Start;
    }

    /// <summary>The first of so many items, all of which a checked build asserts to be there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TItem* At(nint first, nint count = 1)
    {
        Checked.Within(first, count, Length);
        return Start + first;
    }

    private static long BytesOf(long length) => (length * sizeof(TItem) + sizeof(int) - 1) & -sizeof(int);

    private void Grow(long capacity, long kept)
    {
        long bytes = BytesOf(capacity);
        if (bytes > LargeBytes)
        {
            MemoryBudget.Require(GC.GetTotalMemory(forceFullCollection: false) + (double)bytes, _use!.What, _use.Remedy);
            if (bytes + LargeBytes > (long)sizeof(long) * Array.MaxLength)
                throw new InputException($"{_use.What} meets more than it can hold; {_use.Remedy}");
        }
        long[]? old = _managed;
        TItem* oldStart = Start;
        Allocate(capacity, CacheLine, Overhang);
        Buffer.MemoryCopy(oldStart, Start, bytes, kept * sizeof(TItem));
        GC.KeepAlive(old);
        _capacity = capacity;
    }

    /// <summary>The memory is not cleared, so the system need not provide those pages that are never used.</summary>
    private void Allocate(long length, int alignment, int overhang)
    {
        long bytes = BytesOf(length), all = bytes + alignment + 2 * (overhang + FenceBytes);
        _managed = GC.AllocateUninitializedArray<long>(checked((int)(all / sizeof(long) + 1)), pinned: true);
        Place((byte*)Unsafe.AsPointer(ref _managed[0]), bytes, alignment, overhang);
    }

    private void Place(byte* memory, long bytes, int alignment, int overhang)
    {
        byte* start = (byte*)Align(memory + FenceBytes + overhang, alignment);
        Start = (TItem*)start;
        Spoil(start - overhang, bytes + 2 * overhang);
        Checked.Fence(start - overhang - FenceBytes, FenceBytes);
        Checked.Fence(start + bytes + overhang, FenceBytes);
    }

    /// <summary>Makes every float a NaN, so that a result shows if it depends on memory that was never written.</summary>
    [Conditional("CHECKED")]
    private static void Spoil(byte* start, long bytes) => NativeMemory.Fill(start, (nuint)bytes, byte.MaxValue);
}
