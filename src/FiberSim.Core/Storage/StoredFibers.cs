using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>An open fibers file, whose points are read when they are asked for. Several threads may do so at once.</summary>
internal sealed class StoredFibers
{
    private const int PointsAtOnce = 1 << 16;

    private readonly Hdf5Array _points;
    private readonly Lazy<long[]> _fiberOffsets;
    private readonly long[] _bundleOffsets;
    private readonly double[]? _gRatios;

    public StoredFibers(Hdf5Reader file)
    {
        _points = file.RequireKind(FileKind.Fibers).Array("points").RequireShape("n, 4", -1, 4);
        Hdf5Array fiberOffsets = file.Array("fiber_offsets").RequireShape("n + 1", -1);
        _fiberOffsets = new Lazy<long[]>(() => ReadOffsets(fiberOffsets, PointCount, "points"));
        FiberCount = (fiberOffsets.Shape[0] > 0 ? fiberOffsets.Shape[0] : _fiberOffsets.Value.Length) - 1;
        _bundleOffsets = ReadOffsets(file.Array("bundle_offsets"), FiberCount, "fibers");
        _gRatios = ReadGRatios(file.Find("fiber_g_ratio"), FiberCount);

        int bundleCount = _bundleOffsets.Length - 1;
        string[]? names = file.FindTexts("bundle_names");
        byte[]? isFixed = file.Find("bundle_fixed")?.RequireShape($"{bundleCount}", bundleCount).ReadAll<byte>();
        ILookup<int, Layer> layers = ReadLayers(file.Find("layers"), bundleCount);
        Outline = new FiberModel([.. Enumerable.Range(0, bundleCount).Select(index => new Bundle([])
        {
            Name = names?.ElementAtOrDefault(index) ?? "",
            IsFixed = isFixed?[index] > 0,
            Layers = [.. layers[index]],
        })])
        {
            Period = ReadPeriod(file),
            Cells = file.Find("cells")?.RequireShape("n, 4", -1, 4) is { } cells ? ReadPoints(cells, 0, cells.Shape[0]) : [],
        };
    }

    /// <inheritdoc cref="FiberStream.Outline"/>
    public FiberModel Outline { get; }

    public string Path => _points.Path;
    public long PointCount => _points.Shape[0];

    /// <summary>Those without a point count too.</summary>
    public long FiberCount { get; }

    /// <summary>The g-ratio of each fiber, NaN where it has none. Empty if the file has none at all.</summary>
    public IReadOnlyList<double> GRatios => _gRatios ?? [];

    public FiberStream Stream => new(Outline, Numbered().Select(fiber => Describe(fiber.Number, fiber.Points)));

    public FiberModel ReadWhole()
    {
        MemoryBudget.Require(32.0 * PointCount, $"{_points.Path}: a model of {PointCount} points", "ask for more memory");
        return Stream.Collect();
    }

    /// <summary>The fibers that have points, each with its place in the file and that of its first point.</summary>
    public IEnumerable<(long Number, long FirstPoint, FiberPoint[] Points)> Numbered(int first = 0, int end = int.MaxValue)
    {
        long[] offsets = _fiberOffsets.Value;
        FiberPoint[] batch = [];
        long batchStart = 0, batchEnd = 0;
        end = Math.Min(end, offsets.Length - 1);
        for (int i = first; i < end; i++)
        {
            long start = offsets[i], count = offsets[i + 1] - start;
            if (count == 0)
                continue;
            if (start + count > batchEnd)
            {
                (batchStart, batchEnd) = (start, Math.Min(start + Math.Max(count, PointsAtOnce), offsets[end]));
                if (batchEnd - start > batch.Length)
                    batch = Allocate(_points, batchEnd - start);
                ReadPoints(_points, start, batch.AsSpan(0, (int)(batchEnd - start)));
            }
            yield return (i, start, batch.AsSpan((int)(start - batchStart), (int)count).ToArray());
        }
    }

    public FiberPoint[] ReadPoints(long first, long count) => ReadPoints(_points, first, count);

    public FiberPoint[] ReadFiber(int number) =>
        ReadPoints(_fiberOffsets.Value[number], _fiberOffsets.Value[number + 1] - _fiberOffsets.Value[number]);

    /// <summary>The places in the file of a bundle's fibers that have points.</summary>
    public int[] NumbersIn(int bundle) =>
    [
        .. Enumerable.Range((int)_bundleOffsets[bundle], (int)(_bundleOffsets[bundle + 1] - _bundleOffsets[bundle]))
            .Where(number => _fiberOffsets.Value[number + 1] > _fiberOffsets.Value[number]),
    ];

    public bool HasGRatiosIn(int bundle) => FirstGRatioIn(bundle) is not null;

