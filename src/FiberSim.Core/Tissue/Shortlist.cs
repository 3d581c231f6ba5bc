using System.Runtime.CompilerServices;

namespace FiberSim.Core.Tissue;

/// <summary>The indices of the capsules that reach into a range, in rising order.</summary>
internal sealed class Shortlist
{
    public VoxelRange Range { get; private set; }
    public int[] Indices { get; private set; } = [];
    public int Count { get; private set; }

    public void TakeAll(int count, in VoxelRange range)
    {
        Reserve(count);
        for (int i = 0; i < count; i++)
            Indices[i] = i;
        (Range, Count) = (range, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeFrom(Shortlist wider, ReadOnlySpan<GridCapsule> capsules, VoxelRange range)
    {
        Reserve(wider.Count);
        int[] indices = Indices;
        int count = 0;
        foreach (int index in wider.Indices.AsSpan(0, wider.Count))
        {
            // Counting in place of a branch, which the processor could not predict.
            indices[count] = index;
            count += capsules[index].Bounds.Overlaps(range) ? 1 : 0;
        }
        (Range, Count) = (range, count);
    }

    private void Reserve(int count)
    {
        if (Indices.Length < count)
            Indices = new int[count + count / 2];
    }
}
