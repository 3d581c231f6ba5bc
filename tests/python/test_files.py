import h5py
import numpy as np
import pytest

import fibersim


@pytest.mark.parametrize("name", ["model.h5", "model.dat"])
def test_fibers_come_back_as_they_were_written(name):
    random = np.random.default_rng(1)
    bundles = [[random.uniform(1, 9, (points, 4)) for points in counts] for counts in ([2, 5], [3])]
    fibersim.write_fibers(name, bundles)
    read = fibersim.read_fibers(name)
    assert [len(bundle) for bundle in read] == [2, 1]
    np.testing.assert_array_equal(np.vstack(sum(read, [])), np.vstack(sum(bundles, [])))


@pytest.mark.parametrize("bundles, words", [([np.ones((2, 4))], "list of bundles"), ([[-np.ones((2, 4))]], "radius")])
def test_what_is_no_model_is_refused(bundles, words):
    with pytest.raises(fibersim.InputError, match=words):
        fibersim.write_fibers("model.h5", bundles)


@pytest.mark.parametrize("kind", ["fibers", "tissue", "measurement", "maps", "odf"])
def test_every_kind_opens_whole_with_its_units(stored, kind):
    with fibersim.open(stored / f"{kind}.h5") as dataset, h5py.File(stored / f"{kind}.h5") as file:
        assert dataset.attrs["history"][0]["stage"] == "generate"
        names = []
        file.visititems(lambda name, node: names.append(name) if isinstance(node, h5py.Dataset) else None)
        assert sorted(dataset.data_vars) == sorted(names)
        for name in (name for name in names if name != "bundle_names"):
            np.testing.assert_array_equal(dataset[name].values, file[name][()])
            assert dataset[name].attrs["units"] == file[name].attrs["units"]


def test_the_coordinates_find_a_fiber_where_the_model_has_it():
    fibersim.write_fibers("fiber.h5", [[[[13, 7, -9, 1], [13, 7, 9, 1]]]])
    fibersim.voxelize("fiber.h5", "tissue.h5", box=(10, 0, -2, 20, 10, 2), voxel=0.25, layer="1,0.001,50,none")
    fibersim.simulate("tissue.h5", "measurement.h5", tilt=0)
    fibersim.odf("fiber.h5", "odf.h5", box=(10, 0, -2, 20, 10, 2), pixel=1, block=(2, 2, 1))
    images = fibersim.open("measurement.h5").images.sel(rotation=20)
    for weight in fibersim.open("tissue.h5").labels.astype(float), images.max() - images:
        assert [float(weight[axis].broadcast_like(weight).weighted(weight).mean()) for axis in "xy"] == pytest.approx([13, 7])
    odf = fibersim.open("odf.h5")
    assert float(odf.count_0.sel(x_0=13, y_0=7).squeeze()) == pytest.approx(float(odf.count_0.sum()))
    assert odf.y_1.values.tolist() == [8, 4, 1]


def test_only_what_is_used_is_read():
    with h5py.File("huge.h5", "w") as file:
        file.attrs.update(kind="maps", format_version=1, pixel_size=2.0)
        file.create_dataset("direction", (10**6, 10**6), "f4", chunks=(64, 64))[3, 5] = 30
    assert float(fibersim.open("huge.h5").direction.sel(x=11, y=2e6 - 7)) == 30


def test_another_programs_file_is_refused():
    h5py.File("other.h5", "w").close()
    with pytest.raises(fibersim.InputError, match="convert it first"):
        fibersim.open("other.h5")
