using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FiberSim.Core.Numerics;

/// <summary>Floats that start on a cache line and never move. The pointer holds as long as this object is reachable.</summary>
internal sealed unsafe partial class AlignedFloats
{
    private const int LineBytes = 64, HugePageBytes = 2 << 20, AdviseHugePages = 14;

    private readonly float[] _memory;
    private readonly int _skipped;

    public AlignedFloats(int length)
        : this(GC.AllocateArray<float>(length + LineBytes / sizeof(float), pinned: true), length, LineBytes)
    {
    }

    private AlignedFloats(float[] memory, int length, int alignment)
    {
        _memory = memory;
        _skipped = (int)(-(nint)Unsafe.AsPointer(ref _memory[0]) & (alignment - 1)) / sizeof(float);
        Start = (float*)Unsafe.AsPointer(ref _memory[_skipped]);
        Length = length;
    }

    public float* Start { get; }
    public int Length { get; }
    public Span<float> Span => _memory.AsSpan(_skipped, Length);

    /// <summary>Megabytes with any contents. Linux is asked for huge pages, which are quicker to map and to find.</summary>
    public static AlignedFloats Uncleared(int length)
    {
        var floats = new AlignedFloats(
            GC.AllocateUninitializedArray<float>(length + HugePageBytes / sizeof(float), pinned: true), length, HugePageBytes);
        if (OperatingSystem.IsLinux())
            _ = Advise(floats.Start, (nuint)length * sizeof(float), AdviseHugePages);
        return floats;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);
}
