using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Measured;
using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Importing;

/// <summary>What a label image or volume leaves open.</summary>
public sealed record LabelImport
{
    /// <summary>In µm: one edge, or those along x, y and, in a volume, z. An image may tell it itself.</summary>
    public IReadOnlyList<double> PixelSize { get; init; } = [];

    /// <summary>How long the fibers of an image are, in µm. By default they are as long as it is wide.</summary>
    public double? Length { get; init; }

    /// <summary>The array in an HDF5 file; by default the only one.</summary>
    public string? Dataset { get; init; }

    internal void AddTo(SettingList list)
    {
        list.Numbers("pixel-size", PixelSize, Interval.Positive);
        list.Number("length", Length, Interval.Positive);
        list.Text("dataset", Dataset);
    }
}

/// <summary>Reads segmented micrographs, in any format of images, as fiber models.</summary>
public static class LabelFiles
{
    /// <summary>AxonDeepSeg keeps the size of a pixel in this file, beside the image.</summary>
    private const string SizeFile = "pixel_size_in_micrometer.txt";

    private const int BandValues = 1 << 22, BytesPerVoxel = 20;

    /// <summary>
    /// One bundle, centred on the origin. An image is a cross-section of straight fibers along z, and in a volume each axon
    /// is traced. The values 0, 127 and 255 (in an image also 0, 1 and 2) are background, myelin and axon; otherwise each
    /// value above 0 marks whole fibers.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, holds no labels, or does not tell its scale.</exception>
    public static FiberModel Read(string path, LabelImport? import = null, RunContext? context = null)
    {
        (import, context) = (import ?? new LabelImport(), context ?? RunContext.Default);
        import.AddTo(new SettingList());
        using var files = new ImageFiles();
        Hdf5Array? dataset = files.Hdf5(path) is { } file ? DatasetIn(file, import.Dataset) : null;
        SettingList.Require(dataset is not null || import.Dataset is null, "dataset", $"{path} is no HDF5 file; leave it out");
        StoredArray stored = dataset is null ? files.Open(path) : new(path, dataset.Shape, dataset.Read) { Largest = 0 };
        ImageAxis[] axes = [ImageAxis.Rotation, ImageAxis.Row, ImageAxis.Column];
        var stack = new ImageStack(
            stored.Axes is null && stored.Shape.Length is 2 or 3 ? stored with { Axes = axes[^stored.Shape.Length..] } : stored);
        IReadOnlyList<double> size = import.PixelSize.Count > 0 ? import.PixelSize
            : dataset?.Numbers("element_size_um") is { } edges && edges.All(edge => edge > 0) ? [.. edges.Reverse()]
            : stack.Count == 1 && (SizeBeside(path) ?? dataset?.Number("pixel_size") ?? stored.PixelSize) is > 0 and var told
                ? [told] : [];
        var grid = new LabelGrid(stack.Columns, stack.Rows, stack.Count, SpacingOf(path, size, stack, import.Length));
        MemoryBudget.Require(BytesPerVoxel * grid.StoredCount, $"{path}: tracing {grid.StoredCount:G3} voxels", "crop it");
        files.Scratch.Unpack(context);
        int[] labels = ReadLabels(stack, grid);
        Bundle bundle =
            InputException.Naming(path, () => new LabelFibers(grid, labels).ToBundle(MyelinIn(labels, grid), context));
        return bundle.Fibers.Count > 0
            ? new FiberModel([bundle])
            : throw new InputException($"{path}: it shows no axon; give labels in which 0 is the background");
    }

    private static Hdf5Array DatasetIn(Hdf5Reader file, string? name) => name is not null ? file.Array(name)
        : file.Arrays().Where(array => array.Shape.Length is 2 or 3).ToArray() is [var only] ? only
        : throw new InputException($"{file.Path}: it does not hold exactly one image or volume; choose one with `dataset`");

    private static double? SizeBeside(string path)
    {
        string beside = Path.Combine(Path.GetDirectoryName(path) ?? "", SizeFile);
        return !File.Exists(beside) ? null
            : double.TryParse(TextFile.Read(beside), System.Globalization.CultureInfo.InvariantCulture, out double size)
                && size is > 0 and < 1e6 ? size
            : throw new InputException($"{beside}: it holds no size; correct it, or give `pixel-size`");
    }

    private static Vec3 SpacingOf(string path, IReadOnlyList<double> size, ImageStack stack, double? length)
    {
        bool isFlat = stack.Count == 1;
        SettingList.Require(isFlat || length is null, "length", $"{path} is a volume, whose fibers have their own; leave it out");
        return size switch
        {
            [var x, ..] and { Count: <= 3 } when isFlat =>
                new Vec3(x, size[Math.Min(1, size.Count - 1)], length ?? x * stack.Columns),
            [var edge] => Vec3.All(edge),
            [var x, var y, var z] => new Vec3(x, y, z),
            _ => throw new InputException(isFlat
                ? $"{path}: the size of its pixels is open; give `pixel-size` in µm"
                : $"{path}: the size of its voxels is open; give `pixel-size` in µm, as one edge or as those along x, y and z"),
        };
    }

    private static int[] ReadLabels(ImageStack stack, LabelGrid grid)
    {
        const int MostExact = 1 << 24;
        int[] labels = MemoryBudget.Allocate<int>(grid.StoredCount, $"{stack.Name}: its labels", "crop it");
        Array.Fill(labels, LabelGrid.Outside);
        int height = (int)Math.Clamp(BandValues / ((long)stack.Count * stack.Columns), 1, stack.Rows);
        float[] band = new float[height * stack.Count * stack.Columns];
        foreach (IndexRange rows in new IndexRange(0, stack.Rows).Bands(height))
        {
            stack.ReadBand(rows, band);
            for (int line = 0; line < stack.Count * rows.Count; line++)
            {
                int at = grid.IndexOf(0, rows.First + line % rows.Count, line / rows.Count);
                foreach (float value in band.AsSpan(line * stack.Columns, stack.Columns))
                {
                    labels[at++] = value is >= 0 and <= MostExact && float.IsInteger(value)
                        ? (int)value
                        : throw new InputException(
                            $"{stack.Name}: it holds {value}, which is no label; give whole numbers from 0 to {MostExact}");
                }
            }
        }
        return labels;
    }

    private static int? MyelinIn(int[] labels, LabelGrid grid)
    {
        SortedSet<int> values = [];
        for (int i = 1; i < labels.Length && values.Count <= 2; i++)
        {
            if (labels[i] > 0 && labels[i] != labels[i - 1])
                values.Add(labels[i]);
        }
        return values.ToArray() switch
        {
            [(127 or 128) and var grey, 255] => grey,
            [1, 2] when grid.IsFlat => 1,
            _ => null,
        };
    }
}
