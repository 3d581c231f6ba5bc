using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Tests.Collisions;

namespace FiberSim.Core.Tests.Stages;

public sealed class TiledSolveTests : IDisposable
{
    private static readonly SolverSettings Tiled = new() { SegmentLength = 2, MinBendRadius = 1.6, Tile = 20 };

    private readonly TemporaryFolder _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void Fibers_come_out_whole_in_their_order_and_clear_of_each_other_and_of_obstacles()
    {
        FiberModel section = Section(40, 8, 0.25, new RanvierNodes(15));
        FiberPoint[] rod = Models.Line(new Vec3(-5000, 3, 0), new Vec3(5000, 3, 0), 1.5), sphere = [new(new Vec3(1, -9, 0), 1)];
        var model = new FiberModel([section.Bundles[0], new Bundle([rod]) { IsFixed = true },
            section.Bundles[1] with { GRatios = [.. section.Bundles[1].Fibers.Select((_, i) => 0.5 + i / 1e3)] }, new([sphere])])
        {
            Cells = [new FiberPoint(new Vec3(0, 12, 0), 3)],
        };
        FiberModel solved = Solve(model, Tiled);

        Assert.Empty(AllPairs.Overlaps(solved));
        Assert.Equal(rod, solved.Bundles[1].Fibers[0]);
        Assert.Equal(model.GRatios, solved.GRatios);
        Assert.Equal(model.Cells, solved.Cells);
        var limits = new ShapeLimits(2, 1.6);
        Assert.All(model.Fibers.Zip(solved.Fibers).Where(pair => pair.First != rod), pair =>
        {
            Assert.True(limits.AllowsLengths(pair.Second) && limits.AllowsBends(pair.Second));
            Assert.InRange((pair.First[0].Position - pair.Second[0].Position).Length, 0, 8);
            Assert.InRange((pair.First[^1].Position - pair.Second[^1].Position).Length, 0, 8);
        });
        // As without tiles, a node may merge with its fiber's end if that is less than a segment away.
        Assert.All(model.Fibers.Zip(solved.Fibers), pair =>
            Assert.InRange(NodesIn(pair.Second, 0), NodesIn(pair.First, 2), NodesIn(pair.First, 0)));
        Assert.Equal(["in.h5", "out.h5"], _here.Files());
        Assert.Equal(solved.Fibers, Solve(solved, Tiled).Fibers);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(45)]
    public void Seams_neither_gather_fibers_nor_bend_them(double tile)
    {
        FiberModel model = Section(76, 24, 0.28);
        FiberModel tiled = Solve(model, Tiled with { Tile = tile }), whole = Solve(model, Tiled with { Tile = 0 });

        foreach (double from in (double[])[-25, -15, -5, 5, 15])
        {
            var band = new Box(new Vec3(from, -99, -99), new Vec3(from + 10, 99, 99));
            double LengthIn(FiberModel solved) => new OrientationDistribution(solved.Fibers, band).Length;
            Assert.InRange(LengthIn(tiled) / LengthIn(whole), 0.97, 1.03);
        }
        Assert.Equal(Deformation.Between(model, whole).MeanDeflection, Deformation.Between(model, tiled).MeanDeflection, 2.5);
    }

    [Fact]
    public void Threads_tasks_and_a_torn_work_file_change_no_bit()
    {
        FiberModel model = Section(40, 8, 0.25), alone = Solve(model, Tiled, threads: 1);
        Assert.Equal(alone.Fibers, Solve(model, Tiled, threads: 3).Fibers);

        var stage = new SolveStage { Settings = Tiled };
        void Take(int pass, (int, int)? part) =>
            stage.Run(new StageJob([_here["in.h5"]], _here["tasks.h5"]) { Pass = pass, Part = part });

        Take(0, null);
        Take(1, (1, 2));
        Assert.Contains("lacks a part of pass 1", Assert.Throws<InputException>(() => Take(2, (0, 1))).Message);
        Take(1, (0, 2));
        Take(2, (0, 1));
        byte[] finished = File.ReadAllBytes(_here["tasks.h5.tiles/pass-2.0-of-1"]);
        File.Delete(_here["tasks.h5.tiles/pass-2.0-of-1"]);
        File.WriteAllBytes(_here["tasks.h5.tiles/pass-2.0-of-1.unfinished"], finished[..(finished.Length * 2 / 3)]);
        var notes = new Notes();
        stage.Run(new StageJob([_here["in.h5"]], _here["tasks.h5"]) { Resumes = true, Listener = notes });

        Assert.Contains(notes, note => note.Contains("tiles were finished before"));
        Assert.Equal(alone.Fibers, ModelFiles.Read(_here["tasks.h5"]).Model.Fibers);
    }

