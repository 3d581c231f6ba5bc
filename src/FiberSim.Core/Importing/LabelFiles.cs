using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Measured;
using FiberSim.Core.Files;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Formats.Nifti;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Importing;

/// <summary>What a label image or volume leaves open.</summary>
public sealed record LabelImport
{
    /// <summary>In µm: one edge, or those along x, y and, in a volume, z. The file may tell it itself.</summary>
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
    /// is traced. The values 0, 127 and 255 are background, myelin and axon, as are two values of which one encloses
    /// the other; otherwise each value above 0 marks whole fibers.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, holds no labels, or does not tell its scale.</exception>
    public static FiberModel Read(string path, LabelImport? import = null, RunContext? context = null)
    {
        (import, context) = (import ?? new LabelImport(), context ?? RunContext.Default);
        import.AddTo(new SettingList());
        using var files = new ImageFiles();
        Hdf5Array? dataset = files.Hdf5(path) is { } file ? DatasetIn(file, import.Dataset) : null;
        SettingList.Require(dataset is not null || import.Dataset is null, "dataset", $"{path} is no HDF5 file; leave it out");
        ImageStack stack = dataset is null ? Open(files, path) : AsStored(new(path, dataset.Shape, dataset.Read) { Largest = 0 });
        SectionFrame? frame = stack is { Count: > 1, Stored.Frame: { } own } && !NiftiOrientation.IsStandIn(own) ? own : null;
        IReadOnlyList<double> size = import.PixelSize.Count > 0 ? import.PixelSize : OwnSize(path, dataset, stack, frame);
        if (size.Count == 1 && frame is { I.Length: var i, J.Length: var j, K.Length: var k }
            && Math.Max(Math.Abs(j / i - 1), Math.Abs(k / i - 1)) > 0.01)
        {
            throw new InputException(
                $"{path}: its voxels are no cubes, but {i:G3} × {j:G3} × {k:G3}; give all three edges as `pixel-size`, in µm");
        }
        var grid = new LabelGrid(stack.Columns, stack.Rows, stack.Count, SpacingOf(path, size, stack, import.Length));
        MemoryBudget.Require(BytesPerVoxel * grid.StoredCount, $"{path}: tracing {grid.StoredCount:G3} voxels", "crop it");
        files.Scratch.Unpack(context);
        int[] labels = ReadLabels(stack, grid);
        Bundle bundle = InputException.Naming(
            path, () => new LabelFibers(grid, labels).ToBundle(LabelValues.MyelinIn(labels, grid), context));
        if (bundle.Fibers.Count == 0)
            throw new InputException($"{path}: it shows no axon; give labels in which 0 is the background");
        return frame is null ? new FiberModel([bundle]) : InSpace(new FiberModel([bundle]), frame);
    }

    /// <summary>A NIfTI volume is traced in the order of its voxels, and its affine then turns the fibers.</summary>
    private static ImageStack Open(ImageFiles files, string path)
    {
        if (!InputFile.HasExtension(path, ".nii", ".nii.gz"))
            return AsStored(files.Open(path));
        StoredArray stored = files.Open(path, new ImageUse { Axes = [ImageAxis.Column, ImageAxis.Row, ImageAxis.Rotation] });
        if (stored.Shape is [> 1, > 1, > 1])
            return AsStored(stored);
        StoredArray picture = files.Open(path);
        return picture.NamesPictureAxes ? new ImageStack(picture) : AsStored(picture);
    }

    private static ImageStack AsStored(StoredArray stored)
    {
        ImageAxis[] axes = [ImageAxis.Rotation, ImageAxis.Row, ImageAxis.Column];
        bool isPlain = stored is { Axes: null, Shape.Length: 2 or 3 };
        return new ImageStack(isPlain ? stored with { Axes = axes[^stored.Shape.Length..] } : stored);
    }

    private static FiberModel InSpace(FiberModel model, SectionFrame frame)
    {
        (Vec3 x, Vec3 y, Vec3 z) = (frame.Right.Normalized(), frame.Up.Normalized(), frame[frame.NormalAxis].Normalized());
        return model.Map(point => point with { Position = point.Position.X * x + point.Position.Y * y + point.Position.Z * z });
    }

    /// <summary>Empty if the file does not tell it.</summary>
    private static double[] OwnSize(string path, Hdf5Array? dataset, ImageStack stack, SectionFrame? frame)
    {
        if (dataset?.Numbers("element_size_um") is { } edges && edges.All(edge => edge > 0))
            return [.. edges.Reverse()];
        if (stack.Count == 1 && (SizeBeside(path) ?? dataset?.Number("pixel_size")) is > 0 and var told)
            return [told];
        return stack.Stored.PixelSize is not (> 0 and double width) ? []
            : stack.Count == 1 ? [width, stack.Stored.PixelHeight is > 0 and double height ? height : width]
            : frame is null ? []
            : [width, width * frame.J.Length / frame.I.Length, width * frame.K.Length / frame.I.Length];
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
}
