using FiberSim.Core.Analysis;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Images;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Importing;

/// <summary>The maps in one of FiberSim's exports, by the names that it notes.</summary>
internal static class ExportedMaps
{
    /// <summary>None if the array is no such export.</summary>
    public static Dictionary<string, ImageStack> In(StoredArray stored)
    {
        if (stored.Facts?.Maps is not [_, ..] names || stored.Labels is not { } labels)
            return [];
        int axis = Enumerable.Range(0, labels.Length)
            .FirstOrDefault(axis => labels[axis] is not ('X' or 'Y') && stored.Shape[axis] > 1, -1);
        long count = axis < 0 ? 1 : stored.Shape[axis];
        StoredArray Plane(int index) => (axis < 0 ? stored : stored.Picking(axis, index)) with { IsInRadians = false };

        if (names is [ImageFacts.Vectors] && count == 3)
        {
            StoredArray[] planes = [Plane(0), Plane(1), Plane(2)];
            return new()
            {
                [MapName.Direction] = AngleOf(planes, angles => angles.Direction),
                [MapName.Inclination] =
                    AngleOf(planes, angles => stored.Facts.IsUnsigned ? Math.Abs(angles.Inclination) : angles.Inclination),
            };
        }
        return names.Distinct().Count() == count
            ? names.Index().ToDictionary(map => map.Item, map => new ImageStack(Plane(map.Index))) : [];
    }

    private static ImageStack AngleOf(StoredArray[] planes, Func<AxisAngles, double> choose)
    {
        (Vec3 x, Vec3 y, Vec3 z) = planes[0].Frame?.Directions() ?? (Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);

        void Read(Slab slab, Span<float> values)
        {
            float[][] parts = Array.ConvertAll(planes, _ => new float[slab.Length]);
            for (int part = 0; part < parts.Length; part++)
                planes[part].Read(slab, parts[part]);
            for (int at = 0; at < parts[0].Length; at++)
            {
                var axis = new Vec3(parts[0][at], parts[1][at], parts[2][at]);
                values[at] =
                    axis == default ? float.NaN : (float)choose(AxisAngles.Of(new Vec3(axis.Dot(x), axis.Dot(y), axis.Dot(z))));
            }
        }

        return new ImageStack(planes[0] with { Read = Read });
    }
}
