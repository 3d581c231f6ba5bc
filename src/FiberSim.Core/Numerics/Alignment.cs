using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FiberSim.Core.Numerics;

/// <summary>The units of memory, in bytes, on whose borders buffers start.</summary>
internal static unsafe partial class Alignment
{
    public const int CacheLine = 64, HugePage = 2 << 20;

    private const int AdviseHugePages = 14;

    /// <summary>The next address that is a multiple of a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void* Align(void* address, int alignment = CacheLine) => (void*)(((nint)address + alignment - 1) & -alignment);

    /// <summary>Huge pages are quicker to map and to find, and spread a tile evenly over the sets of the cache.</summary>
    public static void AskForHugePages(void* start, long bytes)
    {
        if (OperatingSystem.IsLinux())
            _ = Advise(start, (nuint)bytes, AdviseHugePages);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);
}
