using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tests.Collisions;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Tissue;

public class VoxelizerTests
{
    private static readonly Layer[] Sheath = [new(0.6, 0, 0, LayerAxis.None), new(1, 0.004, 0, LayerAxis.Radial)];

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(true, 1e5)]
    public void Each_voxel_takes_the_nearest_segment_that_holds_it_also_10_cm_from_the_origin(bool isWide, double offset)
    {
        var center = new Vec3(offset, -offset, 0);
        for (int seed = 0; seed < 2; seed++)
        {
            FiberModel model = Sections.Tangle(seed, 2, 6, new Vec3(4, 4, 2), center: center);
            AssertPlain(model, new Box(center - new Vec3(5, 4.5, 2), center + new Vec3(5.1, 4.5, 2)), 0.25, isWide);
        }
    }

    [Fact]
    public void A_tapering_segment_of_10_cm_is_as_sharp_in_its_middle_as_a_short_one()
    {
        FiberPoint[] fiber = [new(new Vec3(-40000.3, -30000, -1000), 1), new(new Vec3(40000, 30000.2, 1000), 3)];
        AssertPlain(new FiberModel([new Bundle([fiber]) { Layers = Sheath }]), Sections.Between(-15, -10, -2, 15, 10, 2), 0.2,
            WideLanes.IsAccelerated);
    }

    [Fact]
    public void The_wedge_outside_a_kink_belongs_to_the_later_segment()
    {
        FiberPoint[] fiber = [new(new Vec3(-5, 0.03, 0), 2), new(new Vec3(0.01, 0.03, 0), 2), new(new Vec3(0.01, 5, 0), 2)];
        var settings = new TissueSettings
        {
            Box = Sections.Between(0.1, -1.2, -0.5, 1.2, 0, 0.5),
            VoxelSize = 0.1,
            Myelin = new() { GRatio = 0 }
        };

        Assert.All(Read(Sections.Of(Models.Of(fiber), settings)).Axes, axis => Assert.Equal(Vector3.UnitY, axis));
    }

    [Fact]
    public void Cell_bodies_have_the_last_label_and_yield_to_fibers()
    {
        FiberModel model = Sections.Straight(0, 0, 1) with { Cells = [new FiberPoint(new Vec3(0, 0.5, 0), 4)] };
        var settings = new TissueSettings
        {
            Box = Box.Around(default, 5),
            VoxelSize = 0.1,
            Myelin = new() { GRatio = 0 },
            CellAbsorption = 7
        };
        FiberTissue tissue = Sections.Of(model, settings);
        int[] labels = Read(tissue).Labels;

        Assert.Equal(new Material(0, 7), tissue.Materials[2]);
        Assert.Equal(Math.PI * 10, labels.Count(label => label == 1) * 1e-3, 0.3);
        Assert.Equal(4 * Math.PI / 3 * 64 - Math.PI * 7.8, labels.Count(label => label == 2) * 1e-3, 0.5);
    }

    [Fact]
    public void Layers_may_be_given_in_any_order()
    {
        var settings = new TissueSettings { Box = Box.Around(default, 2), VoxelSize = 0.2, Layers = Sheath };
        FiberModel model = Sections.Straight(30, 20, 1.5);

        Assert.Equal(Read(Sections.Of(model, settings)).Axes,
            Read(Sections.Of(model, settings with { Layers = [Sheath[1], Sheath[0]] })).Axes);
    }

    [Fact]
    public void Crossing_fibers_are_found_to_overlap_and_touching_ones_are_not()
    {
        static bool Overlapping(double height)
        {
            FiberModel model = Models.Of(
                Models.Line(new Vec3(-200, 0, 0), new Vec3(200, 0, 0), 1, 200),
                    Models.Line(new Vec3(0, -200, height), new Vec3(0, 200, height), 1, 200));
            FiberTissue tissue = Sections.Of(model, new TissueSettings { Box = Box.Around(default, 200), VoxelSize = 4 });
            return OverlapProbe.Finds(tissue, tissue.Grid.All);
        }

        Assert.True(Overlapping(1.5));
        Assert.False(Overlapping(1.9999));
    }

    [Fact]
    public void An_open_grid_resolves_the_sheath_and_holds_whole_pixels_of_the_models_middle()
    {
        FiberModel model = Models.Of(Models.Line(new Vec3(3, 0, -100), new Vec3(20, 9, 140), 1));
        VoxelGrid grid = ModelSurvey.Of(model, new TissueSettings()).ChooseGrid(pixelSize: 4);

        Assert.Equal(0.1, grid.VoxelSize);
        Assert.Equal(Sections.Between(1.5, -1.5, -10, 21.5, 10.5, 50), grid.Bounds);
    }

    private static (int[] Labels, Vector3[] Axes) Read(FiberTissue tissue)
    {
        (int[] labels, Vector3[] axes) = (new int[(int)tissue.Grid.Count], new Vector3[(int)tissue.Grid.Count]);
        new VoxelizedTissue(tissue).Read(tissue.Grid.All, labels, axes);
        return (labels, axes);
    }

    private static void AssertPlain(FiberModel model, Box box, double voxelSize, bool isWide)
    {
        var settings = new TissueSettings { Box = box, VoxelSize = voxelSize };
        var tissue = new FiberTissue(model, VoxelGrid.Over(box, voxelSize), new LabelTable(model, settings, sharesLabels: false))
        {
            IsWide = isWide,
        };
        (VoxelGrid grid, (int[] labels, Vector3[] axes)) = (tissue.Grid, Read(tissue));
        int inFibers = 0, different = 0;
        for (int i = 0; i < labels.Length; i++)
        {
            PlainTissue.Voxel plain = PlainTissue.At(
                model, PlainTissue.CenterOf(grid, i % grid.Columns, i / grid.Columns % grid.Rows, i / grid.Columns / grid.Rows));
            int label = plain.Bundle < 0 ? 0 : 1 + plain.Bundle * model.Bundles[0].Layers.Count + plain.Layer;
            inFibers += label > 0 ? 1 : 0;
            different += label != labels[i] || (plain.OpticAxis - new Vec3(axes[i].X, axes[i].Y, axes[i].Z)).Length > 1e-5
                ? 1
                : 0;
        }
        Assert.True(inFibers > 2000, $"only {inFibers} voxels lie in fibers");
        // Single precision may put a voxel that lies on a surface on its other side.
        Assert.InRange(different, 0, 1);
    }
}
