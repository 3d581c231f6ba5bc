using FiberSim.Core.Fibers;
using FiberSim.Core.Files;
using FiberSim.Core.Formats.Models;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Formats.Meshes;

/// <summary>Fibers and cell bodies as closed surfaces, in binary PLY and STL, for renderers and 3D printers.</summary>
internal static class MeshFiles
{
    private const int PlyVertexBytes = 15, PlyTriangleBytes = 13, StlHeaderBytes = 80, StlTriangleBytes = 50;

    /// <summary>A vertex's red, green and blue are its fiber's |x|, |y| and |z|, as in an orientation map.</summary>
    public static void WritePly(string path, FiberModel model, ModelExport export) =>
        Write(path, file => WritePly(file, model, export.TubeSides));

    public static void WriteStl(string path, FiberModel model, ModelExport export) =>
        Write(path, file => WriteStl(file, model, export.TubeSides));

    private static void Write(string path, Action<OutputFile> write)
    {
        using var file = new OutputFile(path);
        write(file);
        file.Commit();
    }

    private static void WritePly(OutputFile file, FiberModel model, int sides)
    {
        (int vertices, int triangles) = Count(file, model, sides, PlyVertexBytes, PlyTriangleBytes);
        using var output = new BinaryOutput(file.Stream);
        output.WriteText($"ply\nformat binary_little_endian 1.0\nelement vertex {vertices}\n" +
            "property float x\nproperty float y\nproperty float z\n" +
            "property uchar red\nproperty uchar green\nproperty uchar blue\n" +
            $"element face {triangles}\nproperty list uchar int vertex_indices\nend_header\n");
        foreach ((Vec3 position, Vec3 axis) in Tubes(model, sides).SelectMany(tube => tube.Vertices()))
        {
            output.WriteSingles(position);
            for (int channel = 0; channel < 3; channel++)
                output.Write((byte)Math.Round(255 * Math.Abs(axis[channel])));
        }
        int first = 0;
        foreach (TubeMesh tube in Tubes(model, sides))
        {
            foreach ((int a, int b, int c) in tube.Triangles())
            {
                output.Write((byte)3);
                output.Write(first + a);
                output.Write(first + b);
                output.Write(first + c);
            }
            first += (int)tube.VertexCount;
        }
    }

    private static void WriteStl(OutputFile file, FiberModel model, int sides)
    {
        int triangles = Count(file, model, sides, 0, StlTriangleBytes).Triangles;
        using var output = new BinaryOutput(file.Stream);
        output.WriteText("FiberSim fiber model".PadRight(StlHeaderBytes));
        output.Write(triangles);
        foreach (TubeMesh tube in Tubes(model, sides))
        {
            Vec3[] at = [.. tube.Vertices().Select(vertex => vertex.Position)];
            foreach ((int a, int b, int c) in tube.Triangles())
            {
                Vec3 normal = (at[b] - at[a]).Cross(at[c] - at[a]);
                output.WriteSingles(normal.LengthSquared > 0 ? normal.Normalized() : normal);
                output.WriteSingles(at[a]);
                output.WriteSingles(at[b]);
                output.WriteSingles(at[c]);
                output.Write((ushort)0);
            }
        }
    }

    private static IEnumerable<TubeMesh> Tubes(FiberModel model, int sides) =>
        model.Fibers.Concat(model.Cells.Select(cell => new[] { cell })).Select(fiber => new TubeMesh(fiber, sides));

    /// <summary>Refuses a mesh that the format or the disk cannot hold.</summary>
    private static (int Vertices, int Triangles) Count(
        OutputFile file, FiberModel model, int sides, int vertexBytes, int triangleBytes)
    {
        long vertices = 0, triangles = 0;
        foreach (TubeMesh tube in Tubes(model, sides))
            (vertices, triangles) = (vertices + tube.VertexCount, triangles + tube.TriangleCount);
        if (triangles > int.MaxValue)
        {
            throw new InputException(
                $"{file.Name}: the mesh would have {triangles} triangles, more than the format counts; lower `tube-sides`");
        }
        file.RequireSpace(vertices * vertexBytes + triangles * triangleBytes);
        return ((int)vertices, (int)triangles);
    }
}
