using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tests.Tissue;

namespace FiberSim.Core.Tests.Importing;

public sealed class SwcTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_neuron_falls_into_its_soma_and_unbranched_fibers()
    {
        FiberModel model = Read("""
            # a soma of three points, and an axon with a short side branch, whose tip is listed first
            9 2 20 5 0 0.5 5
            1 1 0 0 0 6 -1
            2 1 0 6 0 6 1
            3 1 0 -6 0 6 1
            4 2 10 0 0 1 1
            5 2 20 0 0 1 4
            6 2 30 0 0 1 5
            7 2 40 0 0 1 6
            """);
        Assert.Equal([new FiberPoint(default, 6)], model.Cells);
        Assert.Equal([[20, 20], [10, 20, 30, 40]], model.Fibers.Select(fiber => fiber.Select(at => at.Position.X).ToArray()));
    }

    [Fact]
    public void The_longest_branch_goes_on_though_another_has_more_nodes() => Assert.Equal(
        [[0, 4, 30], [4, 5, 6]],
        Read("1 2 0 0 0 1 -1\n2 2 4 0 0 1 1\n3 2 30 0 0 1 2\n4 2 5 1 0 1 2\n5 2 6 2 0 1 4")
            .Fibers.Select(fiber => fiber.Select(at => at.Position.X).ToArray()));

    [Theory]
    [InlineData("1 2 0 0 0 1 -1\n2 2 1 0 0 1 7", ":2: its parent 7 is missing")]
    [InlineData("1 2 0 0 0 1 2\n2 2 1 0 0 1 1", "in a circle")]
    [InlineData("1 2 0 0 0 1 -1\n1 2 1 0 0 1 1", ":2: an earlier node")]
    [InlineData("1 2 0,5 0,5 0,5 1,0 -1", "decimal points")]
    [InlineData("1 2 0 0 0 0 -1\n2 2 1 0 0 0 1", "no radius")]
    public void A_broken_skeleton_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void The_spheres_of_an_axon_lie_half_a_radius_apart_and_read_back_as_its_points()
    {
        FiberModel model = Sections.Tangle(1, 1, 2, Vec3.All(4));
        FiberModel axons = Axons.Of(new FiberModel([model.Bundles[0] with { GRatios = [0.6, double.NaN] }]));
        ModelFiles.Export(_folder["a.swc"], ModelFiles.FormatToWrite("a.swc"), axons, new ModelExport());

        double[][] rows =
            [.. File.ReadLines(_folder["a.swc"]).Skip(2).Select(row => row.Split(' ').Select(double.Parse).ToArray())];
        Assert.All(rows.Zip(rows.Skip(1)).Where(pair => pair.Second[6] > 0), pair => Assert.InRange(
            Math.Sqrt(Enumerable.Range(2, 3).Sum(i => Math.Pow(pair.First[i] - pair.Second[i], 2))), 0, 0.5 * pair.First[5]));
        FiberModel read = ModelFiles.Read(_folder["a.swc"]).Model;
        Assert.Equal(axons.Fibers, read.Fibers);
        Assert.Equal([0.6, 0.4], read.Fibers.Zip(model.Fibers, (axon, fiber) => Math.Round(axon[0].Radius / fiber[0].Radius, 9)));
    }

    private FiberModel Read(string text)
    {
        File.WriteAllText(_folder["a.swc"], text);
        return ModelFiles.Read(_folder["a.swc"]).Model;
    }
}
