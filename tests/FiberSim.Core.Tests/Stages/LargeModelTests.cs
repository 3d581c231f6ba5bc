using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Formats;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Importing;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Stages;

/// <summary>A small model stands in for a large one, with pages of a few thousand points.</summary>
public sealed class LargeModelTests : IDisposable
{
    private static readonly Box Middle = new(new Vec3(-30, -20, -2), new Vec3(10, 40, 2));
    private static readonly FiberModel Model = Weave();

    private readonly TemporaryFolder _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void A_box_gives_its_segments_and_few_others_with_or_without_an_index()
    {
        using ModelSource indexed = Open("indexed.h5", indexFrom: 0), plain = Open("plain.h5", indexFrom: long.MaxValue);
        FiberModel near = indexed.Large!.Near(Middle).Model;

        Assert.Equal(SegmentsIn(Middle, Model), SegmentsIn(Middle, near));
        Assert.InRange(near.PointCount, 1, Model.PointCount / 3);
        Assert.Equal(near.Fibers, plain.Large!.Near(Middle).Model.Fibers);
        Assert.Equal(Model.Fibers, indexed.Around(null).Fibers);
        Assert.Equal(SegmentsIn(Middle, Model).Count(), indexed.Large.SegmentsIn(Middle).Sum(page => page.Count()));
    }

    [Fact]
    public void An_index_is_passed_over_once_another_program_has_moved_the_points()
    {
        Open("moved.h5", indexFrom: 0).Dispose();
        FiberModel moved = Model.Map(point => point with { Position = point.Position + new Vec3(50, 0, 0) });
        static byte[] BytesOf(FiberModel model) =>
            System.Runtime.InteropServices.MemoryMarshal.AsBytes<FiberPoint>([.. model.Fibers.SelectMany(fiber => fiber)])
                .ToArray();

        byte[] file = File.ReadAllBytes(_here["moved.h5"]);
        BytesOf(moved).CopyTo(file, file.AsSpan().IndexOf(BytesOf(Model)));
        File.WriteAllBytes(_here["moved.h5"], file);
        using var source = new ModelSource(_here["moved.h5"], new ModelImport(), largeFrom: 1);
        Assert.Equal(SegmentsIn(Middle, moved), SegmentsIn(Middle, source.Large!.Near(Middle).Model));
    }

    [Fact]
    public void Pages_count_each_collision_once()
    {
        using ModelSource source = Open("model.h5", indexFrom: 0);
        foreach (Box? region in (Box?[])[null, Middle])
        {
            var whole = Overlaps.Find(Model, RunContext.Default, new OverlapScope { Region = region });
            Assert.True(whole.Count > 10);
            Assert.Equal(new PagedOverlaps(whole.Count, whole.CollidingSegments, whole.Deepest),
                PagedOverlaps.Find(source, region, RunContext.Default));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Pages_give_the_images_of_the_whole_model(bool isFlipped)
    {
        var box = new Box(new Vec3(-90, -70, -2), new Vec3(80, 60, 2));
        var tissue = new TissueSettings { Box = box, VoxelSize = 0.5, IsFlipped = isFlipped };
        var settings = new SimulationSettings { Tissue = tissue, PixelSize = 2 };
        using ModelSource source = Open("model.h5", indexFrom: 0);
        var large = new LargeTissue(source, source.Large!, tissue);
        var simulation = new Simulation(large.Survey().ChooseGrid(2), settings);
        IndexRange rows = simulation.Layout.Grid.AllRows;
        FiberTissue paged =
            large.Open(simulation.Grid, simulation.VoxelsFor(rows), new LabelTable(large.Outline, tissue, true), 2).Tissue;
        var measured = new SimulatedMeasurement(simulation);
        simulation.Run(paged, rows, measured.Take, RunContext.Default);

        Assert.NotNull(paged.Pages);
        Assert.True(Polarimeter.Simulate(Model, settings).Images.Span.SequenceEqual(measured.Images.Span));
    }

    [Fact]
    public void Fdtd_refuses_a_whole_section_before_it_holds_the_fibers()
    {
        FiberPoint[] fiber = Models.Line(default, new Vec3(1000, 1000, 60), 1, 1024);
        FibersFile.Write(_here["large.h5"], new FiberModel([new Bundle([.. Enumerable.Repeat(fiber, 1100)])]), History.Empty);

        var error = Assert.Throws<InputException>(() => new FdtdStage().Run(_here["large.h5"], _here["out.h5"]));
        Assert.Contains("the field in", error.Message);
    }

    [Fact]
    public void Thinning_keeps_every_nth_fiber()
    {
        (FiberModel thinned, int stride) = Thinning.Of(FiberStream.Of(Model), null, Model.PointCount / 5);
        Assert.Equal(8, stride);
        Assert.Equal(Model.Fibers.Where((_, index) => index % 8 == 0), thinned.Fibers);
    }

    private static IEnumerable<(FiberPoint, FiberPoint)> SegmentsIn(Box box, FiberModel model) => model.Fibers
        .SelectMany(fiber => fiber.Zip(fiber.Skip(1))).Where(ends => ends.First.Bounds.Union(ends.Second.Bounds).Overlaps(box));

    private static FiberModel Weave()
    {
        var random = new Random(1);
        FiberPoint[] Fiber(int _)
        {
            Vec3 head = random.Within(100), tail = random.Within(100);
            return Models.Line(
                head with { Z = head.Z / 30 }, tail with { Z = tail.Z / 30 }, 0.7, 1 + (int)(tail - head).Length);
        }

        return new FiberModel(
        [
            new Bundle([.. Enumerable.Range(0, 100).Select(Fiber)]) { Layers = [new Layer(1.5, -0.002, 5, LayerAxis.Parallel)] },
            new Bundle([.. Enumerable.Range(0, 100).Select(Fiber)])
            {
                GRatios = [.. Enumerable.Range(0, 100).Select(i => 0.4 + i / 250.0)],
            },
        ])
        {
            Cells = [new FiberPoint(new Vec3(0, 0, 0), 6)],
        };
    }

    private ModelSource Open(string name, long indexFrom)
    {
        using (Hdf5Writer file = Hdf5Writer.Create(_here[name], FileKind.Fibers, History.Empty))
            FibersFile.Write(file, FiberStream.Of(Model), indexFrom);
        return new ModelSource(_here[name], new ModelImport(), largeFrom: 4000);
    }
}