    public double? FirstGRatioIn(int bundle) => _gRatios is not null && Array.FindIndex(_gRatios, (int)_bundleOffsets[bundle],
        (int)(_bundleOffsets[bundle + 1] - _bundleOffsets[bundle]), ratio => !double.IsNaN(ratio)) is >= 0 and int fiber
            ? _gRatios[fiber]
            : null;

    /// <summary>Some points of a fiber, with its bundle and g-ratio.</summary>
    public StreamedFiber Describe(long fiber, FiberPoint[] points)
    {
        int bundle = Array.BinarySearch(_bundleOffsets, fiber) is var found && found >= 0 ? found : ~found - 1;
        while (_bundleOffsets[bundle + 1] == fiber)
            bundle++;
        return new StreamedFiber(bundle, points, _gRatios?[fiber] ?? double.NaN);
    }

    /// <summary>Whether a run lies within the fiber that it names.</summary>
    public bool Holds(FiberRun run) =>
        run is { Fiber: >= 0, Count: > 0 and <= FiberRun.MostSegments + 1 } && run.Fiber < FiberCount
        && run.FirstPoint >= _fiberOffsets.Value[run.Fiber] && run.FirstPoint <= _fiberOffsets.Value[run.Fiber + 1] - run.Count;

    /// <summary>The number of runs that an index of these fibers has.</summary>
    public long CountRuns()
    {
        long[] offsets = _fiberOffsets.Value;
        long runs = 0;
        for (int i = 1; i < offsets.Length; i++)
            runs += offsets[i] > offsets[i - 1] ? FiberRun.CountIn(offsets[i] - offsets[i - 1]) : 0;
        return runs;
    }

    private static long[] ReadOffsets(Hdf5Array dataset, long total, string items)
    {
        long[] offsets = dataset.RequireShape("n + 1", -1).ReadAll<long>();
        bool agree = offsets is [0, ..] && offsets[^1] == total;
        for (int i = 1; agree && i < offsets.Length; i++)
            agree = offsets[i - 1] <= offsets[i];
        return agree
            ? offsets
            : throw dataset.Invalid($"must rise from 0 to {total}, the number of {items}; write the offsets again");
    }

    private static double[]? ReadGRatios(Hdf5Array? dataset, long fiberCount)
    {
        double[]? ratios = dataset?.RequireShape($"{fiberCount}", fiberCount).ReadAll<double>();
        return Array.FindIndex(ratios ?? [], ratio => ratio is < 0 or > 1) is >= 0 and int fiber
            ? throw dataset!.Invalid($"holds {ratios![fiber]} for fiber {fiber}; give a g-ratio from 0 to 1, or NaN for none")
            : ratios;
    }

    private static Vec3 ReadPeriod(Hdf5Reader file) => file.Numbers("period") switch
    {
        null => default,
        [>= 0 and var x, >= 0 and var y, >= 0 and var z] when double.IsFinite(x + y + z) => new Vec3(x, y, z),
        var edges => throw new InputException($"{file.Path}: the attribute 'period' is {string.Join(", ", edges)}; " +
            "give three lengths, with 0 on an axis that does not repeat"),
    };

    private static FiberPoint[] Allocate(Hdf5Array dataset, long count) =>
        MemoryBudget.Allocate<FiberPoint>(count, $"{dataset.Path}: dataset '{dataset.Name}'", "check the file");

    private static FiberPoint[] ReadPoints(Hdf5Array dataset, long first, long count)
    {
        FiberPoint[] points = Allocate(dataset, count);
        ReadPoints(dataset, first, points);
        return points;
    }

    private static void ReadPoints(Hdf5Array dataset, long first, Span<FiberPoint> points)
    {
        dataset.Read(dataset.All.Along(0, first, points.Length), MemoryMarshal.Cast<FiberPoint, double>(points));
        for (int i = 0; i < points.Length; i++)
        {
            if (!points[i].IsValid)
            {
                throw dataset.Invalid($"holds {points[i].Position},{points[i].Radius} in row {first + i}; " +
                    "coordinates must be finite and the radius above 0");
            }
        }
    }

    private static ILookup<int, Layer> ReadLayers(Hdf5Array? dataset, int bundleCount) =>
        (dataset?.RequireShape("n, 5", -1, 5).ReadAll<double>() ?? []).Chunk(5).ToLookup(
            row => (int)row[0],
            row => row is [>= 0, > 0, _, >= 0, 0 or 1 or 2] && row[0] < bundleCount && row.All(double.IsFinite)
                ? new Layer(row[1], row[2], row[3], (LayerAxis)row[4])
                : throw dataset!.Invalid(
                    $"holds the row {string.Join(", ", row)}; give a bundle, a scale > 0, Δn, µ ≥ 0 and an axis 0, 1 or 2"));
}