    [Fact]
    public void Running_out_of_steps_counts_what_is_left_and_names_the_tiles_and_only_the_same_job_goes_on()
    {
        FibersFile.Write(_here["in.h5"], Section(40, 8, 0.25), History.Empty);
        StageResult Run(SolverSettings settings) =>
            new SolveStage { Settings = settings }.Run(new StageJob([_here["in.h5"]], _here["out.h5"]) { Resumes = true });

        StageResult cut = Run(Tiled with { MaxSteps = 10 });
        Assert.False(cut.IsConverged);
        Assert.Matches(@"tiles: x \S+ to \S+, y \S+ to \S+ µm", cut.Warnings.Single().Message);
        Assert.Equal(AllPairs.Overlaps(ModelFiles.Read(_here["out.h5"]).Model).Count,
            cut.Results.Single(result => result.Name == "collisions").Number);
        Assert.Contains(Run(Tiled with { MaxSteps = 10, Seed = 1 }).Warnings, warning => warning.Code == "checkpoint-unusable");
        Assert.True(Run(Tiled with { Seed = 1 }) is { IsConverged: true, Warnings: [] });
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Tiles_that_were_moved_do_not_pass_for_checked_once_the_steps_are_lowered(bool isTorn)
    {
        FibersFile.Write(_here["in.h5"], Section(40, 8, 0.25), History.Empty);
        StageJob Job(int? pass, (int, int)? part = null) =>
            new([_here["in.h5"]], _here["out.h5"]) { Pass = pass, Part = part, Resumes = pass is null };

        SolveStage stage = new() { Settings = Tiled }, lowered = new() { Settings = Tiled with { MaxSteps = 0 } };
        stage.Run(Job(0));
        stage.Run(Job(1, (0, isTorn ? 1 : 2)));
        if (isTorn)
            File.Move(_here["out.h5.tiles/pass-1.0-of-1"], _here["out.h5.tiles/pass-1.0-of-1.unfinished"]);
        else
            lowered.Run(Job(1, (1, 2)));
        StageResult cut = lowered.Run(Job(null));

        Assert.Equal(AllPairs.Overlaps(ModelFiles.Read(_here["out.h5"]).Model).Count,
            cut.Results.Single(result => result.Name == "collisions").Number);
    }

    [Fact]
    public void A_fiber_that_is_caught_between_cells_stalls()
    {
        FiberPoint[] cage = [.. new[] { Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ }
            .SelectMany(axis => new FiberPoint[] { new(5.5 * axis, 5), new(-5.5 * axis, 5) })];
        FibersFile.Write(_here["in.h5"], Models.Of([new FiberPoint(default, 1)]) with { Cells = cage }, History.Empty);
        StageResult result = new SolveStage { Settings = Tiled }.Run(_here["in.h5"], _here["out.h5"]);

        Assert.False(result.IsConverged);
        Assert.StartsWith($"{_here["out.h5"]}: stalled", result.Warnings.Single().Message);
        Assert.Contains("need a larger", result.Warnings.Single().Message);
    }

    [Fact]
    public void Fibers_far_from_the_origin_and_from_each_other_solve_as_tightly()
    {
        FiberModel near = Section(24, 8, 0.25),
            far = near.Map(point => point with { Position = point.Position + new Vec3(1e8, 0, 0) });
        FiberModel solved = Solve(new FiberModel([.. near.Bundles, .. far.Bundles]), Tiled);

        Assert.Empty(AllPairs.Overlaps(solved));
        Assert.Equal(Deformation.Between(near, new FiberModel([.. solved.Bundles.Take(2)])).MeanDisplacement,
            Deformation.Between(far, new FiberModel([.. solved.Bundles.Skip(2)])).MeanDisplacement, 0.1);
    }

    private static int NodesIn(FiberPoint[] fiber, double margin) => fiber.Count(point =>
        point.Radius < 0.7501 * fiber.Max(other => other.Radius)
        && Math.Min((point.Position - fiber[0].Position).Length, (point.Position - fiber[^1].Position).Length) >= margin);

    private static FiberModel Section(double edge, double thickness, double fraction, RanvierNodes? nodes = null)
    {
        var corner = new Vec3(edge / 2, edge / 2, thickness / 2);
        BundleDesign Population(double direction) =>
            new(new BoxShape(new Box(-corner, corner), new Seeding { VolumeFraction = fraction }) { Direction = direction })
            {
                Radii = new Radii(0.8),
                Nodes = nodes,
            };

        return ModelGenerator.Generate(new ModelDesign([Population(20), Population(100)]));
    }

    private FiberModel Solve(FiberModel model, SolverSettings settings, int threads = 2)
    {
        FibersFile.Write(_here["in.h5"], model, History.Empty);
        var job = new StageJob([_here["in.h5"]], _here["out.h5"]);
        Assert.True(new SolveStage { Settings = settings }.Run(job, new RunContext { Threads = threads }).IsConverged);
        return ModelFiles.Read(_here["out.h5"]).Model;
    }

    private sealed class Notes : List<string>, IStageListener
    {
        public void OnResult(ResultValue result)
        {
        }

        public void OnWarning(StageWarning warning) => Add(warning.Message);

        public void OnNote(string note) => Add(note);
    }
}
