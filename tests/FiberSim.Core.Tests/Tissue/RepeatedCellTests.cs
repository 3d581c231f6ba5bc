using System.Numerics;
using FiberSim.Core.Fibers;
using FiberSim.Core.Maxwell;
using FiberSim.Core.Numerics;
using FiberSim.Core.Tissue;

namespace FiberSim.Core.Tests.Tissue;

/// <summary>A cell that repeats against the same copies, laid out by hand.</summary>
public class RepeatedCellTests
{
    private static readonly Box Far = Sections.Between(31, -22, -3, 43, -9, 4);

    [Theory]
    [InlineData(0, false)]
    [InlineData(5, true)]
    public void The_voxels_are_those_of_the_copies(double depth, bool isFlipped)
    {
        FiberModel cell = CellOf(depth);
        var settings = new TissueSettings { Box = Far, VoxelSize = 0.25, IsFlipped = isFlipped };

        int[] Labels(FiberModel model)
        {
            var volume = new VoxelizedTissue(Sections.Of(model, settings));
            int[] labels = new int[(int)volume.Grid.Count];
            volume.Read(volume.Grid.All, labels, new Vector3[labels.Length]);
            return labels;
        }

        int[] expected = Labels(ByHand(cell));
        Assert.Equal([0, 1, 2, 3, 4], expected.Distinct().Order());
        Assert.Equal(expected, Labels(cell));
        Assert.Equal(expected, Labels(Repetition.Over(cell, Far.Grown(1))));
    }

    [Fact]
    public void The_Maxwell_sample_is_that_of_the_copies()
    {
        var settings = new MaxwellSettings { Box = Far, CellSize = 0.5, LayerIndices = [1.35, 1.4, 1.5] };
        float[] expected = Sections.Permittivities(ByHand(CellOf(5)), settings);
        Assert.Equal(expected, Sections.Permittivities(CellOf(5), settings), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    private static FiberModel CellOf(double depth) => Sections.Tangle(3, 1, 4, Vec3.All(2)) with
    {
        Cells = [new FiberPoint(new Vec3(3, 3, 1), 1.5)],
        Period = new Vec3(7.3, 6.1, depth),
    };

    private static FiberModel ByHand(FiberModel cell)
    {
        Vec3[] shifts = [.. from x in Enumerable.Range(2, 7) from y in Enumerable.Range(-6, 8)
                            from z in cell.Period.Z > 0 ? Enumerable.Range(-3, 7) : [0]
                            select new Vec3(x * cell.Period.X, y * cell.Period.Y, z * cell.Period.Z)];
        FiberModel[] copies = [.. shifts.Select(shift => cell.Map(point => point.Shifted(shift)))];
        return new FiberModel([cell.Bundles[0] with { Fibers = [.. copies.SelectMany(copy => copy.Fibers)] }])
        {
            Cells = [.. copies.SelectMany(copy => copy.Cells)],
        };
    }
}
