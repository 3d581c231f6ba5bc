using FiberSim.Core;
using FiberSim.Core.Formats.Hdf5;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;

namespace FiberSim.Cli.Tests.Exchange;

public sealed class Hdf5LayoutTests : ExchangeTests
{
    [Needs("python:h5py", "python:hdf5storage", "h5repack")]
    public void Sound_files_are_read_or_refused_by_the_name_of_their_layout()
    {
        Python("""
            import h5py, hdf5storage
            os.mkdir("in"); os.chdir("in")
            def make(name, change=lambda file: None, **options):
                with h5py.File(name + ".h5", "w", **options) as file: file["Image"] = S; change(file)
            make("raw")
            make("big-endian", lambda file: file["Image"].attrs.create("pixel_size", 1.33, dtype=">f8"))
            make("block", userblock_size=1024); make("new-block", userblock_size=4096, libver="latest")
            open("jammed.h5", "wb").write(bytes(2048) + open("raw.h5", "rb").read())
            make("loop", lambda file: file.__setitem__("entry/root", h5py.SoftLink("/")))
            make("kind", lambda file: file.attrs.update(kind="raw"))
            for name, target in dict(absolute=os.path.abspath("raw.h5"), relative="raw.h5", broken="gone.h5").items():
                with h5py.File(name + ".h5", "w") as file:
                    file["flat"], file["Image"] = np.full(S.shape, 2000, "u2"), h5py.ExternalLink(target, "/Image")
            for name, source, version, step in ("virtual", "raw.h5", "earliest", 1), ("new-virtual", "raw.h5", "latest", 1), \
                    ("lost", "gone.h5", "earliest", 1), ("strided", "raw.h5", "earliest", 2):
                layout, images = h5py.VirtualLayout(S.shape, "u2"), h5py.VirtualSource(source, "Image", S.shape)
                for part in range(18) if step == 1 else (slice(0, 18, 2), slice(1, 18, 2)): layout[part] = images[part]
                with h5py.File(name + ".h5", "w", libver=version) as file: file.create_virtual_dataset("Image", layout)
            with h5py.File("external.h5", "w") as file:
                file.create_dataset("Image", data=S, external=[("values.raw", 0, S.nbytes)])
            for name in "strided", "external": run(f"h5repack -l CONTI {name}.h5 {name}-plain.h5")
            with h5py.File("few.h5", "w") as file: file["Image"] = S[::3].astype(">u2")
            run("h5repack -l COMPA few.h5 compact.h5")
            hdf5storage.savemat("stack.mat", dict(I=S.transpose(1, 2, 0), gain=3.0, angles=np.arange(18.0)),
                store_python_metadata=False)
            hdf5storage.savemat("first.mat", dict(I=S), store_python_metadata=False)
            """);
        const string Sound =
            "block new-block jammed loop kind absolute relative virtual new-virtual strided-plain external-plain";
        foreach (string name in $"{Sound} compact".Split(' '))
            AssertGivesTheSection($"in/{name}.h5");
        AssertGivesTheSection("in/stack.mat");
        AssertGivesTheSection("in/first.mat");
        Assert.Equal("1.33 µm (file)", TextOf(AssertGivesTheSection("in/big-endian.h5"), "pixel_size"));
        Assert.Contains(new FileDescription(Here["in/relative.h5"]).ToLines(),
            line => line.StartsWith("  Image: ", StringComparison.Ordinal));
        Assert.Equal("link-broken", Assert.Single(new FileDescription(Here["in/broken.h5"]).Warnings).Code);

        Assert.All((string[])["in/relative.h5", "in/virtual.h5"], name =>
            Assert.Contains("would replace", Assert.Throws<InputException>(() => Convert(name, "in/raw.h5")).Message));
        AssertRefused("in/broken.h5", "gone.h5");
        AssertRefused("in/lost.h5", "'gone.h5', which is missing");
        AssertRefused("in/strided.h5", "virtual dataset");
        AssertRefused("in/external.h5", "external storage");
        using var writing = new FileStream(Here["in/raw.h5"], FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        AssertRefused("in/raw.h5", "another program has it open");
    }

    /// <summary>A chunk is written in each thousand, so that all pages and levels of an index are met at little cost.</summary>
    [Needs("python:h5py")]
    public void Every_index_finds_its_chunks_among_more_than_200_000()
    {
        const int Count = 210_000, Step = 997;
        Python($$"""
            import h5py
            for version, limit in ("earliest", None), ("latest", None), ("latest", (None, 1)), ("latest", (None, None)):
                with h5py.File(f"{len(os.listdir())}.h5", "w", libver=version) as file:
                    for name, coding in dict(plain=None, packed="gzip").items():
                        values = file.create_dataset(name, ({{Count}}, 1), "i4", chunks=(1, 1), maxshape=limit,
                            compression=coding, fillvalue=-1)
                        values[::{{Step}}, 0] = np.arange(0, {{Count}}, {{Step}})
            """);
        Assert.Equal(4, Here.Files().Length);
        foreach (string path in Directory.GetFiles(Here.Root))
        {
            using Hdf5Reader file = Hdf5Reader.Open(path);
            int[] pair = new int[2];
            foreach (Hdf5Array values in file.Arrays())
            {
                for (int at = 0; at < Count; at += Step)
                {
                    values.Read<int>(values.All.Along(0, at, 2), pair);
                    Assert.Equal([at, -1], pair);
                }
            }
        }
    }

    [Needs("python:h5py", "python:tifffile")]
    public void The_files_of_fastPLIs_pipeline_have_radians_and_squeezed_axes()
    {
        Python("""
            import h5py, tifffile
            def turned(picture): return np.radians(picture[::-1].T)
            for name, dim, images in ("row", [100, 2, 4], S[:, 0].T), ("column", [2, 80, 4], S[:, ::-1, 0].T):
                with h5py.File(name + ".h5", "w") as file:
                    file.attrs["fastpli/simpli"], file["simulation/optic/0"] = str(dict(dim=dim, pixel_size=2.0)), images
            with h5py.File("simpli.h5", "w") as file:
                file.attrs["fastpli/simpli"] = str(dict(voxel_size=2.0))
                file["analysis/epa/0/direction"], file["analysis/epa/0/retardation"] = turned(PHI), np.full((50, 40), 0.6)
                file["analysis/rofl/direction"], file["analysis/rofl/inclination"] = turned(0 * x + 35), turned(0 * x + 25)
                file["tissue/tissue"], file["tissue/optical_axis"] = np.ones((4, 4, 4), "i4"), np.tile([1, 0, 0], (4, 4, 4, 1))
                file["tissue/properties"] = [[0, 0], [-0.004, 5]]
            for name, angle in dict(direction=35, inclination=25).items():
                tifffile.imwrite(name + ".tif", np.radians(0 * x + angle))
            tifffile.imwrite("steep.tif", 0.0 * x + 135)
            """);
        Analyze("row.h5");
        Assert.Equal(Enumerable.Range(20, Columns), Here.Dataset("maps.h5", "direction").Select(value => (int)Math.Round(value)));
        Analyze("column.h5");
        Assert.Equal(
            Enumerable.Range(40, Rows), Here.Dataset("maps.h5", "direction").Select(value => (int)Math.Round(2 * value)));
        AssertGivesTheSection(
            "", new() { Maps = Maps("direction", "simpli.h5").Concat(Maps("retardation", "simpli.h5")).ToDictionary() });
        Run(new ConvertStage { SectionImport = new() { Datasets = ["tissue"] } }, "simpli.h5", "tissue.h5");
        Assert.Equal([0, 0, -0.004, 5], Here.Dataset("tissue.h5", "properties"));

        const string Peak = "direction 35.0°, inclination 25.0°";
        var own = new OdfStage { Directions = [Here["simpli.h5"]], Inclinations = [Here["simpli.h5"]] };
        OdfStage pictures = new() { Directions = [Here["direction.tif"]], Inclinations = [Here["inclination.tif"]] };
        OdfStage[] stages = [own, own with { Datasets = ["analysis/rofl/direction", "analysis/rofl/inclination"] },
            pictures with { IsInRadians = true }];
        Assert.All(stages, stage => Assert.Equal(Peak, TextOf(Run(stage, "", "odf.h5"), "overall_peak_1")));
        Assert.Contains("angles-in-radians", CodesOf(Run(pictures, "", "odf.h5")));
        pictures = pictures with { Inclinations = [Here["steep.tif"]] };
        Assert.Contains("angles-out-of-range", CodesOf(Run(pictures, "", "odf.h5")));
        Assert.Equal(
            "radians", Assert.Throws<InputException>(() => Run(pictures with { IsInRadians = true }, "", "odf.h5")).Setting);
    }

    [Needs("python:h5py", "h5repack")]
    public void The_models_of_FAConstructor_are_read_and_ours_survive_h5repack()
    {
        Here.Write("named.csv", "bundle,fiber,x,y,z,r\ncc,0,0,0,0,1\ncc,0,5,0,0,1\n");
        Convert("named.csv", "named.h5");
        Python("""
            import h5py
            run("h5repack -f GZIP=4 named.h5 packed.h5")
            with h5py.File("drawn.h5", "w") as file:
                for fiber in range(11):
                    file[f"fiber_bundle/{fiber}/position"] = np.array([[-10, fiber, 0], [10, fiber, 0]], "f4")
                    file[f"fiber_bundle/{fiber}/radii"] = np.full((2, 1), 0.5, "f4")
                for index, fiber in enumerate([0, 2, 10]): file[f"groups/0/{index}"] = h5py.SoftLink(f"/fiber_bundle/{fiber}")
            """);
        Assert.Equal("cc", Assert.Single(FiberSimFiles.ReadModel(Here["packed.h5"]).Bundles).Name);
        Assert.Equal(["0 2 10", "1 3 4 5 6 7 8 9"],
            FiberSimFiles.ReadModel(Here["drawn.h5"])
                .Bundles.Select(bundle => string.Join(' ', bundle.Fibers.Select(fiber => fiber[1].Position.Y))));
    }
}
