using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Tests.Collisions;

public class SolverTests
{
    private static readonly SolverSettings Paper = new() { SegmentLength = 2, MinBendRadius = 1.6 };

    public static TheoryData<string> Awkward => [.. AwkwardModels.Keys];

    private static Dictionary<string, FiberModel> AwkwardModels => new()
    {
        ["coincident"] = Models.Of(Enumerable.Repeat(AlongX(0, 0), 20)),
        ["parallel in a plane"] = Models.Of(Enumerable.Range(0, 10).Select(i => AlongX(0.5 * i, 0))),
        ["crossing in a plane"] = Models.Of(AlongX(0, 0), Models.Line(new(0, -10, 0), new(0, 10, 0), 1, 10)),
        ["end to end"] = Models.Of(AlongX(0, 0), Models.Line(new(9, 0, 0), new(30, 0, 0), 1)),
        ["twice round a circle"] =
            Models.Of([[.. Enumerable.Range(0, 100).Select(i => At(8 * Math.Cos(i / 8.0), 8 * Math.Sin(i / 8.0)))]]),
        ["folded back"] = Models.Of([[At(0, 0), At(20, 0), At(0, 0), At(20, 0)]]),
        ["single points"] = Models.Of(Enumerable.Repeat(new[] { At(0, 0) }, 9)),
        ["repeated points"] = Models.Of([At(0, 0), At(0, 0), At(0, 0)], [At(0, 0), At(0, 0), At(5, 0), At(5, 0), At(9, 0)]),
        ["shorter than a segment"] =
            Models.Of([At(0, 0), At(0.01, 0)], [At(0, 0), At(0.2, 0), At(0.4, 0)], [At(0, 0), At(1, 0), At(0, 0)]),
    };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_block_ends_free_of_collisions_and_within_the_limits_of_shape(int populations) =>
        AssertSolved(CollisionSolver.Solve(Models.Block(populations, 20), Paper));

    /// <summary>The figures of validation.md, with half a point or degree of room for another random block.</summary>
    [Theory]
    [InlineData(1, 0.714, 14.6, 110)]
    [InlineData(2, 0.667, 27.5, 220)]
    [InlineData(3, 0.665, 29.2, 220)]
    public void The_papers_blocks_end_dense_and_close_to_their_axes_in_few_steps(
        int populations, double fraction, double deflection, int steps)
    {
        SolverResult result = CollisionSolver.Solve(Models.Block(populations, 52), Paper);

        Assert.Equal(SolverOutcome.Solved, result.Outcome);
        Assert.InRange(VolumeFraction.Of(result.Model, Box.Around(default, 15)), fraction, 0.8);
        Assert.InRange(result.Model.Bundles.SelectMany((bundle, axis) => bundle.Fibers.SelectMany(Steps)
            .Select(step => double.RadiansToDegrees(Math.Acos(Math.Abs(step.Normalized()[axis]))))).Average(), 0, deflection);
        Assert.InRange(result.Steps, 1, steps);
    }

    [Fact]
    public void Both_vector_widths_solve_a_block()
    {
        var problem = new SolverProblem(Models.Block(2, 14), Paper);
        AssertSolved(new SolverRun<WideLanes>(problem, RunContext.Default, null).Finish());
        AssertSolved(new SolverRun<PortableLanes>(problem, RunContext.Default, null).Finish());
    }

    [Theory]
    [MemberData(nameof(Awkward))]
    public void Degenerate_fibers_separate(string name)
    {
        FiberModel model = AwkwardModels[name];
        Assert.NotEmpty(AllPairs.Overlaps(model));
        Assert.Equal(model.FiberCount, AssertSolved(CollisionSolver.Solve(model, Paper)).FiberCount);
    }

