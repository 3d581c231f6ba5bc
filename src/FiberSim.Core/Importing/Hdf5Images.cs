using System.Globalization;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.FastPli;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;

namespace FiberSim.Core.Importing;

/// <summary>Finds and reads the images in any HDF5 file.</summary>
internal static class Hdf5Images
{
    /// <summary>
    /// Where the chunks that one row touches are larger, each band would decode them again, so they are unpacked first.
    /// </summary>
    private const long LargestChunkRow = 8 << 20;

    private const long UnpackedAtOnce = 1 << 19;
    private const string MatlabClass = "MATLAB_class";

    /// <summary>
    /// The bytes of all blocks that are unpacked at the same time, each of which the filters copy several times.
    /// </summary>
    private const long BytesInFlight = 48 << 20;

    /// <summary>The dataset that a file's layout leaves no doubt about.</summary>
    /// <param name="file">The file.</param>
    /// <param name="map">The name of the map that is wanted, or null for images.</param>
    /// <param name="canChoose">Whether a setting could name the dataset.</param>
    public static Hdf5Array Find(Hdf5Reader file, string? map, bool canChoose = true)
    {
        // MATLAB stores numbers and lists as matrices too, and the contents of its cells in a group of its own.
        Hdf5Array[] all = [.. file.Arrays().Where(array => array.Shape.Length >= 2 && !array.Name.StartsWith('#')
            && (array.Text(MatlabClass) is null || array.Shape.Count(size => size > 1) >= 2))];
        Hdf5Array[] distinct = [.. all.DistinctBy(array => array.Identity)];
        Hdf5Array[][] choices =
        [
            [.. all.Where(array => array.Name == map)],
            [.. all.Where(array => array.Name.Split('/')[^1].Equals(map, StringComparison.OrdinalIgnoreCase))],
            [.. all.Where(array => array.Name == "Image")],
            // Of a pyramid's levels, the first is the finest.
            [.. all.Where(array => array.Name.Split('/') is ["pyramid", var level] && level.All(char.IsAsciiDigit)).Take(1)],
            distinct,
        ];
        if (file.BrokenLinks() is [var broken, ..] && !choices[..3].Any(choice => choice.Length == 1))
            throw broken;
        string listed =
            string.Join(", ", all.Take(8).Select(array => $"{array.Name} {array.ShapeText}")) + (all.Length > 8 ? ", …" : "");
        return choices.FirstOrDefault(choice => choice.Length == 1)?[0] ?? throw new InputException(all.Length == 0
            ? $"{file.Path}: it holds no dataset with rows and columns; 'fibersim info' lists what it holds"
            : $"{file.Path}: several datasets could hold the {map ?? "images"} ({listed}); " +
                (map is null || canChoose ? "choose one with `dataset`" : $"save it alone, or under the name '{map}'"));
    }

    /// <param name="file">The dataset's.</param>
    /// <param name="dataset">The numbers.</param>
    /// <param name="use">What the user said of them.</param>
    /// <param name="scratch">Takes a dataset whose chunks do not suit bands.</param>
    public static ImageStack Open(Hdf5Reader file, Hdf5Array dataset, ImageUse use, ScratchFile scratch)
    {
        (double? width, double? height) = PixelOf(dataset) is ({ }, _) own ? own : PixelOf(file);
        bool isOwn = file.Kind is not null, isMatlab = dataset.Text(MatlabClass) is not null;
        var stored = new StoredArray($"{dataset.Path}: dataset '{dataset.Name}'", dataset.Shape, dataset.Read)
        {
            Largest = StoredArray.LargestOf(dataset.Type),
            Axes = isOwn && dataset.Name == "images" ? [ImageAxis.View, ImageAxis.Rotation, ImageAxis.Row, ImageAxis.Column]
                : null,
            IsColumnMajor = isMatlab,
            EndsInPictures = isMatlab,
            IsInRadians = (dataset.Units ?? dataset.Text("unit"))?.ToLowerInvariant() switch
            {
                "rad" or "radian" or "radians" => true,
                "deg" or "degree" or "degrees" => false,
                _ => isOwn ? false : null,
            },
            PixelSize = width,
            PixelHeight = height,
        };
        if (isOwn && dataset.Shape.Length == 2 && file.Number("pixel_size") > 0)
            stored = OnOwnGrid(stored, PictureWriter.GridOf(file, dataset, 0));
        stored = new FastPliImages(file).Described(dataset, stored);
        var stack = new ImageStack(stored, use);
        if (dataset.ChunkShape is not { } chunk || chunk.Length != stored.Shape.Length)
            return stack;
        double chunkRow = (double)chunk[stack.RowAxis] * stack.Columns * stack.Count * dataset.Type.Size;
        dataset.LimitCache(3 * LargestChunkRow);
        return chunkRow > LargestChunkRow
            ? new ImageStack(stored with { Read = Unpack(dataset, chunk, scratch).Read }, use)
            : stack;
    }

    private static StoredArray OnOwnGrid(StoredArray map, PixelGrid grid) => map with
    {
        PixelSize = grid.IsSizeUnknown ? null : grid.PixelSize,
        Frame = grid.Frame,
        Facts = new ImageFacts().On(grid),
    };

    /// <summary>As FiberSim, the Jülich archives and Fiji note it. Fiji writes ones where it knows no size.</summary>
    private static (double? Width, double? Height) PixelOf(Hdf5Node node)
    {
        double? Size(string name) => Resolution.Tidy(node.Number(name)
            ?? (double.TryParse(node.Text(name), CultureInfo.InvariantCulture, out double written) ? written : null));

        return Size("pixel_size") is { } size ? (size, null)
            : Size("pixel_width") is { } width ? (width, Size("pixel_height"))
            : node.Numbers("element_size_um") is [.., var y, var x] sizes && sizes.Any(edge => edge != 1)
                ? (Resolution.Tidy(x), Resolution.Tidy(y))
                : default;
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
