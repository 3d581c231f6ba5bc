using FiberSim.Core.Fibers;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Tractograms;

/// <summary>TrackVis's streamlines. A scalar "radius" and a property "bundle" carry what the format lacks.</summary>
internal static class TrkFile
{
    private const string Radius = "radius", Bundle = "bundle";
    private const int WrittenVoxels = 128;

    public static FiberModel Read(string path, ModelImport import)
    {
        using var input = new BinaryInput(path);
        var header = TrkHeader.Read(input, path);
        var fibers = new FiberCollector(path, import);
        if (!header.Scalars.Contains(Radius))
            fibers.RequireRadius(path);
        Func<Vec3, Vec3> toWorld = header.ToWorld();
        int count = 0;
        for (; input.Position < input.Length; count++)
            ReadStreamline(input, header, toWorld, fibers, count);
        return header.Count > 0 && header.Count != count
            ? throw input.Damaged($"its header counts {header.Count} streamlines, and it holds {count}")
            : fibers.ToModel("give a tractogram with streamlines");
    }

    public static void Write(Stream stream, FiberModel model)
    {
        TrkHeader header = GridAround(model.Bounds()) with
        {
            Scalars = [Radius],
            Properties = [Bundle],
            Count = model.FiberCount,
        };
        Vec3 corner = header.VoxelToWorld[3] - 0.5 * header.VoxelSize;
        using var output = new BinaryOutput(stream);
        header.Write(output);
        foreach ((int index, Bundle bundle) in model.Bundles.Index())
        {
            foreach (FiberPoint[] fiber in bundle.Fibers)
            {
                output.Write(fiber.Length);
                foreach (FiberPoint point in fiber)
                {
                    output.WriteSingles(point.Position - corner);
                    output.Write((float)point.Radius);
                }
                output.Write((float)index);
            }
        }
    }

    private static void ReadStreamline(
        BinaryInput input, TrkHeader header, Func<Vec3, Vec3> toWorld, FiberCollector fibers, int index)
    {
        int points = input.ReadInt32();
        long bytes = sizeof(float) * ((long)points * (3 + header.Scalars.Length) + header.Properties.Length);
        if (points < 0 || bytes > input.Length - input.Position)
            throw input.Damaged($"streamline {index} claims {points} points, which reach beyond the file's end");

        // The bundle follows the points, but must be known before them.
        long start = input.Position;
        input.Position += bytes - sizeof(float) * header.Properties.Length;
        fibers.SelectBundle($"{ReadNamed(input, header.Properties, Bundle)}");
        input.Position = start;
        for (int i = 0; i < points; i++)
        {
            Vec3 point = toWorld(new Vec3(input.ReadSingle(), input.ReadSingle(), input.ReadSingle()));
            if (!fibers.Add(point.X, point.Y, point.Z, ReadNamed(input, header.Scalars, Radius)))
                throw input.Damaged($"at point {i} of streamline {index}, {FiberCollector.PointRule}");
        }
        input.Position = start + bytes;
    }

    /// <summary>Reads a number for each name, and gives the wanted one, or 0.</summary>
    private static double ReadNamed(BinaryInput input, string[] names, string wanted)
    {
        double found = 0;
        foreach (string name in names)
            found = input.ReadSingle() is var value && name == wanted ? value : found;
        return found;
    }

    /// <summary>
    /// Viewers drop points outside the grid. A power of two as the voxel size keeps its numbers exact as floats.
    /// </summary>
    private static TrkHeader GridAround(Box bounds)
    {
        static Vec3 Floor(Vec3 vector) => new(Math.Floor(vector.X), Math.Floor(vector.Y), Math.Floor(vector.Z));

        double voxel = Math.Pow(2, Math.Ceiling(Math.Log2(bounds.Size.Length / WrittenVoxels)));
        Vec3 first = Floor(bounds.Low / voxel), voxels = Floor(bounds.High / voxel) - first + Vec3.All(2);
        return new TrkHeader(
            voxels, Vec3.All(voxel), [voxel * Vec3.UnitX, voxel * Vec3.UnitY, voxel * Vec3.UnitZ, voxel * first]);
    }
}