    [Fact]
    public void Random_tangles_of_thin_and_thick_fibers_solve_with_the_defaults()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            SolverResult result = CollisionSolver.Solve(Models.Tangle(seed, 60, 7), new SolverSettings { Seed = seed });
            Assert.Equal(SolverOutcome.Solved, result.Outcome);
            Assert.Empty(AllPairs.Overlaps(result.Model));
        }
    }

    [Fact]
    public void Any_number_of_threads_gives_the_same_bits()
    {
        FiberModel model = Models.Block(2, 36);
        FiberModel[] results = [.. Enumerable.Range(1, 3).Select(threads =>
            CollisionSolver.Solve(model, Paper, new() { Threads = threads }).Model)];
        Assert.All(results, result => Assert.Equal(results[0].Fibers, result.Fibers));
    }

    [Theory]
    [InlineData(1024)]
    [InlineData(1.0 / 1024)]
    public void A_model_in_another_unit_solves_alike(double unit)
    {
        FiberModel model = Models.Block(2, 12);
        FiberModel Scaled(FiberModel plain) => plain.Map(point => new FiberPoint(unit * point.Position, unit * point.Radius));
        Assert.Equal(Scaled(CollisionSolver.Solve(model).Model).Fibers, CollisionSolver.Solve(Scaled(model)).Model.Fibers);
    }

    [Fact]
    public void A_model_far_from_the_origin_solves() => AssertSolved(CollisionSolver.Solve(
        Models.Block(2, 12).Map(point => point with { Position = point.Position + Vec3.All(1e6) }), Paper));

    [Fact]
    public void A_solved_model_stays_as_it_is()
    {
        FiberModel solved = CollisionSolver.Solve(Models.Block(3, 12), Paper).Model;
        SolverResult again = CollisionSolver.Solve(solved, Paper);
        Assert.Equal(0, again.Steps);
        Assert.Equal(solved.Fibers, again.Model.Fibers);
    }

    [Fact]
    public void The_input_and_a_fiber_that_touches_nothing_keep_all_their_digits()
    {
        FiberModel model = Models.Of(AlongX(0, 0), AlongX(1, 0), AlongX(20 * Math.PI, 0.1));
        Assert.Equal(AlongX(20 * Math.PI, 0.1), AssertSolved(CollisionSolver.Solve(model, Paper)).Fibers.Last());
        Assert.Equal(AlongX(0, 0), model.Fibers.First());
    }

    [Fact]
    public void Ends_move_only_across_their_fiber()
    {
        FiberModel model = Models.Of(AlongX(0, 0)) with { Cells = [new FiberPoint(new Vec3(11, 1.2, 0), 1)] };
        Vec3 way = AssertSolved(CollisionSolver.Solve(model, Paper)).Fibers.Single()[^1].Position - new Vec3(10, 0, 0);
        Assert.InRange(way.Y, -1.5, -0.5);
        Assert.InRange(way.X, -0.1, 0.1);
    }

    [Fact]
    public void A_thin_fiber_gives_way_more_than_a_thick_one()
    {
        FiberModel model = Models.Of(
            Models.Line(new(-10, 0, 0), new(10, 0, 0), 5), Models.Line(new(0, -20, 4), new(0, 20, 4), 0.2));
        double[] heights = [.. CollisionSolver.Solve(model).Model.Fibers
            .Select(fiber => fiber.Max(point => Math.Abs(point.Position.Z)))];
        Assert.InRange(heights[0], 0, heights[1] - 4);
    }

    [Fact]
    public void Fixed_bundles_and_cells_stay_and_the_rest_goes_round_them()
    {
        FiberModel block = Models.Block(1, 12);
        var wall = new Bundle([Models.Line(new(0, -9, 3), new(0, 9, 3), 1.5)]) { IsFixed = true, Name = "vessel" };
        var model = new FiberModel([wall, block.Bundles[0]]) { Cells = [new FiberPoint(new Vec3(0, 0, -3), 3)] };

        SolverResult result = CollisionSolver.Solve(model, Paper);

        Assert.Equal(SolverOutcome.Solved, result.Outcome);
        Assert.Empty(AllPairs.Overlaps(result.Model));
        Assert.Equal(wall.Fibers, result.Model.Bundles[0].Fibers);
        Assert.Equal(model.Cells, result.Model.Cells);
        Assert.Equal(("vessel", true), (result.Model.Bundles[0].Name, result.Model.Bundles[0].IsFixed));
    }

    [Fact]
    public void Outside_the_region_fibers_go_on_overlapping()
    {
        Box region = Box.Around(default, 3);
        SolverResult result = CollisionSolver.Solve(Models.Of(AlongX(0, 0), AlongX(1, 0)), Paper with { Region = region });
        var left = AllPairs.Overlaps(result.Model);

        Assert.Equal(SolverOutcome.Solved, result.Outcome);
        Assert.NotEmpty(left);
        Assert.DoesNotContain(left, pair => region.Contains(pair.First.Start) && region.Contains(pair.Second.Start));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    public void Merging_keeps_every_node_of_Ranvier(double spacing)
    {
        FiberPoint[] fiber = [.. Enumerable.Range(0, (int)(100 / spacing)).Select(i => i * spacing)
            .Select(x => new FiberPoint(new Vec3(x, 0, 0), Math.Abs(x % 25 - 12) < 0.51 ? 0.4 : 1))];

        foreach (FiberPoint[] solved in AssertSolved(CollisionSolver.Solve(Models.Of(fiber, fiber), Paper)).Fibers)
        {
            IEnumerable<double> nodes = solved.Where(point => point.Radius == 0.4).Select(point => point.Position.X);
            Assert.Equal([12, 37, 62, 87], nodes, (a, b) => Math.Abs(a - b) < 1);
            Assert.InRange(solved.Average(point => point.Radius), 0.9, 1);
        }
    }

    [Fact]
    public void A_corner_is_rounded_to_a_wide_bend_radius() => AssertSolved(
        CollisionSolver.Solve(Models.Of([[At(-60, 0), At(0, 0), At(0, 60)]]), Paper with { MinBendRadius = 25 }), bendRadius: 25);

    [Fact]
    public void A_fiber_in_a_cage_stalls()
    {
        Vec3[] bars = [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ, -Vec3.UnitX, -Vec3.UnitY, -Vec3.UnitZ];
        FiberModel model = Models.Of([[At(0, 0)]]) with { Cells = [.. bars.Select(bar => new FiberPoint(10.8 * bar, 10))] };
        SolverResult result = CollisionSolver.Solve(model);

        Assert.Equal(SolverOutcome.Stalled, result.Outcome);
        Assert.Equal(AllPairs.Overlaps(result.Model).Count, result.Collisions);
        Assert.InRange(result.Steps, 1, 10_000);
    }

    [Theory]
    [InlineData(0.5, 0.52)]
    [InlineData(0.78, 0.84)]
    public void A_loose_model_is_packed_to_the_fraction(double target, double most)
    {
        var random = new RandomStream(1, "radii");
        FiberModel loose = Models.Of(Models.Block(1, 30).Fibers.Where((_, index) => index % 2 == 0).Select(fiber =>
            random.NextGamma(6) / 8 is var radius ? Array.ConvertAll(fiber, point => point with { Radius = radius }) : []));

        SolverResult result = CollisionSolver.Solve(loose, Paper with { PackTo = target });

        Assert.InRange(VolumeFraction.Of(AssertSolved(result), result.CentralBox), target, most);
    }

    [Fact]
    public void A_fraction_beyond_reach_ends_free_of_collisions_and_says_so()
    {
        SolverResult result = CollisionSolver.Solve(Models.Block(2, 10), Paper with { PackTo = 0.97 });
        Assert.Equal(SolverOutcome.TooLoose, result.Outcome);
        Assert.Empty(AllPairs.Overlaps(result.Model));
    }

    [Fact]
    public void Deformation_measures_across_the_old_fiber_however_it_was_divided()
    {
        var shifted = Deformation.Between(Models.Of(AlongX(0, 0)), Models.Of([Models.Line(new(-10, 3, 4), new(10, 3, 4), 1, 7)]));
        var tilted = Deformation.Between(Models.Of(AlongX(0, 0)), Models.Of([Models.Line(new(-5, -5, 0), new(5, 5, 0), 1, 10)]));

        Assert.Equal([5, 5, 0], [shifted.MeanDisplacement, shifted.LargestDisplacement, shifted.MeanDeflection],
            (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal([2.5, 4.5, 45], [tilted.MeanDisplacement, tilted.LargestDisplacement, tilted.MeanDeflection],
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    private static FiberPoint At(double x, double y) => new(new Vec3(x, y, 0), 1);

    private static FiberPoint[] AlongX(double y, double z) => Models.Line(new(-10, y, z), new(10, y, z), 1, 10);

    private static Vec3[] Steps(FiberPoint[] fiber) => [.. fiber.Zip(fiber.Skip(1), (a, b) => b.Position - a.Position)];

    /// <summary>Checks a result for segments of 2 µm with none of the solver's own code.</summary>
    private static FiberModel AssertSolved(SolverResult result, double bendRadius = 1.6)
    {
        Assert.Equal(SolverOutcome.Solved, result.Outcome);
        Assert.Empty(AllPairs.Overlaps(result.Model));
        foreach (Vec3[] steps in result.Model.Fibers.Select(Steps))
            Assert.All(steps, step => Assert.InRange(step.Length, steps.Length > 1 ? 4.0 / 3 : 0, 8.0 / 3));
        Assert.InRange(FiberStatistics.LeastBendRadius(result.Model.Fibers), bendRadius, double.PositiveInfinity);
        return result.Model;
    }
}
