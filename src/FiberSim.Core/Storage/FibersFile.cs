using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Storage;

/// <summary>The stretches of a fiber that are worth holding in memory, given the layers of its bundle.</summary>
internal delegate IEnumerable<FiberPoint[]> FiberSelector(FiberPoint[] fiber, IReadOnlyList<Layer> layers);

/// <summary>The kind <c>fibers</c>.</summary>
internal static class FibersFile
{
    private const int PointsAtOnce = 1 << 16;

    /// <param name="file">The open file.</param>
    /// <param name="keep">Chooses the fibers to hold in memory; all by default.</param>
    public static FiberModel Read(Hdf5Reader file, FiberSelector? keep = null)
    {
        Hdf5Array points = file.RequireKind(FileKind.Fibers).Array("points").RequireShape("n, 4", -1, 4);
        long[] fiberOffsets = ReadOffsets(file.Array("fiber_offsets"), points.Shape[0], "points");
        long[] bundleOffsets = ReadOffsets(file.Array("bundle_offsets"), fiberOffsets.Length - 1, "fibers");
        if (keep is null)
        {
            MemoryBudget.Require(
                32.0 * points.Shape[0], $"{file.Path}: a model of {points.Shape[0]} points", "ask for more memory");
        }

        int bundleCount = bundleOffsets.Length - 1;
        string[]? names = file.FindTexts("bundle_names");
        byte[]? isFixed = file.Find("bundle_fixed")?.RequireShape($"{bundleCount}", bundleCount).ReadAll<byte>();
        ILookup<int, Layer> layers = ReadLayers(file.Find("layers"), bundleCount);
        double[]? gRatios = ReadGRatios(file.Find("fiber_g_ratio"), fiberOffsets.Length - 1);

        Bundle ReadBundle(int index)
        {
            (int first, int end) = ((int)bundleOffsets[index], (int)bundleOffsets[index + 1]);
            return ReadFibers(points, fiberOffsets[first..(end + 1)], gRatios?[first..end], [.. layers[index]], keep) with
            {
                Name = names?.ElementAtOrDefault(index) ?? "",
                IsFixed = isFixed?[index] > 0,
            };
        }

        return new FiberModel([.. Enumerable.Range(0, bundleCount).Select(ReadBundle)])
        {
            Period = ReadPeriod(file),
            Cells = file.Find("cells")?.RequireShape("n, 4", -1, 4) is { } cells ? ReadPoints(cells, 0, cells.Shape[0]) : [],
        };
    }

    public static void Write(string path, FiberModel model, History history)
    {
        using Hdf5Writer file = Hdf5Writer.Create(path, FileKind.Fibers, history);
        Write(file, model);
    }

    /// <summary>Adds the model to whatever the caller has declared, and commits the file.</summary>
    public static void Write(Hdf5Writer file, FiberModel model)
    {
        Hdf5Slot points = file.Reserve("points", NumberType.Of<double>(), [model.PointCount, 4], Units.Micrometers);
        AddOffsets(file, "fiber_offsets", model.Fibers.Select(fiber => fiber.Length));
        AddOffsets(file, "bundle_offsets", model.Bundles.Select(bundle => bundle.Fibers.Count));
        AddExtras(file, model);
        file.Begin();

        List<FiberPoint> pending = [];
        long written = 0;

        void Flush()
        {
            points.Write<double>(4 * written, MemoryMarshal.Cast<FiberPoint, double>(CollectionsMarshal.AsSpan(pending)));
            written += pending.Count;
            pending.Clear();
        }

        foreach (FiberPoint[] fiber in model.Fibers)
        {
            pending.AddRange(fiber);
            if (pending.Count >= PointsAtOnce)
                Flush();
        }
        Flush();
        file.Commit();
    }

    private static void AddOffsets(Hdf5Writer file, string name, IEnumerable<int> counts)
    {
        List<long> offsets = [0];
        foreach (int count in counts)
            offsets.Add(offsets[^1] + count);
        file.Add(name, offsets.ToArray(), [offsets.Count], Units.None);
    }

