using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tests.Fibers;

namespace FiberSim.Core.Tests.Collisions;

public class PeriodicTests
{
    private const double Edge = 12;
    private static readonly SolverSettings InCell = new() { Period = Vec3.All(Edge) };

    [Theory]
    [InlineData(0.75, new[] { 0.0 })]
    [InlineData(0.6, new[] { 0.0, 90 })]
    [InlineData(0.6, new[] { 26.57 })]
    public void A_cell_keeps_its_fraction_and_no_copy_overlaps_another(double fraction, double[] directions)
    {
        FiberModel model = Generate([.. directions.Select(direction => Block(fraction / directions.Length, direction))]);
        SolverResult result = CollisionSolver.Solve(model, InCell);

        Assert.Equal(SolverOutcome.Solved, result.Outcome);
        Assert.Equal(Vec3.All(Edge), result.Model.Period);
        Assert.InRange(result.MeasureVolumeFraction(), fraction - 0.015, fraction + 0.04);
        Assert.Empty(AllPairs.Overlaps(Models.Of(result.Model.Fibers.SelectMany(CopiesAroundCell))));
        Assert.All(result.Model.Fibers.Zip(result.Model.GRatios), pair =>
            Assert.Contains(
                (pair.First[0].Radius, pair.Second), model.Fibers.Select(fiber => fiber[0].Radius).Zip(model.GRatios)));
    }

    [Fact]
    public void The_threads_do_not_matter_and_a_solved_cell_stays_as_it_is()
    {
        FiberModel model = Generate(Block(0.6, 0) with { Jitter = 0.3, Beading = new Beading(0.2) { Spacing = 6 } });
        SolverSettings settings = InCell with { SegmentLength = 1.5, MinBendRadius = 1.6 };
        FiberModel solved = CollisionSolver.Solve(model, settings, new RunContext { Threads = 1 }).Model;
        Assert.Equal(solved.Fibers, CollisionSolver.Solve(model, settings, new RunContext { Threads = 3 }).Model.Fibers);
        Assert.Equal(0, CollisionSolver.Solve(solved, settings with { Period = null }).Steps);
        Assert.Equal(1.5, solved.Fibers.Average(fiber => fiber.Max(at => at.Radius) / fiber.Min(at => at.Radius)), 0.05);
    }

    [Fact]
    public void Fibers_along_an_open_axis_meet_the_copies_of_their_neighbours_and_of_a_cell_body()
    {
        FiberModel model =
            Models.Of(Models.Line(new(-5.5, 0, -8), new(-5.5, 0, 8), 1), Models.Line(new(5.5, 0, -8), new(5.5, 0, 8), 1));
        var cell = new FiberPoint(new Vec3(5, 1, 0), 1.5);
        SolverResult result = CollisionSolver.Solve(model with { Cells = [cell] }, new() { Period = new Vec3(Edge, Edge, 0) });

        Vec3[] shifts = [default, Edge * Vec3.UnitX];
        FiberModel[] copies = [.. shifts.Select(shift => result.Model.Map(point => point.Shifted(shift)))];
        Assert.True(result is { Outcome: SolverOutcome.Solved, Steps: > 0 });
        Assert.Empty(AllPairs.Overlaps(
            Models.Of(copies.SelectMany(copy => copy.Fibers)) with { Cells = [.. copies.SelectMany(copy => copy.Cells)] }));
    }

    [Theory]
    [InlineData(0.5, 30, Edge, "the nearest that can is direction 26.57° and inclination 0°")]
    [InlineData(0.5, 0, 1, "smaller than the thickest fiber")]
    [InlineData(0.97, 0, Edge, "cannot hold")]
    public void What_cannot_be_a_cell_is_refused(double fraction, double direction, double depth, string message)
    {
        var settings = new SolverSettings { Period = new Vec3(Edge, Edge, depth) };
        Assert.Contains(
            message, Assert.Throws<InputException>(() => CollisionSolver.Solve(Generate(Block(fraction, direction)), settings))
                .Message);
    }

    private static BundleDesign Block(double fraction, double direction) =>
        new(new BoxShape(Designs.Cube(Edge / 2), new Seeding { VolumeFraction = fraction }) { Direction = direction })
        {
            Radii = new Radii(0.8, RadiusDistribution.Gamma, 0.2),
            Myelination = new() { GRatio = 0.7, Deviation = 0.05 },
        };

    private static FiberModel Generate(params BundleDesign[] bundles) =>
        ModelGenerator.Generate(new ModelDesign(bundles) { FillsExactly = true });

    /// <summary>Each line of copies as one long fiber, as far as it runs near the cell.</summary>
    private static IEnumerable<FiberPoint[]> CopiesAroundCell(FiberPoint[] fiber)
    {
        Vec3 loop = fiber[^1].Position - fiber[0].Position, winding = loop / Edge;
        winding = new Vec3(Math.Round(winding.X), Math.Round(winding.Y), Math.Round(winding.Z));
        Designs.AssertNear(Edge * winding, loop);
        FiberPoint[] line = [.. Enumerable.Range(-3, 7).SelectMany(turn => fiber[..^1].Select(at => at.Shifted(turn * loop)))];
        IEnumerable<int> near = Enumerable.Range(-2, 5);
        Box around = Designs.Cube(Edge / 2 + 2);
        return (from x in near from y in near from z in near select new Vec3(x, y, z)).DistinctBy(winding.Cross)
            .Select(steps => Array.ConvertAll(line, point => point.Shifted(Edge * steps)))
            .Where(copy => copy.Any(point => around.Contains(point.Position)))
            .Select(copy => copy[..(Array.FindLastIndex(copy, at => around.Contains(at.Position)) + 1)])
            .Select(copy => copy[Array.FindIndex(copy, at => around.Contains(at.Position))..]);
    }
}
