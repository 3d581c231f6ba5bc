using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;

namespace FiberSim.Core.Tests.Fibers;

public class MyelinationTests
{
    private static readonly MyelinLaw Lee = new(0.35, 0.006, 0.024);

    private static readonly BundleDesign Block = new(new BoxShape(Designs.Cube(20), new Seeding { Count = 2000 }))
    {
        Radii = new Radii(1, RadiusDistribution.Gamma, 0.3) { Least = 0.4 },
    };

    [Fact]
    public void The_sheath_is_as_thick_as_the_law_says_also_after_a_cut()
    {
        var cut = new Placement { CutSphere = new FiberPoint(default, 15) };
        FiberModel model = Generate(Block with { Myelination = new() { Law = Lee }, Placement = cut });
        Assert.InRange(model.FiberCount, 500, 1500);
        Assert.All(model.Fibers.Zip(model.GRatios), pair =>
        {
            double radius = pair.First[0].Radius, axon = 2 * radius * pair.Second;
            Assert.Equal(0.35 + 0.006 * axon + 0.024 * Math.Log(axon), radius - axon / 2, 1e-12);
        });
    }

    [Fact]
    public void Drawn_g_ratios_have_their_mean_deviation_and_unmyelinated_share_and_leave_the_fibers_as_they_were()
    {
        FiberModel model = Generate(Block with { Myelination = new() { GRatio = 0.6, Deviation = 0.05, Unmyelinated = 0.3 } });
        double[] sheathed = [.. model.GRatios.Where(ratio => ratio < 1)];
        Assert.Equal(0.7, sheathed.Length / 2000.0, 0.03);
        Assert.Equal(0.6, sheathed.Average(), 0.005);
        Assert.Equal(0.05, Math.Sqrt(sheathed.Average(ratio => Math.Pow(ratio - 0.6, 2))), 0.003);
        Assert.Equal(Block.Fibers(), model.Fibers);
    }

    [Fact]
    public void A_law_that_leaves_no_axon_is_refused()
    {
        BundleDesign thin = Block with { Radii = new Radii(0.3), Myelination = new() { Law = Lee } };
        Assert.Contains("no axon", Assert.Throws<InputException>(() => Generate(thin)).Message);
        BundleDesign tail = Block with { Myelination = new() { Law = new MyelinLaw(0.6, 0, 0) } };
        Assert.Contains("no axon", Assert.Throws<InputException>(() => Generate(tail)).Message);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(10.0)]
    public void Beads_have_their_amplitude_and_spacing_at_any_length_of_segments(double? segmentLength)
    {
        BundleDesign design = Designs.Of(new SingleFiberShape(Designs.AlongX(60)), 2) with
        {
            Beading = new Beading(0.25) { Spacing = 6 },
            SegmentLength = segmentLength,
        };
        FiberPoint[] fiber = design.Fibers()[0], crests = [.. fiber.Where(point => point.Radius > 2.5 - 1e-9)];
        Assert.Equal(1.5, fiber.Min(point => point.Radius), 1e-9);
        Assert.InRange(crests.Length, 9, 10);
        Assert.All(crests.Zip(crests.Skip(1)), pair => Assert.Equal(6, pair.Second.Position.X - pair.First.Position.X, 1e-9));
    }

    private static FiberModel Generate(BundleDesign design) => ModelGenerator.Generate(new ModelDesign([design]));
}
