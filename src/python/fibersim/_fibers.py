"""Fiber models as fastPLI's users hold them: a list of bundles, each a list of arrays with rows of x, y, z and r."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._commands import convert
from ._outcomes import InputError
from ._process import File


def read_fibers(path: File, **options: Any) -> list[list[NDArray[np.float64]]]:
    """Reads a model from any format, in µm. The options are those of `convert`, such as `radius` for a tractogram."""
    with tempfile.TemporaryDirectory() as folder:
        if options or not _is_own_model(path):
            path = convert(path, Path(folder, "fibers.h5"), **options).outputs[0]
        if not _is_own_model(path):
            raise InputError("the file holds no fibers; give a model")
        with h5py.File(path, "r") as file:
            points, starts = np.asarray(file["points"], dtype=np.float64), file["fiber_offsets"][:]
            fibers = [points[start:end] for start, end in zip(starts, starts[1:])]
            bundles = file["bundle_offsets"][:]
    return [fibers[start:end] for start, end in zip(bundles, bundles[1:])]


def write_fibers(path: File, bundles: Iterable[Iterable[ArrayLike]], **options: Any) -> None:
    """Writes a model in the format that the extension names. The options are those of `convert`."""
    arrays = [[np.asarray(fiber, dtype=np.float64) for fiber in bundle] for bundle in bundles]
    for index, bundle in enumerate(arrays):
        for number, fiber in enumerate(bundle):
            if fiber.ndim != 2 or fiber.shape[1] != 4:
                raise InputError(f"fiber {number} of bundle {index} has the shape {fiber.shape}; "
                                 "give a list of bundles, each a list of arrays with rows of x, y, z and r")
    fibers = [fiber for bundle in arrays for fiber in bundle]
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, "bundles.h5")
        with h5py.File(plain, "w") as file:
            file.attrs.update(kind="fibers", format_version=1)
            file["points"] = np.vstack([np.empty((0, 4)), *fibers])
            file["fiber_offsets"] = np.cumsum([0, *map(len, fibers)])
            file["bundle_offsets"] = np.cumsum([0, *map(len, arrays)])
        # The executable checks the values, and the output appears only when it is whole.
        convert(plain, path, **options)


def _is_own_model(path: File) -> bool:
    if not h5py.is_hdf5(os.fspath(path)):
        return False
    with h5py.File(path, "r") as file:
        return file.attrs.get("kind") in ("fibers", b"fibers") and file.attrs.get("format_version") == 1
