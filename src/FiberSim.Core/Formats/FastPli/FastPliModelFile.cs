using System.Runtime.InteropServices;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Models;

namespace FiberSim.Core.Formats.FastPli;

/// <summary>
/// fastPLI's HDF5 models: in any group, a group 0, 1, … for each bundle, with a dataset 0, 1, … of [n, 4] for each fiber.
/// </summary>
internal static class FastPliModelFile
{
    public static bool HoldsFibers(Hdf5Reader file) => FindFibers(file).Any(fiber => fiber.Points.Shape is [_, 4]);

    public static FiberModel Read(string path, ModelImport import)
    {
        using var file = Hdf5Reader.OpenUnchecked(path);
        return Read(file, import);
    }

    public static FiberModel Read(Hdf5Reader file, ModelImport import)
    {
        ILookup<string, StoredFiber> groups = FindFibers(file).ToLookup(fiber => fiber.Group);
        string[] models = [.. groups.Where(group => group.Any(fiber => fiber.Points.Shape is [_, 4])).Select(group => group.Key)];
        var fibers = new FiberCollector(file.Path, import);
        string chosen = ChooseGroup(file.Path, models, import.Group);
        foreach (StoredFiber fiber in groups[chosen].OrderBy(fiber => (fiber.Bundle, fiber.Index)))
        {
            fibers.SelectBundle($"{fiber.Bundle}");
            double[] values = fiber.Points.RequireShape("n, 4", -1, 4).ReadAll<double>();
            for (int at = 0; at < values.Length; at += 4)
            {
                if (!fibers.Add(values[at], values[at + 1], values[at + 2], values[at + 3]))
                {
                    throw fiber.Points.Invalid(
                        $"holds {string.Join(',', values[at..(at + 4)])} in row {at / 4}; {FiberCollector.PointRule}");
                }
            }
        }
        return fibers.ToModel("give a model with points");
    }

    public static void Write(string path, FiberModel model, string group)
    {
        using var file = new Hdf5Writer(path);
        foreach ((int bundleIndex, Bundle bundle) in model.Bundles.Index())
        {
            foreach ((int index, FiberPoint[] fiber) in bundle.Fibers.Index())
            {
                double[] values = MemoryMarshal.Cast<FiberPoint, double>(fiber).ToArray();
                file.Add($"{group}/{bundleIndex}/{index}", values, [fiber.Length, 4], units: null);
            }
        }
        file.Commit();
    }

    private static IEnumerable<StoredFiber> FindFibers(Hdf5Reader file)
    {
        foreach (Hdf5Array dataset in file.Arrays())
        {
            if (dataset.Name.Split('/') is [.. var group, var bundleName, var fiberName]
                && long.TryParse(bundleName, out long bundle) && long.TryParse(fiberName, out long index))
            {
                yield return new StoredFiber($"/{string.Join('/', group)}", bundle, index, dataset);
            }
        }
    }

    private static string ChooseGroup(string path, string[] models, string? wanted)
    {
        if (models.Length == 0)
        {
            throw new InputException(
                $"{path}: it has neither a 'kind' attribute nor fastPLI's groups 0, 1, … of [n, 4] datasets; " +
                "give a fiber model, such as the output of 'fibersim generate'");
        }
        string choices = string.Join(", ", models.Take(8)) + (models.Length > 8 ? ", …" : "");
        if (wanted is null)
        {
            return models is [var only]
                ? only
                : throw new InputException($"{path}: it holds several models; choose with `group` among {choices}");
        }
        string group = $"/{wanted.Trim('/')}";
        return models.Contains(group)
            ? group
            : throw new InputException($"{path}: the group '{wanted}' holds no bundles; choose among {choices}");
    }

    private sealed record StoredFiber(string Group, long Bundle, long Index, Hdf5Array Points);
}