    private static void AddExtras(Hdf5Writer file, FiberModel model)
    {
        IReadOnlyList<Bundle> bundles = model.Bundles;
        if (bundles.Any(bundle => bundle.Name.Length > 0))
            file.AddTexts("bundle_names", [.. bundles.Select(bundle => bundle.Name)]);
        if (bundles.Any(bundle => bundle.IsFixed))
            file.Add<long>("bundle_fixed", [.. bundles.Select(bundle => bundle.IsFixed ? 1L : 0L)], [bundles.Count], Units.None);
        double[] layers = [.. bundles.SelectMany((bundle, index) => bundle.Layers.SelectMany(
            layer => new[] { index, layer.Scale, layer.Birefringence, layer.Absorption, (int)layer.Axis }))];
        if (layers.Length > 0)
            file.Add("layers", layers, [layers.Length / 5, 5], "1, 1, 1, 1/mm, 1").Set("columns", "bundle, scale, dn, mu, axis");
        if (model.HasGRatios)
            file.Add<double>("fiber_g_ratio", [.. model.GRatios], [model.FiberCount], Units.None);
        if (model.IsPeriodic)
            file.Set("period", new[] { model.Period.X, model.Period.Y, model.Period.Z });
        if (model.Cells.Count > 0)
        {
            double[] cells = MemoryMarshal.Cast<FiberPoint, double>([.. model.Cells]).ToArray();
            file.Add("cells", cells, [model.Cells.Count, 4], Units.Micrometers);
        }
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

    private static double[]? ReadGRatios(Hdf5Array? dataset, int fiberCount)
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

    private static Bundle ReadFibers(Hdf5Array points, long[] offsets, double[]? gRatios, Layer[] layers, FiberSelector? keep)
    {
        List<FiberPoint[]> fibers = [];
        List<double> keptRatios = [];
        FiberPoint[] batch = [];
        long batchStart = 0;
        for (int i = 0; i + 1 < offsets.Length; i++)
        {
            long start = offsets[i], count = offsets[i + 1] - start;
            if (count == 0)
                continue;
            if (start + count > batchStart + batch.Length)
            {
                (batchStart, batch) =
                    (start, ReadPoints(points, start, Math.Min(Math.Max(count, PointsAtOnce), offsets[^1] - start)));
            }
            FiberPoint[] fiber = batch.AsSpan((int)(start - batchStart), (int)count).ToArray();
            if (keep is null)
                fibers.Add(fiber);
            else
                fibers.AddRange(keep(fiber, layers));
            while (gRatios is not null && keptRatios.Count < fibers.Count)
                keptRatios.Add(gRatios[i]);
        }
        return new Bundle(fibers) { Layers = layers, GRatios = keptRatios };
    }

    private static FiberPoint[] ReadPoints(Hdf5Array dataset, long first, long count)
    {
        FiberPoint[] points =
            MemoryBudget.Allocate<FiberPoint>(count, $"{dataset.Path}: dataset '{dataset.Name}'", "check the file");
        dataset.Read(dataset.All.Along(0, first, count), MemoryMarshal.Cast<FiberPoint, double>(points.AsSpan()));
        for (int i = 0; i < points.Length; i++)
        {
            if (!points[i].IsValid)
            {
                throw dataset.Invalid($"holds {points[i].Position},{points[i].Radius} in row {first + i}; " +
                    "coordinates must be finite and the radius above 0");
            }
        }
        return points;
    }

    private static ILookup<int, Layer> ReadLayers(Hdf5Array? dataset, int bundleCount) =>
        (dataset?.RequireShape("n, 5", -1, 5).ReadAll<double>() ?? []).Chunk(5).ToLookup(
            row => (int)row[0],
            row => row is [>= 0, > 0, _, >= 0, 0 or 1 or 2] && row[0] < bundleCount && row.All(double.IsFinite)
                ? new Layer(row[1], row[2], row[3], (LayerAxis)row[4])
                : throw dataset!.Invalid(
                    $"holds the row {string.Join(", ", row)}; give a bundle, a scale > 0, Δn, µ ≥ 0 and an axis 0, 1 or 2"));
}
