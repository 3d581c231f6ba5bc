using FiberSim.Core;
using FiberSim.Core.Importing;
using FiberSim.Core.Polarimetry;

namespace FiberSim.Cli.Tests;

/// <summary>Files that other programs write and read.</summary>
public sealed class ForeignImageTests : IDisposable
{
    /// <summary>A stack with flat rows, which compress, above rows that do not.</summary>
    private const string Stack = """
        import numpy as np
        at = np.arange(6 * 37 * 53).reshape(6, 37, 53)
        stack = 20 + at * at * at % 101
        stack[:, :10] = 77

        """;

    private static readonly float[] Expected =
        [.. Enumerable.Range(0, 6 * 37 * 53).Select(at => at / 53 % 37 < 10 ? 77f : 20 + (long)at * at * at % 101)];

    private readonly Workspace _folder = new();

    public void Dispose() => _folder.Dispose();

    [Needs("python:tifffile", "python:nibabel", "python:PIL")]
    public void Every_kind_of_TIFF_PNG_and_NIfTI_gives_the_same_stack()
    {
        Python(Stack + """
            import os, nibabel, tifffile
            from PIL import Image
            colors = np.stack([stack // 2, stack, stack // 3], -1)
            tifffile.imwrite("imagej.tif", stack.astype("u2"), imagej=True)
            tifffile.imwrite("one-header.tif", stack.astype("f4"), imagej=True, truncate=True, byteorder=">")
            tifffile.imwrite("big.tif", stack.astype("u2"), bigtiff=True, byteorder=">", compression="zlib", predictor=True)
            tifffile.imwrite("tiles.tif", stack.astype("f8"), bigtiff=True, byteorder=">", tile=(16, 32))
            tifffile.imwrite("signed.tif", stack.astype("i4"), rowsperstrip=5)
            tifffile.imwrite("colors.tif", colors.astype("u1"), compression="zlib", predictor=True)
            tifffile.imwrite("planes.tif", colors.transpose(0, 3, 1, 2).astype("u2"), photometric="rgb", planarconfig="separate")
            first, *rest = [Image.fromarray(image.astype("f4")) for image in stack]
            first.save("float-predictor.tif", save_all=True, append_images=rest, compression="tiff_lzw", tiffinfo={317: 3})
            for folder, images in dict(grey=stack.astype("u2"), rgb=colors.astype("u1"), palette=stack.astype("u1")).items():
                os.mkdir(folder)
                for index, image in enumerate(map(Image.fromarray, images)):
                    (image.convert("P") if folder == "palette" else image).save(f"{folder}/a_t{30 * index}.png")
            for name, kind in {"one.nii": nibabel.Nifti1Image, "two.nii.gz": nibabel.Nifti2Image}.items():
                header = kind.header_class(endianness=">")
                header.set_data_dtype("i2")
                image = kind((2 * stack.T[:, :, None] - 14).astype("i2"), np.eye(4), header)
                image.header.set_slope_inter(0.5, 7)
                image.to_filename(name)
            """);
        AssertAllHoldTheStack(13);
    }

