using FiberSim.Core.Numerics;

namespace FiberSim.Core.Corrections;

/// <summary>
/// Blocks of rows that neighbouring bands share. Each is made by the first thread that needs it, and its memory serves
/// another block once it has long been idle, so a sweep down the picture makes each block once. Under a turned view one row
/// needs many blocks, so threads that sample distant rows take turns, and the memory does not grow with their number.
/// </summary>
/// <param name="length">The floats of a block.</param>
/// <param name="fill">Makes the block of an index.</param>
internal sealed class RowBlocks(int length, Action<int, AlignedBuffer<float>> fill)
{
    /// <summary>A thread that has fallen behind still finds this many of the blocks that the others have left.</summary>
    private const int IdleKept = 2;

    /// <summary>Beside one thread's blocks, the others may hold so many floats, and at least so many blocks.</summary>
    private const int SpareValues = 1 << 21, FewestSpare = 3;

    private readonly object _gate = new();
    private readonly List<Block> _blocks = [];
    private long _clock;

    /// <summary>The most blocks that are in use beside those of the last request.</summary>
    public int Spare => Math.Max(FewestSpare, SpareValues / length);

    /// <summary>The blocks stay as they are until <see cref="Release"/>, which must come before a thread asks for more.</summary>
    public Block[] Acquire(IndexRange indices)
    {
        var held = new Block[indices.Count];
        lock (_gate)
        {
            while (_blocks.Count(block => block.Users > 0 && (block.Index < indices.First || block.Index >= indices.End)) > Spare)
                Monitor.Wait(_gate);
            // Those that are there come first, so that none of them makes way for the others.
            foreach (Block block in _blocks)
            {
                if (block.Index >= indices.First && block.Index < indices.End)
                    (held[block.Index - indices.First] = block).Users++;
            }
            for (int i = 0; i < held.Length; i++)
                (held[i] ??= Take(indices.First + i)).LastUse = ++_clock;
        }
        try
        {
            Fill(held);
            return held;
        }
        catch
        {
            Release(held);
            throw;
        }
    }

    public void Release(Block[] held)
    {
        lock (_gate)
        {
            Array.ForEach(held, block => block.Users--);
            Monitor.PulseAll(_gate);
        }
    }

    private void Fill(Block[] held)
    {
        // The first round leaves out the blocks that another thread is making.
        for (int i = 0; i < 2 * held.Length; i++)
        {
            Block block = held[i % held.Length];
            if (!block.Gate.TryEnter(i < held.Length ? 0 : Timeout.Infinite))
                continue;
            try
            {
                if (!block.IsFilled)
                    fill(block.Index, block.Values);
                block.IsFilled = true;
            }
            finally
            {
                block.Gate.Exit();
            }
        }
    }

    private Block Take(int index)
    {
        List<Block> idle = _blocks.FindAll(block => block.Users == 0);
        if (idle.Count <= IdleKept)
            _blocks.Add(new Block(new AlignedBuffer<float>(length)));
        Block taken = idle.Count <= IdleKept ? _blocks[^1] : idle.MinBy(block => block.LastUse)!;
        (taken.Index, taken.Users, taken.IsFilled) = (index, 1, false);
        return taken;
    }

    internal sealed class Block(AlignedBuffer<float> values)
    {
        public AlignedBuffer<float> Values => values;
        public Lock Gate { get; } = new();
        public int Index { get; set; }
        public int Users { get; set; }
        public long LastUse { get; set; }
        public bool IsFilled { get; set; }
    }
}
