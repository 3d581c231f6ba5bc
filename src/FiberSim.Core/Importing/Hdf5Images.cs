using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Importing;

/// <summary>Finds and reads the images in any HDF5 file.</summary>
internal static class Hdf5Images
{
    /// <summary>
    /// Where the chunks that one row touches are larger, each band would decode them again, so they are unpacked first.
    /// </summary>
    private const long LargestChunkRow = 8 << 20;

    private const long UnpackedAtOnce = 1 << 19;

    /// <summary>
    /// The bytes of all blocks that are unpacked at the same time, each of which the filters copy several times.
    /// </summary>
    private const long BytesInFlight = 48 << 20;

    /// <summary>The dataset that a file's layout leaves no doubt about.</summary>
    /// <param name="file">The file.</param>
    /// <param name="map">The name of the map that is wanted, or null for images.</param>
    public static Hdf5Array Find(Hdf5Reader file, string? map)
    {
        Hdf5Array[] all = [.. file.Arrays().Where(array => array.Shape.Length >= 2)];
        Hdf5Array[][] choices =
        [
            [.. all.Where(array => array.Name == map)],
            [.. all.Where(array => array.Name.Split('/')[^1].Equals(map, StringComparison.OrdinalIgnoreCase))],
            [.. all.Where(array => array.Name == "Image")],
            // Of a pyramid's levels, the first is the finest.
            [.. all.Where(array => array.Name.Split('/') is ["pyramid", var level] && level.All(char.IsAsciiDigit)).Take(1)],
            all,
        ];
        string listed =
            string.Join(", ", all.Take(8).Select(array => $"{array.Name} {array.ShapeText}")) + (all.Length > 8 ? ", …" : "");
        return choices.FirstOrDefault(choice => choice.Length == 1)?[0] ?? throw new InputException(all.Length == 0
            ? $"{file.Path}: it holds no dataset with rows and columns; 'fibersim info' lists what it holds"
            : $"{file.Path}: several datasets could hold the {map ?? "images"} ({listed}); choose one with `dataset`");
    }

    /// <param name="dataset">The numbers.</param>
    /// <param name="known">Its axes, if its maker fixes them.</param>
    /// <param name="given">The user's axes.</param>
    /// <param name="pixelSize">The file's, for a dataset that has none.</param>
    /// <param name="scratch">Takes a dataset whose chunks do not suit bands.</param>
    public static ImageStack Open(
        Hdf5Array dataset, ImageAxis[]? known, IReadOnlyList<ImageAxis>? given, double? pixelSize, ScratchFile scratch)
    {
        var stored = new StoredArray($"{dataset.Path}: dataset '{dataset.Name}'", dataset.Shape, dataset.Read)
        {
            Largest = StoredArray.LargestOf(dataset.Type),
            Axes = known,
            PixelSize = Resolution.Tidy(dataset.Number("pixel_size") ?? dataset.Numbers("element_size_um")?.LastOrDefault() ?? 0)
                ?? pixelSize,
        };
        var stack = new ImageStack(stored, given);
        if (dataset.ChunkShape is not { } chunk)
            return stack;
        double chunkRow = (double)chunk[stack.RowAxis] * stack.Columns * stack.Count * dataset.Type.Size;
        dataset.LimitCache(3 * LargestChunkRow);
        return chunkRow > LargestChunkRow
            ? new ImageStack(stored with { Read = Unpack(dataset, chunk, scratch).Read }, given)
            : stack;
    }

    private static RawArray Unpack(Hdf5Array dataset, long[] chunk, ScratchFile scratch)
    {
        RawArray raw = scratch.Reserve(dataset.Path, dataset.Shape, dataset.Type);
        long[] block = [.. chunk];
        for (int axis = block.Length - 1; axis >= 0; axis--)
        {
            long along = (dataset.Shape[axis] + chunk[axis] - 1) / chunk[axis];
            block[axis] *= Math.Clamp(UnpackedAtOnce / Slab.All(block).Length, 1, along);
        }
        var blocks = new ChunkGrid(dataset.Shape, block);
        double bytes = (double)Slab.All(block).Length * dataset.Type.Size;
        long shares = (long)Math.Clamp(BytesInFlight / bytes, 1, blocks.Count);
        foreach (int share in Enumerable.Range(0, (int)shares))
        {
            scratch.Later(cancellation =>
            {
                byte[] buffer = MemoryBudget.Allocate<byte>(bytes, $"{dataset.Path}: a chunk", "save it with smaller chunks");
                for (long index = share; index < blocks.Count; index += shares)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Slab slab = blocks[index].Intersect(dataset.All);
                    dataset.ReadStored(slab, buffer.AsMemory(0, (int)slab.Length * dataset.Type.Size));
                    raw.Write(slab, buffer);
                    // The collector would let several such giants pile up.
                    if (bytes > LargestChunkRow)
                        GC.Collect();
                }
            });
        }
        return raw;
    }
}
