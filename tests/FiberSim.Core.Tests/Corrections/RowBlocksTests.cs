using System.Collections.Concurrent;
using FiberSim.Core.Corrections;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Corrections;

public sealed class RowBlocksTests
{
    private const int Length = 1 << 18, Span = 12;

    [Fact]
    public void Threads_that_read_distant_rows_share_the_memory_of_one()
    {
        ConcurrentDictionary<AlignedBuffer<float>, bool> buffers = [];
        var blocks = new RowBlocks(Length, (index, values) =>
        {
            buffers[values] = true;
            values.Span[0] = index;
            Thread.Sleep(1);
        });
        float[] sums = new float[8];
        Thread[] readers = [.. Enumerable.Range(0, sums.Length).Select(reader => new Thread(() =>
        {
            RowBlocks.Block[] held = blocks.Acquire(IndexRange.OfCount(100 * reader, Span));
            sums[reader] = held.Sum(block => block.Values.Span[0] - 100 * reader);
            blocks.Release(held);
        }))];
        Array.ForEach(readers, reader => reader.Start());
        Array.ForEach(readers, reader => reader.Join());

        Assert.All(sums, sum => Assert.Equal(Span * (Span - 1) / 2, sum));
        Assert.InRange(buffers.Count, Span, 2 * Span);
    }

    [Fact]
    public void A_read_that_fails_leaves_its_blocks_to_the_others()
    {
        var blocks = new RowBlocks(Length, (index, values) => values.Span[0] = index > 0 ? index : throw new IOException());
        Assert.Throws<IOException>(() => blocks.Acquire(IndexRange.OfCount(0, Span)));
        Assert.Equal(100, blocks.Acquire(IndexRange.OfCount(100, Span))[0].Values.Span[0]);
    }
}
