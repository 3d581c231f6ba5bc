using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;

namespace FiberSim.Cli.Tests;

public sealed class StatsTests : IDisposable
{
    private readonly Workspace _here = new();

    /// <summary>One row of pixels of 2 µm. The first two axes are 4° apart, across the wrap of the direction.</summary>
    public StatsTests() => _here.WriteMaps("maps.h5", ("direction", [2, 178, 60, 100, 10]), ("inclination", [30, -30, 0, 0, 80]),
        ("retardation", [0.2f, 0.4f, 0.5f, 0.9f, 0.01f]), ("tissue_mask", [1, 1, 1, 1, 0]));

    public void Dispose() => _here.Dispose();

    [Needs("python:tifffile")]
    public void Each_label_and_each_box_gets_a_row_with_the_axial_mean_of_its_tissue()
    {
        _here.RunProgram(NeedsAttribute.Python, "-c",
            "import numpy, tifffile; tifffile.imwrite('labels.tif', numpy.uint16([[700, 700, 0, 3, 3]]))").Expect(0);
        _here.Run("stats maps.h5 --labels labels.tif --box=4,0,8,2 -o regions.csv");
        string[] lines = File.ReadAllLines(_here["regions.csv"]);
        Assert.Equal(["3,2,1,", "700,2,2,", "\"4,0,8,2\",2,2,"],
            lines[1..].Select((line, row) => line[..new[] { 6, 8, 14 }[row]]));

        double At(int row, string column) =>
            double.Parse(lines[row].Split(',')[^(lines[0].Split(',').Length - Array.IndexOf(lines[0].Split(','), column))]);

        Assert.Equal(0.9, At(1, "mean_retardation"), 1e-6);
        Assert.Equal(0, Math.IEEERemainder(At(2, "mean_direction"), 180), 1e-3);
        Assert.Equal(30, Math.Abs(At(2, "mean_inclination")), 0.05);
        Assert.Equal(Math.Sqrt(0.02), At(2, "sd_retardation"), 1e-6);
        Assert.Equal(80, At(3, "mean_direction"), 1e-3);
        Assert.Equal(20, At(3, "angular_spread"), 1e-3);
    }

    [Theory]
    [InlineData(179, -20, 1, -1, 20)]
    [InlineData(1, -20, 174, 181, 20)]
    public void The_mean_axis_takes_the_form_nearest_to_the_truth(
        float direction, float inclination, float truth, double expectedDirection, double expectedInclination)
    {
        _here.WriteMaps("truth.h5", ("direction", [direction]), ("inclination", [inclination]), ("truth/direction", [truth]),
            ("truth/inclination", [20]));
        new StatsStage().Run(_here["truth.h5"], _here["all.csv"]);
        string[][] table = [.. File.ReadAllLines(_here["all.csv"]).Select(line => line.Split(','))];
        double At(string column) => double.Parse(table[1][Array.IndexOf(table[0], column)]);

        Assert.Equal(expectedDirection, At("mean_direction"), 1e-3);
        Assert.Equal(expectedInclination, At("mean_inclination"), 1e-3);
        Assert.Equal(20, At("true_mean_inclination"), 1e-3);
    }

    [Fact]
    public void A_region_of_glass_gets_a_warning_and_one_outside_the_maps_is_refused()
    {
        var glass = new StatsStage { Boxes = [new Box(new Vec3(8, 0, 0), new Vec3(10, 2, 1))] };
        Assert.Equal("region-without-tissue", Assert.Single(glass.Run(_here["maps.h5"], _here["glass.csv"]).Warnings).Code);
        Assert.Empty((glass with { KeepBackground = true }).Run(_here["maps.h5"], _here["glass.csv"]).Warnings);
        _here.Refuses("stats maps.h5 --box=20,0,30,2 -o none.csv", "--box", "0,0,10,2");
    }
}
