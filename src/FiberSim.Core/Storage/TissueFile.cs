using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.FastPli;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Storage;

/// <summary>Reads the kind <c>tissue</c>, and fastPLI's group <c>tissue/</c>, whose arrays are [x, y, z] with y rising.</summary>
internal sealed class TissueFile : IVoxelVolume
{
    public const string Labels = "labels", OpticAxis = "optic_axis", Properties = "properties", Depolarization = "depolarization";

    private const string FastPliLabels = "tissue/tissue", FastPliAxis = "tissue/optical_axis";

    /// <summary>fastPLI's pipeline writes the first name, and its examples the second.</summary>
    private const string PipelineProperties = "tissue/properties", ExampleProperties = "tissue/tissue_properties";

    private readonly Hdf5Array _labels, _axes;
    private readonly bool _isFastPli;

    /// <param name="file">The open file.</param>
    /// <param name="voxelSize">In µm, for a file that does not tell it.</param>
    public TissueFile(Hdf5Reader file, double? voxelSize = null)
    {
        _isFastPli = IsFastPli(file);
        if (!_isFastPli)
            file.RequireKind(FileKind.Tissue);
        _labels = file.Array(_isFastPli ? FastPliLabels : Labels)
            .RequireShape(_isFastPli ? "x, y, z" : "z, row, column", -1, -1, -1);
        long[] shape = _labels.Shape;
        _axes = file.Array(_isFastPli ? FastPliAxis : OpticAxis).RequireShape($"{string.Join(", ", shape)}, 3", [.. shape, 3]);
        (long columns, long rows, long slices) = _isFastPli ? (shape[0], shape[1], shape[2]) : (shape[2], shape[1], shape[0]);
        if (shape.Contains(0) || Math.Max(columns, rows) > VoxelGrid.WidestSide || slices > VoxelGrid.MostSlices)
        {
            throw _labels.Invalid($"has the shape {_labels.ShapeText}; " +
                $"give from 1 to {VoxelGrid.WidestSide} voxels across and to {VoxelGrid.MostSlices} deep");
        }
        Grid = new VoxelGrid(ReadOrigin(file), ReadVoxelSize(file, voxelSize), (int)columns, (int)rows, (int)slices);
        string properties = !_isFastPli ? Properties : file.Has(ExampleProperties) ? ExampleProperties : PipelineProperties;
        Materials = ReadMaterials(file.Array(properties), file.Find(Depolarization));
    }

    public VoxelGrid Grid { get; }
    public IReadOnlyList<Material> Materials { get; }

    /// <summary>fastPLI's z runs fastest, so a thin slab would be read a few bytes at a time.</summary>
    public int SlabDepth => _isFastPli ? 64 : VoxelBlock.Slices;

    public static bool IsFastPli(Hdf5Reader file) => file.Kind is null && file.Has("tissue") && file.Has(FastPliLabels);

    public static bool IsTissue(Hdf5Reader file) => file.Kind == FileKind.Tissue || IsFastPli(file);

    /// <summary>In µm, if the file tells it.</summary>
    public static double? VoxelSizeIn(Hdf5Reader file) => file.Number("pixel_size") ?? file.Number("voxel_size")
        ?? (new FastPliImages(file).Parameter("voxel_size") is [var size] ? size : null);

    public void Read(in VoxelRange range, Span<int> labels, Span<Vector3> axes)
    {
        int count = (int)range.Count;
        if (_isFastPli)
        {
            ReadTransposed(range, labels, axes);
        }
        else
        {
            long[] start = [range.Slices.First, range.Rows.First, range.Columns.First];
            ReadStored(start, [range.Slices.Count, range.Rows.Count, range.Columns.Count], labels[..count], axes[..count]);
        }
        Check(range, labels[..count], axes);
    }

    private static Vec3 ReadOrigin(Hdf5Reader file) =>
        (file.Numbers("origin") ?? new FastPliImages(file).Parameter("dim_origin")) switch
        {
            [] => default,
            [var x, var y, .. var z] when new Vec3(x, y, z.FirstOrDefault()) is { IsFinite: true } origin => origin,
            _ => throw new InputException(
                $"{file.Path}: the root attribute 'origin' is no point; set it to the low corner's x, y and z in µm"),
        };

