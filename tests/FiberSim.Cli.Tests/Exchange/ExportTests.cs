using System.Text.Json.Nodes;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Orientation;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;
using FiberSim.Viz.Rendering;
using FiberSim.Viz.Viewer;

namespace FiberSim.Cli.Tests.Exchange;

public sealed class ExportTests : ExchangeTests
{
    private static readonly string[] Extensions = [".tif", ".nii.gz", ".ome.zarr"];

    [Fact]
    public void Every_export_reads_back_with_no_option()
    {
        SyntheticSection.Drawn(SyntheticSection.LayoutOf(6, 7, tilt: 4, rotations: 5), seed: 1).Write(Here["in.h5"]);
        Convert("in.h5", "own.h5", new() { DirectionOffset = 7, Thickness = 60 });
        string[] told =
            [.. Analyze("own.h5").Results.Where(result => result.Origin is not null).Select(result => result.ToString())];
        Assert.Equal(["views: 5 – planar; 4° at 0°, 90°, 180°, 270° (file)", "angles: 7°, 43°, … 151° (file)",
            "pixel size: 2 µm (file)"], told[..3]);
        foreach (string extension in Extensions)
        {
            Convert("own.h5", "images" + extension);
            Assert.Empty(Convert("images" + extension, "back.h5").Warnings);
            Assert.All((string[])["images", "views", "rotations"],
                name => Assert.Equal(Here.Dataset("own.h5", name), Here.Dataset("back.h5", name)));
            Convert("maps.h5", "map" + extension, map: "inclination");
            Convert("map" + extension, "back.h5");
            Assert.Equal(Here.Dataset("maps.h5", "inclination"), Here.Dataset("back.h5", "inclination"));
            using Hdf5Reader back = Hdf5Reader.Open(Here["back.h5"]);
            Assert.Equal((2, 60), (back.Number("pixel_size"), back.Number("section_thickness")));
        }
        Convert("maps.h5", "vectors.nii", map: "vectors");
        Convert("maps.h5", "all.ome.zarr");
        foreach (string name in (string[])["vectors.nii", "all.ome.zarr"])
        {
            Convert(name, "back.h5");
            Assert.All((string[])["direction", "inclination"],
                map => AssertClose(Here.Dataset("maps.h5", map), Here.Dataset("back.h5", map)));
        }
        Run(new OdfStage { Settings = new() { Block = new BlockSize(3, 4, 1) } }, "maps.h5", "odf.h5");
        AssertOdfReadsBack();
    }

    [Needs("python:tifffile")]
    public void What_was_assumed_is_told_and_an_unknown_pixel_size_stays_unknown()
    {
        Python("import tifffile; tifffile.imwrite('stack.tif', S)");
        JsonNode results = JsonNode.Parse(Here.Run("analyze stack.tif --gain 2 --json -o maps.h5").Output)!["results"]!;
        Assert.Equal(["default", "default", "default", "option"],
            "views angles pixel_size gain".Split(' ').Select(name => (string?)results[$"{name}_origin"]));
        Assert.Equal((1, 170, null, 2),
            ((int)results["views"]!, (int)results["angles"]![17]!, (double?)results["pixel_size"], (int)results["gain"]!));

        Assert.EndsWith("pixels", TextOf(Run(new OdfStage(), "maps.h5", "odf.h5"), "grid"));
        foreach (string name in (string[])["maps", "odf"])
        {
            Run(new RenderStage(), $"{name}.h5", $"{name}.svg");
            Assert.Matches(@">\s*10 pixels\s*<", File.ReadAllText(Here[$"{name}.svg"]));
            Run(new ViewStage(), $"{name}.h5", $"{name}.html");
            Assert.Contains("\"lengthUnit\":\"pixels\"", File.ReadAllText(Here[$"{name}.html"]));
        }
        foreach (string extension in Extensions)
        {
            Convert("maps.h5", "map" + extension, map: "retardation");
            Assert.Equal("unknown (default)", TextOf(Analyze("map" + extension), "pixel_size"));
        }
        Assert.Equal("64 µm (option)",
            TextOf(Run(new AnalyzeStage { Import = new() { PixelSize = 64 } }, "maps.h5", "sized.h5"), "pixel_size"));
        using Hdf5Reader maps = Hdf5Reader.Open(Here["maps.h5"]), sized = Hdf5Reader.Open(Here["sized.h5"]);
        Assert.Equal(
            (1, 0, null), (maps.Number("pixel_size"), maps.Number("pixel_size_known"), sized.Number("pixel_size_known")));
    }

