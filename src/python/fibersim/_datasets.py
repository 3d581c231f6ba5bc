"""FiberSim's files as xarray Datasets, whose values stay on the disk until they are used."""

from __future__ import annotations

import json
import os
import re
from typing import Any

import h5py
import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray.backends import BackendArray, BackendEntrypoint
from xarray.core import indexing

from ._outcomes import InputError
from ._process import File

_FORMAT_VERSION = 1
_PIXELS = ("y", "x")
_AXES = {
    "points": ("point", "xyzr"),
    "cells": ("cell", "xyzr"),
    "fiber_g_ratio": ("fiber",),
    "bundle_names": ("bundle",),
    "bundle_fixed": ("bundle",),
    "labels": ("z", *_PIXELS),
    "optic_axis": ("z", *_PIXELS, "xyz"),
    "properties": ("label", "property"),
    "depolarization": ("label",),
    "images": ("view", "rotation", *_PIXELS),
    "rotations": ("rotation",),
    "views": ("view", "view_angle"),
    "mueller": ("view", "stokes_out", "stokes_in", *_PIXELS),
    "field": ("polarization", "field_y", "field_x", "complex"),
    "scattering/power": ("wave_y", "wave_x"),
    "scattering/direction_x": ("wave_x",),
    "scattering/direction_y": ("wave_y",),
}
_LABELS = {
    "xyzr": ["x", "y", "z", "r"],
    "xyz": ["x", "y", "z"],
    "property": ["birefringence", "absorption"],
    "view_angle": ["tilt", "azimuth"],
    "polarization": ["x", "y"],
    "complex": ["real", "imaginary"],
}


def open(path: File) -> xr.Dataset:
    """Opens any of FiberSim's own files, with coordinates in µm and degrees, and the units as attributes.

    The variables have the names of the file's datasets. `attrs["history"]` and `attrs["warnings"]` are lists.
    """
    return xr.open_dataset(os.fspath(path), engine=_Backend)


class _LazyArray(BackendArray):
    def __init__(self, dataset: h5py.Dataset) -> None:
        self._dataset = dataset
        self.shape = dataset.shape
        self.dtype = dataset.dtype

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        return indexing.explicit_indexing_adapter(
            key, self.shape, indexing.IndexingSupport.OUTER_1VECTOR, lambda where: np.asarray(self._dataset[where]))


class _Backend(BackendEntrypoint):
    def open_dataset(self, filename_or_obj: Any, drop_variables: Any = None, **_: Any) -> xr.Dataset:
        try:
            file = h5py.File(filename_or_obj, "r")
        except OSError as error:
            raise InputError(f"{filename_or_obj}: it cannot be opened as HDF5; check the path, or convert it first") from error
        try:
            dataset = _dataset_of(file)
        except BaseException:
            file.close()
            raise
        dataset.set_close(file.close)
        return dataset

    open_dataset_parameters = ("filename_or_obj", "drop_variables")


def _dataset_of(file: h5py.File) -> xr.Dataset:
    attributes = _attributes_of(file)
    if "kind" not in attributes or not float(attributes.get("format_version", 0)) <= _FORMAT_VERSION:
        raise InputError(f"{file.filename}: it is no file of this FiberSim; convert it first, or install a newer package")
    for name in ("history", "warnings"):
        attributes[name] = json.loads(attributes.get(name, "[]"))
    stored: dict[str, h5py.Dataset] = {}
    file.visititems(lambda name, node: stored.update({name: node}) if isinstance(node, h5py.Dataset) else None)
    kind = attributes["kind"]
    pixels = _pixels_of(kind, stored)
    variables = {name: _variable_of(_axes_of(name, data.shape, kind, pixels), data) for name, data in stored.items()}
    dataset = xr.Dataset(variables, attrs=attributes)
    return dataset.assign_coords(_coordinates_of(dataset))


def _attributes_of(node: h5py.HLObject) -> dict[str, Any]:
    return {name: value.decode() if isinstance(value, bytes) else value for name, value in node.attrs.items()}


def _pixels_of(kind: str, stored: dict[str, h5py.Dataset]) -> tuple[int, ...]:
    """The rows and columns that the file's pictures share."""
    leading = [stored[name] for name in ("images", "retardation", "direction", "direction_1", "transmittance") if name in stored]
    flat = [data for data in stored.values() if data.ndim == 2 and kind == "maps"]
    return next((tuple(data.shape[-2:]) for data in leading + flat), ())


def _axes_of(name: str, shape: tuple[int, ...], kind: str, pixels: tuple[int, ...]) -> tuple[str, ...]:
    level = re.fullmatch(r"(\w+)_(\d+)", name)
    if kind == "odf" and level:
        rest = {"level": ("coefficient",), "peaks": ("peak", "xyz")}.get(level[1], ())
        axes = (*(f"{axis}_{level[2]}" for axis in "zyx"), *rest)
    elif name.startswith("samples/"):
        axes = ("sample",)
    else:
        axes = _AXES.get(name, _PIXELS if shape == pixels else ())
    return axes if len(axes) == len(shape) else tuple(f"{name}_axis_{index}" for index in range(len(shape)))


def _variable_of(axes: tuple[str, ...], data: h5py.Dataset) -> xr.Variable:
    values = data.asstr()[()] if h5py.check_string_dtype(data.dtype) else indexing.LazilyIndexedArray(_LazyArray(data))
    return xr.Variable(axes, values, _attributes_of(data))


def _coordinates_of(dataset: xr.Dataset) -> dict[str, Any]:
    sizes, attributes = dataset.sizes, dataset.attrs
    coordinates: dict[str, Any] = {axis: labels for axis, labels in _LABELS.items() if sizes.get(axis) == len(labels)}
    origin = [*attributes.get("origin", [0, 0]), 0]
    pixel = float(attributes.get("pixel_size", 1))
    unit = "um" if attributes.get("pixel_size_known", 1) else "pixel"

    def place(axis: str, along: int, count: int, step: float, block: int = 1) -> None:
        """The centres of blocks of pixels. Rows count from the top, and the last block may be partial."""
        edges = np.minimum(np.arange(sizes[axis] + 1) * block, count)
        centres: NDArray[np.float64] = (edges[:-1] + edges[1:]) / 2
        coordinates[axis] = (axis, origin[along] + step * (count - centres if along == 1 else centres), {"units": unit})

    for along, name in enumerate("xyz"):
        if name in sizes:
            place(name, along, sizes[name], pixel)
        if f"field_{name}" in sizes:
            cell = attributes.get("cell_size", attributes.get("voxel_size", pixel))
            place(f"field_{name}", along, sizes[f"field_{name}"], float(cell))
        for axis in (str(axis) for axis in sizes if re.fullmatch(rf"{name}_\d+", str(axis))):
            count = attributes["stack_size"][along] if "stack_size" in attributes else sizes[f"{name}_0"]
            step = float(attributes.get("section_thickness", pixel)) if name == "z" else pixel
            place(axis, along, count, step, int(attributes.get("block", [1, 1, 1])[along]) << int(axis[2:]))
    if "rotation" in sizes and "rotations" in dataset:
        coordinates["rotation"] = ("rotation", dataset["rotations"].values, {"units": "deg"})
    for index, angle in enumerate(_LABELS["view_angle"] if "view_angle" in sizes else []):
        coordinates[angle] = ("view", dataset["views"].values[:, index], {"units": "deg"})
    return coordinates
