using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Numerics;

public unsafe class AlignedBufferTests
{
    [Fact]
    public void A_buffer_starts_on_a_cache_line_and_keeps_its_items_as_it_grows()
    {
        var buffer = new AlignedBuffer<int>(new MemoryUse("a list", "shorten it"));
        for (int count = 0; count < 300; count++)
        {
            buffer.Reserve(count + 1, kept: count)[count] = count;
            Assert.Equal(0, (nint)buffer.Start % Alignment.CacheLine);
        }
        Assert.Equal(Enumerable.Range(0, 300), buffer.Span.ToArray());
    }

    [Fact]
    public void A_buffer_that_cannot_fit_is_refused_with_its_remedy()
    {
        var buffer = new AlignedBuffer<int>(new MemoryUse("a list", "shorten it"));
        Assert.EndsWith("shorten it", Assert.Throws<InputException>(() => { buffer.Reserve(1L << 50); }).Message);
    }
}
