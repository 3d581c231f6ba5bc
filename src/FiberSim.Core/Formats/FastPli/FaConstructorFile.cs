using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Formats.Models;

namespace FiberSim.Core.Formats.FastPli;

/// <summary>
/// The models of FAConstructor (Reuter et al. 2019): a group fiber_bundle/N for each fiber, with its position [n, 3] and
/// radii, and links to them in groups/N, which become bundles.
/// </summary>
internal static class FaConstructorFile
{
    public static bool HoldsFibers(Hdf5Reader file) => file.Has("fiber_bundle") && FibersIn(file.Arrays()).Any();

    public static FiberModel Read(Hdf5Reader file, ModelImport import)
    {
        IReadOnlyList<Hdf5Array> all = file.Arrays();
        Dictionary<string, Hdf5Array> named = all.ToDictionary(array => array.Name);
        ILookup<(string, long), string> groups = all.Where(array => array.Name.Split('/') is ["groups", _, _, "position"])
            .ToLookup(array => array.Identity, array => array.Name.Split('/')[1]);
        var fibers = new FiberCollector(file.Path, import);
        foreach (Hdf5Array position in FibersIn(all).OrderBy(fiber => fiber.Name.Length))
        {
            fibers.SelectBundle(groups[position.Identity].FirstOrDefault() ?? "");
            double[] points = position.RequireShape("n, 3", -1, 3).ReadAll<double>();
            double[]? radii = named.GetValueOrDefault(position.Name.Replace("position", "radii"))?.ReadAll<double>();
            if (radii is null)
                fibers.RequireRadius(file.Path);
            else if (3 * radii.Length != points.Length)
                throw position.Invalid($"has {points.Length / 3} points for {radii.Length} radii; give one radius for each");
            for (int point = 0; 3 * point < points.Length; point++)
            {
                if (!fibers.Add(points[3 * point], points[3 * point + 1], points[3 * point + 2], radii?[point] ?? 0))
                    throw position.Invalid($"holds no point in row {point}; {FiberCollector.PointRule}");
            }
        }
        return fibers.ToModel("give a model with points");
    }

    private static IEnumerable<Hdf5Array> FibersIn(IEnumerable<Hdf5Array> all) =>
        all.Where(array => array.Name.Split('/') is ["fiber_bundle", _, "position"]);
}
