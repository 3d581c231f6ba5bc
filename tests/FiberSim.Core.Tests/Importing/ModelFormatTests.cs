using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Storage;
using FiberSim.Core.Tests.Fibers;

namespace FiberSim.Core.Tests.Importing;

public sealed class ModelFormatTests : IDisposable
{
    // More than ten bundles and fibers, so that the order of their names as text is not their order.
    private static readonly FiberModel Model = ModelGenerator.Generate(new ModelDesign([.. Enumerable.Range(0, 12).Select(index =>
        new BundleDesign(new TractShape(Designs.AlongX(8), [30], new Seeding { Count = index == 2 ? 12 : 1 }))
        {
            Radii = new Radii(2, RadiusDistribution.Gamma, 0.5),
            Jitter = 1,
        })]));

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_library_user_reads_back_the_model_and_the_datasets_that_were_written()
    {
        FiberSimFiles.WriteModel(_folder["own.h5"], Model);
        Assert.Equal(Model.Fibers, FiberSimFiles.ReadModel(_folder["own.h5"]).Fibers);

        (float[] values, long[] shape) = FiberSimFiles.ReadDataset(_folder["own.h5"], "points");
        Assert.Equal([Model.PointCount, 4], shape);
        Assert.Equal((float)Model.Fibers.Last()[^1].Radius, values[^1]);
    }

    [Theory]
    [InlineData("a.dat", 0)]
    [InlineData("a.csv", 0)]
    [InlineData("a.tsv", 0)]
    [InlineData("a.h5", 0)]
    [InlineData("a.trk", 1e-5)]
    public void A_model_returns_from_another_programs_format(string name, double tolerance)
    {
        FiberModel read = ModelFiles.Read(Export(name)).Model;

        Assert.Equal(Model.Bundles.Select(bundle => bundle.Fibers.Count), read.Bundles.Select(bundle => bundle.Fibers.Count));
        Assert.Equal(Model.Fibers.Select(fiber => fiber.Length), read.Fibers.Select(fiber => fiber.Length));
        Assert.All(Model.Fibers.Zip(read.Fibers, Enumerable.Zip).SelectMany(pairs => pairs), pair =>
        {
            Designs.AssertNear(pair.First.Position, pair.Second.Position, tolerance);
            Assert.Equal(pair.First.Radius, pair.Second.Radius, tolerance);
        });
    }

    [Theory]
    [InlineData("a.tck")]
    [InlineData("a.trk")]
    public void A_tractogram_that_is_cut_short_anywhere_is_refused(string name)
    {
        byte[] whole = File.ReadAllBytes(Export(name));
        for (int length = 0; length < whole.Length; length += length < 1000 ? 7 : 4)
        {
            File.WriteAllBytes(_folder[name], whole[..length]);
            Assert.StartsWith(_folder[name],
                Assert.Throws<InputException>(() => ModelFiles.Read(_folder[name], new ModelImport { Radius = 1 })).Message);
        }
    }

    [Theory]
    [InlineData("a.dat")]
    [InlineData("a.csv")]
    [InlineData("a.tck")]
    [InlineData("a.trk")]
    public void A_mutated_file_gives_a_valid_model_or_one_line(string name)
    {
        byte[] whole = File.ReadAllBytes(Export(name));
        var random = new Random(name[^1]);
        int refused = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            File.WriteAllBytes(_folder[name], Mutated(whole, random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                FiberModel model = ModelFiles.Read(_folder[name], new ModelImport { Radius = name == "a.tck" ? 1 : null }).Model;
                Assert.All(model.Fibers, fiber => Assert.True(fiber.Length > 0 && fiber.All(point => point.IsValid)));
            }
            catch (InputException error)
            {
                Assert.StartsWith(_folder[name], error.Message);
                Assert.DoesNotContain('\n', error.Message);
                refused++;
            }
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
        }
        Assert.InRange(refused, 40, 599);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(64)]
    public void A_tubes_surface_is_closed_faces_outwards_and_holds_a_capsules_volume(int sides)
    {
        var tube = new TubeMesh(
            [new(default, 2), new(new Vec3(1, 2, 2), 2), new(new Vec3(1, 2, 2), 2), new(new Vec3(3, 6, 6), 2)], sides);
        Vec3[] at = [.. tube.Vertices().Select(vertex => vertex.Position)];
        (int A, int B, int C)[] triangles = [.. tube.Triangles()];
        HashSet<(int From, int To)> edges = [.. triangles.SelectMany(corners =>
            new[] { (corners.A, corners.B), (corners.B, corners.C), (corners.C, corners.A) })];
        double volume = triangles.Sum(corners => at[corners.A].Dot(at[corners.B].Cross(at[corners.C]))) / 6;

        Assert.Equal((tube.VertexCount, tube.TriangleCount), (at.Length, triangles.Length));
        Assert.Equal(3 * triangles.Length, edges.Count);
        Assert.All(edges, edge => Assert.Contains((edge.To, edge.From), edges));
        Assert.InRange(volume / (Math.PI * 4 * 9 + Math.PI * 32 / 3), 1 - 12.0 / (sides * sides), 1);
    }

    /// <summary>Half of the changes fall into the first 64 bytes or TrackVis's counts, where they steer the reader.</summary>
    private static byte[] Mutated(byte[] whole, Random random)
    {
        byte[][] pieces = [[0], [0xFF, 0xFF, 0xFF, 0x7F], [0xFF, 0xFF], [0, 0, 0xC0, 0x7F],
            .. "\n|\"|,|;|#|\t|-|e999|[|x y z|9999999999".Split('|').Select(System.Text.Encoding.UTF8.GetBytes)];
        List<byte> bytes = [.. whole];
        for (int change = random.Next(1, 4); change > 0; change--)
        {
            int at = Math.Min(bytes.Count - 12,
                random.Next(4) switch { 0 => random.Next(64), 1 => random.Next(940, 1010), _ => random.Next(bytes.Count) });
            byte[] piece = random.Next(3) == 0 ? [(byte)random.Next(256)] : pieces[random.Next(pieces.Length)];
            bytes.RemoveRange(at, random.Next(3) == 0 ? random.Next(8) : piece.Length);
            bytes.InsertRange(at, piece);
        }
        return [.. bytes];
    }

    private string Export(string name)
    {
        ModelFiles.Export(_folder[name], ModelFiles.FormatToWrite(name), Model, new ModelExport { Group = "run/7" });
        return _folder[name];
    }
}
