using System.Globalization;
using System.Runtime.InteropServices;

namespace FiberSim.Core.Numerics;

/// <summary>Refuses a job that cannot fit before it allocates anything.</summary>
internal static partial class MemoryBudget
{
    private const int AddressSpaceLimit = 9;

    /// <summary>The machine's memory, or less where a cgroup, SLURM or ulimit grants less.</summary>
    public static double Granted =>
        Math.Min(Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, GrantedBySlurm()), GrantedByUlimit);

    /// <summary>The runtime reserves half of a limited address space for its heap, and large buffers lie in the rest.</summary>
    private static double GrantedByUlimit { get; } =
        OperatingSystem.IsLinux() && GetLimit(AddressSpaceLimit, out Limit limit) == 0 ? limit.Soft / 2.0
            : double.PositiveInfinity;

    /// <param name="bytes">The estimate; a double, since absurd settings overflow a long.</param>
    /// <param name="what">The subject of the message, such as "a grid of 400 × 400 × 480 cells".</param>
    /// <param name="remedy">What to change, such as "raise `cell`".</param>
    public static void Require(double bytes, string what, string remedy)
    {
        if (!(bytes <= Granted))
            throw new InputException($"{what} needs {Describe(bytes)} of memory, but {Describe(Granted)} are granted; {remedy}");
    }

    /// <summary>Allocates an array whose length comes from the user's input.</summary>
    public static T[] Allocate<T>(double count, string what, string remedy) where T : unmanaged
    {
        Require(count * System.Runtime.CompilerServices.Unsafe.SizeOf<T>(), what, remedy);
        return count <= Array.MaxLength
            ? new T[(int)count]
            : throw new InputException(
                $"{what} has {count:G3} values, and at most {Array.MaxLength:G3} are held at once; {remedy}");
    }

    public static string Describe(double bytes)
    {
        string[] units = ["B", "kB", "MB", "GB", "TB", "PB"];
        int unit = 0;
        for (; bytes >= 999.5 && unit < units.Length - 1; unit++)
            bytes /= 1000;
        return string.Create(CultureInfo.InvariantCulture, $"{bytes:G3} {units[unit]}");
    }

    private static double GrantedBySlurm()
    {
        static double? Positive(string variable) =>
            long.TryParse(Environment.GetEnvironmentVariable(variable), out long value) && value > 0 ? value : null;

        double? mebibytes = Positive("SLURM_MEM_PER_NODE") ?? Positive("SLURM_MEM_PER_CPU") * Positive("SLURM_CPUS_ON_NODE");
        return mebibytes * (1 << 20) ?? double.PositiveInfinity;
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Limit limit);

    private readonly record struct Limit(ulong Soft, ulong Hard);
}
