using System.Text.Json.Nodes;

namespace FiberSim.Cli.Tests;

public sealed class HistologyTests : IDisposable
{
    /// <summary>Four fibers of radius 1 µm and g-ratio 0.6, in an image of (5 µm)².</summary>
    private const string Draw = """
        import numpy as np, tifffile
        away = np.hypot(*(np.mgrid[:100, :100] % 50 - 24.5)) / 20
        tifffile.imwrite("seg.tif", np.select([away < 0.6, away < 1], [255, 127]).astype("u1"))
        """;

    private const string Study = """
        [[bundle]]
        shape = "labels"
        file = "seg.tif"
        rotate-y = 90

        [solve]
        period = [5, 5, 5]

        """;

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Needs("python:tifffile")]
    public void A_label_image_becomes_a_cell_with_its_myelin_that_fills_a_pixel_far_away()
    {
        const double Myelin = 4 * Math.PI * (1 - 0.6 * 0.6) / 25;
        _here.RunProgram(NeedsAttribute.Python, "-c", Draw).Expect(0);
        _here.Write("seg.toml", Study);
        _here.Refuses("generate seg.toml -o fibers.h5", "pixel-size");
        _here.Write("pixel_size_in_micrometer.txt", "0.05\n");
        _here.Run("generate seg.toml -o fibers.h5");
        _here.Run("solve fibers.h5 --config seg.toml -o solved.h5 --strict");
        Assert.Equal(Myelin, (double)JsonNode.Parse(_here.Run("info solved.h5 --json").Output)!["myelin_fraction"]!, 0.01);

        _here.Run("simulate solved.h5 --box=100,100,0,110,110,10 --voxel 0.05 --pixel 10 --blur 0 --tilt 0 -o m.h5 --strict");
        float thickness = Core.Storage.FiberSimFiles.ReadDataset(_here["m.h5"], "truth/myelin_thickness").Values[0];
        Assert.Equal(10 * Myelin, thickness, 0.1);
    }
}
