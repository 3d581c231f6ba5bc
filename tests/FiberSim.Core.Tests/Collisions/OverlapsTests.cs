using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Collisions;

public class OverlapsTests
{
    [Theory]
    [InlineData(1, 30, 4, 0)]
    [InlineData(2, 300, 15, 0)]
    [InlineData(3, 1800, 45, 0)]
    [InlineData(4, 300, 15, 1e6)]
    public void The_octree_finds_the_same_overlaps_as_all_pairs(int seed, int fibers, double reach, double apart)
    {
        var random = new Random(seed);
        FiberModel tangle = Models.Tangle(seed, fibers, reach);
        FiberModel model = Models.Of([.. tangle.Fibers, [new FiberPoint(Vec3.All(apart), 1)]]) with
        {
            Cells = [.. Enumerable.Range(0, 5).Select(_ => new FiberPoint(random.Within(reach), 4))],
        };
        var expected = AllPairs.Overlaps(model);
        HashSet<(int, int)> colliding = [.. expected.SelectMany(pair => new[] { pair.First, pair.Second })
            .Where(segment => segment.Fiber < model.FiberCount).Select(segment => (segment.Fiber, segment.Index))];

        foreach (Overlaps found in new[] { Overlaps.Find<WideLanes>(model, new()), Overlaps.Find<PortableLanes>(model, new()) })
        {
            Assert.Equal(expected.Count, found.Count);
            Assert.Equal(expected.Max(pair => pair.Depth), found.Deepest, 1e-8);
            Assert.Equal(colliding.Count, found.CollidingSegments);
            Assert.All(colliding, segment => Assert.True(found.Collides(segment.Item1, segment.Item2)));
        }
    }

    [Theory]
    [InlineData(2 - 1e-7, 1)]
    [InlineData(2, 0)]
    public void An_overlap_below_single_precision_counts_and_touching_does_not(double distance, int count)
    {
        FiberModel model = Models.Of(
            Models.Line(new(-500, 0, 0), new(500, 0, 0), 1),
            Models.Line(new(-300, -0.01, distance), new(700, 0.01, distance), 1));
        Assert.Equal(count, Overlaps.Find(model, new()).Count);
    }

    [Fact]
    public void Hundreds_of_coincident_fibers_all_overlap_each_other()
    {
        FiberModel model = Models.Of(Enumerable.Repeat(Models.Line(default, Vec3.UnitX, 1), 700));
        Assert.Equal(700 * 699 / 2, Overlaps.Find(model, new()).Count);
    }
}