    [Needs("python:nibabel", "mrconvert", "sh2peaks")]
    public void The_order_of_a_NIfTIs_voxels_leaves_the_fibers_where_they_are_in_space()
    {
        const string Orders = """
            import itertools, nibabel as nib
            orders = [np.array([axes, signs]).T for axes in ([0, 1, 2], [1, 0, 2], [2, 0, 1])
                      for signs in ([1, 1, 1], [-1, 1, 1], [1, -1, -1], [-1, -1, 1])]
            turn = nib.eulerangles.euler2mat(0.3, 0.1, -0.2)
            frames = dict(oblique=turn @ np.diag([0.064, -0.064, 0.06]),
                coronal=np.array([[-0.064, 0, 0], [0, 0, 0.06], [0, 0.064, 0]]))

            """;
        Python(Orders + """
            for name, frame in frames.items():
                image = nib.Nifti1Image(PHI.astype("f4").T[..., None], nib.affines.from_matvec(frame, [12, -30, 5]))
                for index, order in enumerate(orders):
                    reordered = image.as_reoriented(order)
                    reordered.header.set_xyzt_units("mm")
                    if index % 2: reordered.set_qform(reordered.affine, 1); reordered.set_sform(None, 0)
                    nib.save(reordered, f"{name}-{index}.nii")
            import tifffile; tifffile.imwrite("stack.tif", S)
            """);
        foreach (string name in Directory.GetFiles(Here.Root, "*.nii").Select(path => Path.GetFileNameWithoutExtension(path)))
        {
            Assert.Contains(
                "of 64 µm", TextOf(Convert("", "maps.h5", new() { Maps = Maps("direction", $"{name}.nii") }), "pixels"));
            if (name.StartsWith("oblique", StringComparison.Ordinal))
                AssertHoldsTheSection("maps.h5", name);
            Convert("maps.h5", $"{name}-back.nii");
            Convert("maps.h5", $"{name}-vectors.nii", map: "vectors");
        }
        Run(new OdfStage { Settings = new() { Block = new BlockSize(1, 1, 1) }, Directions = [Here["oblique-5.nii"]] }, "",
            "odf.h5");
        AssertOdfReadsBack();
        Convert("stack.tif", "stack.nii", new() { PixelSize = 2 });
        Analyze("stack.tif", new() { PixelSize = 2 });
        Convert("maps.h5", "own.nii", map: "direction");
        Python(Orders + """
            for (name, frame), (index, order) in itertools.product(frames.items(), enumerate(orders)):
                given, back, vectors = (nib.load(f"{name}-{index}{end}.nii") for end in ("", "-back", "-vectors"))
                assert np.allclose(back.affine, given.affine, atol=1e-5), (name, index)
                assert np.array_equal(back.get_fdata(), given.get_fdata()), (name, index)
                now, first = nib.io_orientation(vectors.affine), nib.io_orientation(nib.affines.from_matvec(frame))
                stored = vectors.as_reoriented(nib.orientations.ornt_transform(now, first))
                phi = np.radians(PHI.T)[..., None]
                true = (np.cos(phi) * frame[:, 0] - np.sin(phi) * frame[:, 1]) / 0.064
                assert np.allclose(abs((stored.get_fdata()[:, :, 0] * true).sum(-1)), 1, atol=1e-5), (name, index)

            run("sh2peaks -quiet -num 1 odf.nii peaks.nii")
            peaks, axes = (nib.as_closest_canonical(nib.load(name)) for name in ("peaks.nii", "oblique-0-vectors.nii"))
            assert np.allclose(peaks.affine[:, [0, 1, 3]], axes.affine[:, [0, 1, 3]], atol=1e-4)
            assert np.allclose(abs((peaks.get_fdata() * axes.get_fdata()).sum(-1)), np.linalg.norm(peaks.get_fdata(), axis=-1),
                rtol=1e-3)
            for name, strides in itertools.product(("own", "stack", "coronal-0-back"), ("1,2,3", "-2,3,1")):
                run(f"mrconvert -quiet {name}.nii {name}{strides}.nii -strides {strides}")
            """);
        foreach (string strides in (string[])["1,2,3", "-2,3,1"])
        {
            AssertGivesTheSection($"stack{strides}.nii");
            foreach (string name in (string[])[$"own{strides}.nii", $"coronal-0-back{strides}.nii"])
            {
                Convert("", "back.h5", new() { Maps = Maps("direction", name) });
                AssertHoldsTheSection("back.h5", name);
            }
        }
    }

    private static void AssertClose(double[] expected, double[] found)
    {
        Assert.Equal(expected.Length, found.Length);
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-3));
    }

    private void AssertOdfReadsBack()
    {
        Assert.Equal(TextOf(Convert("odf.h5", "odf.nii"), "grid"), TextOf(Convert("odf.nii", "back.h5"), "grid"));
        Assert.InRange(Here.Dataset("odf.h5", "level_0").Zip(Here.Dataset("back.h5", "level_0"), (a, b) => Math.Abs(a - b)).Max(),
            0, 1e-5);
    }
}
