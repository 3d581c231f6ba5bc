using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;

namespace FiberSim.Core.Storage;

/// <summary>How many fibers and points a model has.</summary>
internal readonly record struct FiberCounts(long Fibers, long Points);

/// <summary>The kind <c>fibers</c>.</summary>
internal static class FibersFile
{
    /// <summary>From so many points on, a file gets an index, and a stage reads only what it needs of it.</summary>
    public const int LargeFrom = 1 << 20;

    /// <summary>A point, and its share of the index.</summary>
    public const double BytesPerPoint = 34;

    private const int PointsAtOnce = 1 << 16;

    public static FiberModel Read(Hdf5Reader file) => new StoredFibers(file).ReadWhole();

    public static void Write(string path, FiberModel model, History history)
    {
        using Hdf5Writer file = Hdf5Writer.Create(path, FileKind.Fibers, history);
        Write(file, model);
    }

    /// <summary>Adds the model to whatever the caller has declared, and commits the file.</summary>
    public static void Write(Hdf5Writer file, FiberModel model) => Write(file, FiberStream.Of(model));

    /// <summary>The same for fibers that pass twice: once to be counted, and once to be written.</summary>
    public static FiberCounts Write(Hdf5Writer file, FiberStream model, long indexFrom = LargeFrom)
    {
        List<long> fiberOffsets = [0];
        List<double> gRatios = [];
        long[] bundleOffsets = new long[model.Outline.Bundles.Count + 1];
        long runs = 0;
        foreach (StreamedFiber fiber in model.Fibers)
        {
            fiberOffsets.Add(fiberOffsets[^1] + fiber.Points.Length);
            gRatios.Add(fiber.GRatio);
            bundleOffsets[fiber.Bundle + 1]++;
            runs += fiber.Points.Length > 0 ? FiberRun.CountIn(fiber.Points.Length) : 0;
        }
        for (int bundle = 1; bundle < bundleOffsets.Length; bundle++)
            bundleOffsets[bundle] += bundleOffsets[bundle - 1];

        Hdf5Slot points = file.Reserve("points", NumberType.Of<double>(), [fiberOffsets[^1], 4], Units.Micrometers);
        file.Add("fiber_offsets", fiberOffsets.ToArray(), [fiberOffsets.Count], Units.None);
        file.Add("bundle_offsets", bundleOffsets, [bundleOffsets.Length], Units.None);
        if (!gRatios.TrueForAll(double.IsNaN))
            file.Add("fiber_g_ratio", gRatios.ToArray(), [gRatios.Count], Units.None);
        AddExtras(file, model.Outline);
        RunSorter? index = fiberOffsets[^1] >= indexFrom ? SpatialIndex.Reserve(file, runs) : null;
        file.Begin();
        WritePoints(points, model, index);
        file.Commit();
        return new FiberCounts(gRatios.Count, fiberOffsets[^1]);
    }

    private static void WritePoints(Hdf5Slot points, FiberStream model, RunSorter? index)
    {
        List<FiberPoint> pending = [];
        long written = 0, number = 0;

        void Flush()
        {
            points.Write<double>(4 * written, MemoryMarshal.Cast<FiberPoint, double>(CollectionsMarshal.AsSpan(pending)));
            written += pending.Count;
            pending.Clear();
        }

        foreach (StreamedFiber fiber in model.Fibers)
        {
            if (fiber.Points.Length > 0)
                index?.Add(number, written + pending.Count, fiber.Points);
            number++;
            pending.AddRange(fiber.Points);
            if (pending.Count >= PointsAtOnce)
                Flush();
        }
        Flush();
        index?.Flush();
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
        if (model.IsPeriodic)
            file.Set("period", new[] { model.Period.X, model.Period.Y, model.Period.Z });
        if (model.Cells.Count > 0)
        {
            double[] cells = MemoryMarshal.Cast<FiberPoint, double>([.. model.Cells]).ToArray();
            file.Add("cells", cells, [model.Cells.Count, 4], Units.Micrometers);
        }
    }
}