    private static double ReadVoxelSize(Hdf5Reader file, double? given)
    {
        double? stored = VoxelSizeIn(file);
        if (Math.Abs(stored / given - 1 ?? 0) > 1e-6)
            throw new InputException($"{file.Path}: its voxels are {stored} µm, not {given}; leave out `voxel`");
        return (stored ?? given) is > 0 and < double.PositiveInfinity and double size
            ? size
            : throw new InputException(
                $"{file.Path}: it does not tell its voxel size; give `voxel`, or set the root attribute 'pixel_size', in µm");
    }

    private static Material[] ReadMaterials(Hdf5Array properties, Hdf5Array? depolarization)
    {
        double[] values = properties.RequireShape("labels, 2", -1, 2).ReadAll<double>();
        var materials = new Material[values.Length / 2];
        double[]? rates = depolarization?.RequireShape($"{materials.Length}", materials.Length).ReadAll<double>();
        for (int label = 0; label < materials.Length; label++)
        {
            materials[label] = new Material(values[2 * label], values[2 * label + 1], rates?[label] ?? 0, LayerAxis.Radial);
            if (materials[label] is not { Birefringence: >= -1 and <= 1, Absorption: >= 0 and < double.PositiveInfinity })
            {
                throw properties.Invalid(
                    $"holds {values[2 * label]}, {values[2 * label + 1]} for label {label}; give Δn from −1 to 1 and µ ≥ 0");
            }
            if (materials[label].Depolarization is not (>= 0 and < double.PositiveInfinity))
                throw depolarization!.Invalid($"holds {rates![label]} for label {label}; give a rate ≥ 0, in 1/mm");
        }
        return materials.Length > 0
            ? materials
            : throw properties.Invalid("is empty; give Δn and µ for each label, from the background on");
    }

    private void ReadStored(long[] start, long[] count, Span<int> labels, Span<Vector3> axes)
    {
        _labels.Read(new Slab(start, count), labels);
        _axes.Read(new Slab([.. start, 0], [.. count, 3]), MemoryMarshal.Cast<Vector3, float>(axes));
    }

    private void ReadTransposed(in VoxelRange range, Span<int> labels, Span<Vector3> axes)
    {
        (int rows, int slices) = (range.Rows.Count, range.Slices.Count);
        (int[] sheetLabels, Vector3[] sheetAxes) = (new int[rows * slices], new Vector3[rows * slices]);
        for (int column = range.Columns.First; column < range.Columns.End; column++)
        {
            ReadStored([column, Grid.Rows - range.Rows.End, range.Slices.First], [1, rows, slices], sheetLabels, sheetAxes);
            for (int i = 0; i < sheetLabels.Length; i++)
            {
                int target = range.OffsetOf(column, range.Rows.End - 1 - i / slices, range.Slices.First + i % slices);
                (labels[target], axes[target]) = (sheetLabels[i], sheetAxes[i]);
            }
        }
    }

    /// <summary>An axis that no material uses may hold anything, such as NaN in the background.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Check(in VoxelRange range, ReadOnlySpan<int> labels, Span<Vector3> axes)
    {
        uint known = (uint)Materials.Count;
        for (int i = 0; i < labels.Length; i++)
        {
            if ((uint)labels[i] >= known)
            {
                throw _labels.Invalid(
                    $"holds {labels[i]} {PlaceOf(i, range)}, but only labels below {known} have properties; add a row for each");
            }
            if (axes[i].LengthSquared() < 1e30f)
                continue;
            axes[i] = Materials[labels[i]].Birefringence == 0
                ? Vector3.Zero
                : throw _axes.Invalid($"holds NaN or infinity {PlaceOf(i, range)}; give a unit vector, or zeros for no axis");
        }
    }

    private string PlaceOf(int offset, in VoxelRange range)
    {
        int column = range.Columns.First + offset % range.Columns.Count, line = offset / range.Columns.Count;
        int row = range.Rows.First + line % range.Rows.Count, slice = range.Slices.First + line / range.Rows.Count;
        return _isFastPli ? $"at [{column}, {Grid.Rows - 1 - row}, {slice}]" : $"at [{slice}, {row}, {column}]";
    }
}
