#if CHECKED
using System.Diagnostics;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Numerics;

/// <summary>The assertions on which the other kernels' tests rely in this build do fire.</summary>
public unsafe class CheckedBuildTests
{
    [Fact]
    public void A_register_may_reach_either_end_of_its_memory_and_not_one_float_further()
    {
        AssertEnds<WideLanes>();
        AssertEnds<PortableLanes>();
    }

    [Fact]
    public void A_place_outside_a_buffer_or_a_block_has_no_address()
    {
        Assert.Throws<UnreachableException>(() => { new AlignedBuffer<int>(8).At(6, 3); });
        Assert.Throws<UnreachableException>(() => { new VoxelBlock().At(0, VoxelBlock.Rows, 0); });
    }

    private static void AssertEnds<T>() where T : unmanaged, ILanes<T>
    {
        const int Length = 37;
        var buffer = new AlignedBuffer<float>(Length);
        float* start = buffer.Start;
        float[] array = new float[Length];
        int last = Length - T.Count;
        T one = 1f;
        Action<int>[] byPointer =
            [at => T.Load(start + at), at => one.Store(start + at), at => one.StoreWhere(default, start + at)];
        foreach (Action<int> access in byPointer.Concat([at => T.Load(array, at), at => one.Store(array, at)]))
        {
            access(0);
            access(last);
            Assert.Throws<UnreachableException>(() => access(-1));
            Assert.Throws<UnreachableException>(() => access(last + 1));
        }
        GC.KeepAlive(buffer);
    }
}
#endif