    [Needs("python:h5py")]
    public void Every_layout_of_HDF5_gives_the_same_stack_and_damage_to_it_is_refused()
    {
        Python(Stack + """
            import h5py
            layouts = [
                dict(dtype=">u2", chunks=(2, 10, 20), compression="gzip", shuffle=True),
                dict(dtype="u1", chunks=(1, 5, 9), compression="lzf"),
                dict(dtype="f8", compression="lzf", shuffle=True, fletcher32=True),
                dict(dtype="i4", chunks=stack.shape, scaleoffset=0),
                dict(dtype="i8", chunks=(1, 4, 4), maxshape=(None, 50, 53)),
                dict(dtype="f2", chunks=(4, 7, 9), maxshape=(6, None, 53), compression="gzip"),
                dict(dtype=">f4", chunks=(1, 4, 5), maxshape=(None, None, None), compression="lzf"),
                dict(dtype="u2", chunks=(1, 4, 6), maxshape=(10, 50, 99)),
            ]
            for version in "earliest", "v110":
                for index, layout in enumerate(layouts):
                    with h5py.File(f"{version}-{index}.h5", "w", libver=version, userblock_size=512 * (index % 3 == 2)) as file:
                        file.create_dataset("pyramid/03", stack.shape, fillvalue=77, **layout)[:, 10:] = stack[:, 10:]
            with h5py.File("rotation-last.h5", "w") as file:
                file["Image"], file["thumbnail"] = stack.transpose(1, 2, 0), stack[0]
            """);
        AssertAllHoldTheStack(17);

        byte[] whole = File.ReadAllBytes(_folder["earliest-1.h5"]);
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            byte[] bytes = [.. whole];
            random.NextBytes(bytes.AsSpan(random.Next(bytes.Length / 4, bytes.Length - 4), 4));
            File.WriteAllBytes(_folder["damaged.h5"], bytes);
            Exception? error = Record.Exception(() => Read(_folder["damaged.h5"]));
            Assert.True(error is null or InputException, $"trial {trial}: {error}");
        }
    }

    [Needs("python:h5py")]
    public void Chunks_that_span_whole_images_are_unpacked_to_the_same_values()
    {
        Python("""
            import h5py, numpy as np
            with h5py.File("tall.h5", "w") as file:
                file.create_dataset("Image", data=np.arange(1.2e6).reshape(3, 800, 500), chunks=(2, 800, 300))
            """);
        Assert.True(Enumerable.Range(0, 1_200_000).Select(at => (float)at).SequenceEqual(Read(_folder["tall.h5"]).Images));
    }

    [Needs("python:h5py")]
    public void A_file_from_fastPLI_is_turned_upright_and_names_its_views()
    {
        Python(Stack + """
            import h5py
            with h5py.File("simulated.h5", "w") as file:
                file.attrs["fastpli/simpli"] = str({"voxel_size": 0.5, "pixel_size": 20.0, "sensor_gain": 1.5, "tilts": [[0, 0]]})
                for view, (tilt, azimuth) in enumerate([(0, 0), (4, 90)]):
                    file[f"simulation/optic/{view}"] = stack[:, ::-1].T
                    file[f"simulation/optic/{view}"].attrs.update(theta=np.radians(tilt), phi=np.radians(azimuth))
            """);
        (MeasurementLayout layout, float[] images) = Read(_folder["simulated.h5"]);
        Assert.Equal([.. Expected, .. Expected], images);
        Assert.Equal([new View(0, 0), new View(4, 90)], layout.Views);
        Assert.Equal((20, 1.5), (layout.Grid.PixelSize, layout.Gain));
    }

    [Needs("python:h5py", "python:tifffile", "python:nibabel", "mrinfo")]
    public void Other_programs_read_maps_and_vectors_upright_and_to_scale()
    {
        SyntheticSection.Drawn(SyntheticSection.LayoutOf(5, 7), seed: 1).Write(_folder["in.h5"], withTruth: true);
        _folder.Run("analyze in.h5 -o maps.h5");
        _folder.Run("convert maps.h5 --map direction -o direction.tif");
        _folder.Run("convert maps.h5 --map vectors -o vectors.nii.gz");
        _folder.Run("convert in.h5 -o images.tif");
        Assert.Equal("7 5 1 3", _folder.RunProgram("mrinfo", "-size", "vectors.nii.gz").Expect(0).Output.Trim());
        Python("""
            import h5py, nibabel, numpy as np, tifffile
            maps, tiff, vectors = h5py.File("maps.h5"), tifffile.TiffFile("direction.tif"), nibabel.load("vectors.nii.gz")
            assert np.array_equal(tiff.asarray(), maps["direction"]) and tiff.imagej_metadata["unit"] == "micron"
            assert np.allclose(tiff.pages[0].resolution, 0.5)
            assert np.array_equal(tifffile.imread("images.tif"), h5py.File("in.h5")["images"])

            direction, inclination = np.radians(maps["direction"]), np.radians(maps["inclination"])
            axes = np.cos(inclination) * np.cos(direction), np.cos(inclination) * np.sin(direction), np.sin(inclination)
            assert np.allclose(vectors.get_fdata()[:, :, 0].T, axes, atol=1e-6)
            assert np.allclose(vectors.affine @ [0, 0, 0, 1], [0.001, 0.009, 0, 1])
            assert np.allclose(vectors.get_qform(), vectors.affine)

            # FSL reads vectors along the voxel axes, with the first one reversed where the affine is right-handed.
            frame = vectors.affine[:3, :3] / vectors.header.get_zooms()[:3]
            assert np.allclose(frame @ np.diag([-np.sign(np.linalg.det(frame)), 1, 1]), -np.eye(3))
            """);
    }

    private static (MeasurementLayout Layout, float[] Images) Read(string path)
    {
        using var files = new SectionFiles(new SectionImport { Inputs = [path] }, RunContext.Default);
        IMeasurement images = files.Section.Images!;
        float[] values = new float[images.Layout.ImageCount * images.Layout.Grid.Count];
        images.ReadBand(images.Layout.Grid.AllRows, values);
        return (images.Layout, values);
    }

    private void AssertAllHoldTheStack(int count)
    {
        string[] paths = Directory.GetFileSystemEntries(_folder.Root);
        Assert.Equal(count, paths.Length);
        Assert.All(paths, path => Assert.Equal(Expected, Read(path).Images));
    }

    private void Python(string script) => _folder.RunProgram(NeedsAttribute.Python, "-c", script).Expect(0);
}
