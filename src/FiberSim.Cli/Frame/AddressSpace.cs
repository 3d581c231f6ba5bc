using System.Runtime.InteropServices;

namespace FiberSim.Cli.Frame;

/// <summary>Makes room under <c>ulimit -v</c>, which some clusters set.</summary>
internal static partial class AddressSpace
{
    private const int AddressSpaceLimit = 9, MostArenas = -8;

    /// <summary>glibc reserves 64 MB for each thread that allocates, and a library that then finds no room aborts.</summary>
    public static void Economize()
    {
        try
        {
            if (OperatingSystem.IsLinux() && GetLimit(AddressSpaceLimit, out Limit limit) == 0 && limit.Soft != ulong.MaxValue)
                _ = SetMallocOption(MostArenas, 1);
        }
        catch (EntryPointNotFoundException)
        {
            // Other C libraries have no arenas.
        }
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Limit limit);

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetMallocOption(int option, int value);

    private readonly record struct Limit(ulong Soft, ulong Hard);
}
