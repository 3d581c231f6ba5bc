namespace FiberSim.Core.Formats;

/// <summary>The chunks of a dataset, numbered in storage order. Those at its far edges reach beyond it.</summary>
internal sealed class ChunkGrid(long[] shape, long[] chunkShape)
{
    private readonly Slab _chunks = Slab.All([.. shape.Zip(chunkShape, (size, chunk) => (size + chunk - 1) / chunk)]);

    public long[] ChunkShape => chunkShape;
    public long Count => _chunks.Length;

    public Slab this[long index] => new([.. _chunks.CoordinatesOf(index).Zip(chunkShape, (at, chunk) => at * chunk)], chunkShape);

    public IEnumerable<long> Touching(Slab slab)
    {
        var touched = new Slab(new long[chunkShape.Length], new long[chunkShape.Length]);
        for (int axis = 0; axis < chunkShape.Length; axis++)
        {
            touched.Start[axis] = slab.Start[axis] / chunkShape[axis];
            touched.Count[axis] = (slab.Start[axis] + slab.Count[axis] - 1) / chunkShape[axis] - touched.Start[axis] + 1;
        }
        for (long i = 0, count = touched.Length; i < count; i++)
            yield return _chunks.OffsetOf(touched.CoordinatesOf(i));
    }
}
