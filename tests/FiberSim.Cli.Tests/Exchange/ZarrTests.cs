using FiberSim.Core;

namespace FiberSim.Cli.Tests.Exchange;

public sealed class ZarrTests : ExchangeTests
{
    [Needs("python:zarr", "python:h5py")]
    public void Zarr_reads_the_maps_and_their_levels_average_axes_as_axes()
    {
        Python("""
            import h5py
            random, shape = np.random.default_rng(1), (1030, 523)
            direction, inclination = random.normal(0, 10, shape), random.normal(30, 10, shape)
            maps = dict(direction=direction % 180, inclination=np.where(direction < 0, -inclination, inclination),
                trel=random.random(shape))
            with h5py.File("maps.h5", "w") as file:
                file.attrs.update(kind="maps", format_version=1, pixel_size=1.33)
                for name, values in maps.items():
                    values[:513, :515] = values[700, ::3] = np.nan
                    file[name] = values.astype("f4")
                file["direction_1"] = file["direction"][:]
            """);
        Convert("maps.h5", "maps.ome.zarr");
        Python("""
            import h5py, zarr
            maps, store = h5py.File("maps.h5"), zarr.open("maps.ome.zarr", "r")
            image, names = store.attrs["multiscales"][0], [channel["label"] for channel in store.attrs["omero"]["channels"]]
            assert image["version"] == "0.4" and [axis.get("unit") for axis in image["axes"]] == [None, "micrometer",
                "micrometer"]
            assert [store[level["path"]].shape for level in image["datasets"]] == [(4, 1030, 523), (4, 515, 262), (4, 258, 131),
                (4, 129, 66)]
            assert image["datasets"][2]["coordinateTransformations"][0]["scale"] == [1, 5.32, 5.32]
            assert np.array_equal(store[0], [maps[name] for name in names], equal_nan=True) and not os.path.exists(
                "maps.ome.zarr/0/0/0/0")

            assert store[0].nbytes_stored < 0.7 * store[0].nbytes

            def axes(direction, inclination):
                phi, alpha = np.radians(direction), np.radians(inclination)
                return np.stack([np.cos(alpha) * np.cos(phi), np.cos(alpha) * np.sin(phi), np.sin(alpha)], -1)
            def sums(values):
                padded = np.pad(np.nan_to_num(values), [(0, 2), (0, 5)] + [(0, 0)] * (values.ndim - 2))
                return padded.reshape(129, 8, 66, 8, *values.shape[2:]).sum((1, 3))
            coarse, fine = dict(zip(names, store[3])), axes(maps["direction"][:], maps["inclination"][:])
            count = sums(np.isfinite(fine[..., 0]))
            filled, scatter = count > 0, sums(fine[..., None] * fine[..., None, :])
            assert all(np.array_equal(np.isfinite(values), filled) for values in coarse.values())
            assert np.allclose(coarse["trel"][filled], sums(maps["trel"][:])[filled] / count[filled], atol=1e-5)
            cosines = (np.linalg.eigh(scatter)[1][..., -1] * axes(coarse["direction"], coarse["inclination"])).sum(-1)
            assert np.allclose(abs(cosines[filled]), 1, atol=1e-6)
            doubled = sums(np.exp(2j * np.radians(maps["direction"][:]))) * np.exp(-2j * np.radians(coarse["direction_1"]))
            assert abs(np.angle(doubled[filled])).max() < 1e-4
            assert abs(np.moveaxis(store["fom/0"][:], 0, -1) - 255 * abs(np.nan_to_num(fine))).max() < 0.51
            squares = sums(fine**2) / sums(np.ones(fine.shape))
            assert abs(np.moveaxis(store["fom/3"][:], 0, -1) - 255 * np.sqrt(squares)).max() < 0.51
            """);
    }

    [Fact]
    public void A_store_appears_only_when_whole_and_replaces_only_an_earlier_output()
    {
        SyntheticSection.Drawn(SyntheticSection.LayoutOf(3, 4), seed: 1).Write(Here["in.h5"]);
        Convert("in.h5", "a.ome.zarr");
        Analyze("in.h5");
        Convert("maps.h5", "a.ome.zarr", map: "fom");
        Assert.Equal(3, Directory.GetDirectories(Here["a.ome.zarr/0"]).Length);
        Assert.Contains(
            "replace one of the inputs", Assert.Throws<InputException>(() => Convert("a.ome.zarr", "a.ome.zarr")).Message);

        using var stop = new CancellationTokenSource();
        var context = new RunContext { Cancellation = stop.Token, Progress = new Stopper(stop) };
        Assert.Throws<OperationCanceledException>(
            () => new Core.Stages.ConvertStage().Run(new([Here["maps.h5"]], Here["b.ome.zarr"]), context));
        Assert.Equal([Here["a.ome.zarr"]], Directory.GetDirectories(Here.Root));

        Directory.CreateDirectory(Here["a.ome.zarr/labels"]);
        Assert.Contains("holds more", Assert.Throws<InputException>(() => Convert("in.h5", "a.ome.zarr")).Message);
    }

    [Needs("python:zarr")]
    public void What_zarr_writes_is_read_in_each_coding_or_refused_by_its_name()
    {
        Python("""
            import numcodecs as codecs, zarr
            os.mkdir("sound")
            codings = [None, codecs.Zlib(), codecs.GZip(), codecs.Zstd(), codecs.LZ4(), codecs.Blosc("lz4", blocksize=1024),
                       codecs.Blosc("zstd", shuffle=2), codecs.Blosc("zlib", shuffle=0), codecs.Blosc(clevel=0), "default"]
            for index, coding in enumerate(codings):
                zarr.array(S.astype(["u2", ">i4", "f8"][index % 3]), store=f"sound/{index}.zarr", chunks=(5, 32, 23),
                    compressor=coding,
                           order="CF"[index % 2], dimension_separator="./"[index % 2])
            group = zarr.open_group("sound/image.ome.zarr")
            group["full"] = S[:, None, None]
            group.attrs["multiscales"] = [dict(
                version="0.4", axes=[dict(name=name, unit="nanometer") for name in "tczyx"], datasets=[
                dict(path="full", coordinateTransformations=[dict(type="scale", scale=[1, 1, 1, 1330, 1330])])])]
            group = zarr.open_group("two.zarr")
            group["flat"], group["images"] = S * 0, S.T
            group["images"].attrs["_ARRAY_DIMENSIONS"] = ["x", "y", "angle"]
            zarr.array(S, store="bz2.zarr", compressor=codecs.BZ2())
            zarr.array(S, store="cut.zarr"); os.truncate("cut.zarr/0.0.0", 999)
            """);
        Assert.Equal(11, Directory.GetDirectories(Here["sound"]).Length);
        Assert.All(Directory.GetDirectories(Here["sound"]), store => AssertGivesTheSection(store));
        Assert.Equal("1.33 µm (file)", TextOf(Analyze("sound/image.ome.zarr"), "pixel_size"));
        AssertRefused("two.zarr", "(flat, images); choose one with `dataset`");
        AssertGivesTheSection("two.zarr", new() { Datasets = ["images"] });
        AssertRefused("bz2.zarr", "the coding 'bz2'");
        AssertRefused("cut.zarr", "garbled");
    }

    private sealed class Stopper(CancellationTokenSource source) : IProgress<StageProgress>
    {
        public void Report(StageProgress value) => source.Cancel();
    }
}
