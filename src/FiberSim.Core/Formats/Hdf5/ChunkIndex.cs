namespace FiberSim.Core.Formats.Hdf5;

/// <summary>Where a chunk's bytes are, and which filters were skipped for it: one bit each, the first lowest.</summary>
internal readonly record struct ChunkPlace(long Address, long Size, uint SkippedFilters)
{
    /// <summary>An entry of the newer indices: an address and, for a filtered chunk, its size and mask.</summary>
    public static ChunkPlace? Read(Hdf5Cursor entry) => entry.Address() is not { } address ? null
        : entry.Left == 0 ? new ChunkPlace(address, 0, 0)
        : new ChunkPlace(address, entry.Number(entry.Left - 4), (uint)entry.Number(4));
}

/// <summary>Finds a dataset's chunks, and reads only the entries that lead there (format specification, appendix C).</summary>
internal sealed class ChunkIndex
{
    private readonly Func<long[], ChunkPlace?> _find;

    public ChunkIndex(DatasetHeader header, long[] chunkShape, long chunkBytes)
    {
        long[] strides = header.Index is ChunkIndexKind.Implicit or ChunkIndexKind.FixedArray or ChunkIndexKind.ExtensibleArray
            ? Strides([.. header.LargestShape().Zip(chunkShape, (size, chunk) => (size + chunk - 1) / chunk)])
            : [];
        long NumberOf(long[] chunk) => chunk.Zip(strides, (at, stride) => checked(at * stride)).Sum();
        Func<long[], ChunkPlace?> ByNumber(Func<long, ChunkPlace?> find) => chunk => find(NumberOf(chunk));

        Superblock file = header.File;
        _find = header.Address is not { } address ? _ => null : header.Index switch
        {
            ChunkIndexKind.OldTree =>
                chunk => ChunkTrees.FindInOld(file, address, [.. chunk.Zip(chunkShape, (at, size) => at * size)]),
            ChunkIndexKind.Single => _ => new ChunkPlace(address, header.SingleChunk.Size, header.SingleChunk.SkippedFilters),
            ChunkIndexKind.Implicit => ByNumber(number => new ChunkPlace(checked(address + number * chunkBytes), chunkBytes, 0)),
            ChunkIndexKind.FixedArray => ByNumber(ChunkArrays.OpenFixed(file, address)),
            ChunkIndexKind.ExtensibleArray => ByNumber(ChunkArrays.OpenExtensible(file, address)),
            ChunkIndexKind.Tree => ChunkTrees.Open(file, address),
            _ => throw new NotSupportedException($"an index of chunks of type {header.Index}"),
        };
    }

    /// <summary>Null if the chunk at these coordinates, counted in chunks, was never written.</summary>
    public ChunkPlace? Find(long[] chunk) => _find(chunk);

    /// <summary>Arrays number the chunks of the largest shape, with an unlimited axis as the slowest.</summary>
    private static long[] Strides(long?[] counts)
    {
        long[] strides = new long[counts.Length];
        long stride = 1;
        for (int axis = counts.Length - 1; axis >= 0; axis--)
        {
            if (counts[axis] is { } count)
                (strides[axis], stride) = (stride, checked(stride * count));
        }
        if (Array.IndexOf(counts, null) is >= 0 and int unlimited)
            strides[unlimited] = stride;
        return strides;
    }
}
