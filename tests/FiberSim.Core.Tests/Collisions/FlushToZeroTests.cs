using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Collisions;

/// <summary>A host process, or a library in it that was built with -ffast-math, may flush subnormal floats to zero.</summary>
public unsafe partial class FlushToZeroTests
{
    private const string Libm = "libm.so.6";

    [GlibcFact]
    public void Overlaps_are_found_on_a_thread_that_takes_subnormal_floats_for_zero()
    {
        FiberModel model = Models.Tangle(seed: 2, count: 100, reach: 10);
        long expected = AllPairs.Overlaps(model).Count;
        Assert.True(expected > 0);

        // glibc's fenv_t has MXCSR in its eighth word on x64, and FPCR in its first on ARM.
        const uint FlushToZero = 1 << 15, SubnormalsAreZero = 1 << 6, ArmFlushToZero = 1 << 24;
        bool isArm = RuntimeInformation.ProcessArchitecture == Architecture.Arm64;
        uint* usual = stackalloc uint[8], flushing = stackalloc uint[8];
        Assert.Equal(0, GetEnvironment(usual) | GetEnvironment(flushing));
        flushing[isArm ? 0 : 7] |= isArm ? ArmFlushToZero : FlushToZero | SubnormalsAreZero;
        var thisThread = new RunContext { Threads = 1 };
        try
        {
            Assert.Equal(0, SetEnvironment(flushing));
            Assert.False(IsPositive(float.Epsilon));
            Assert.Equal(expected, Overlaps.Find<WideLanes>(model, thisThread).Count);
            Assert.Equal(expected, Overlaps.Find<PortableLanes>(model, thisThread).Count);
        }
        finally
        {
            _ = SetEnvironment(usual);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool IsPositive(float value) => value > 0;

    [LibraryImport(Libm, EntryPoint = "fegetenv")]
    private static partial int GetEnvironment(uint* environment);

    [LibraryImport(Libm, EntryPoint = "fesetenv")]
    private static partial int SetEnvironment(uint* environment);

    private sealed class GlibcFactAttribute : FactAttribute
    {
        public GlibcFactAttribute()
        {
            if (RuntimeInformation.ProcessArchitecture is not (Architecture.X64 or Architecture.Arm64)
                || !NativeLibrary.TryLoad(Libm, out _))
            {
                Skip = "needs glibc on x64 or ARM";
            }
        }
    }
}
