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

    [Needs("python:nibabel")]
    public void A_volume_has_the_axes_and_the_voxels_of_its_affine()
    {
        // An axon at direction 30° and inclination 20°, in voxels whose axes run along y, −z and x.
        _here.RunProgram(NeedsAttribute.Python, "-c", """
            import numpy as np, nibabel
            affine = np.array([[0, 0, 0.2, -4], [0.1, 0, 0, -2], [0, -0.1, 0, 2], [0, 0, 0, 1]])
            places = nibabel.affines.apply_affine(affine, np.moveaxis(np.mgrid[:36, :40, :40], 0, -1))
            axis = np.array([np.sqrt(3) / 2, 0.5, np.tan(np.radians(20))]) * np.cos(np.radians(20))
            image = nibabel.Nifti1Image((np.linalg.norm(np.cross(places, axis), axis=-1) < 0.5).astype("u1"), affine)
            image.header.set_xyzt_units("micron")
            nibabel.save(image, "axon.nii.gz")
            """).Expect(0);
        const string Bundle = "[[bundle]]\nshape = 'labels'\nfile = 'axon.nii.gz'\n";
        _here.Write("cubes.toml", Bundle + "pixel-size = 0.1\n");
        _here.Refuses("generate cubes.toml -o fibers.h5", "no cubes");
        _here.Write("axon.toml", Bundle);
        _here.Run("generate axon.toml -o fibers.h5");
        JsonNode info = JsonNode.Parse(_here.Run("info fibers.h5 --json").Output)!;
        Assert.Equal(30, (double)info["main_direction"]!, 2.0);
        Assert.Equal(20, (double)info["main_inclination"]!, 2.0);
        Assert.Equal(1, (double)info["mean_diameter"]!, 0.05);
    }

    [Fact]
    public void Beads_that_were_generated_keep_their_width_in_solving()
    {
        _here.Write("beads.toml",
            "[[bundle]]\nshape = 'fiber'\npoints = [[0, 0, 0], [20, 0, 0]]\nradius = 1\nbeading = 0.2\nbead-spacing = 7\n");
        _here.Run("generate beads.toml -o fibers.h5");
        _here.Run("solve fibers.h5 --segment-length 1.7 -o solved.h5");
        float[] points = Core.Storage.FiberSimFiles.ReadDataset(_here["solved.h5"], "points").Values;
        Assert.InRange(points.Chunk(4).Count(point => Math.Abs(point[3] - 1.2) < 1e-6), 2, 3);
    }
}
