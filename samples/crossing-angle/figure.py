"""Draws the sweep of crossing-angle.toml, and prints its table: figure.py FOLDER PICTURE."""
import json
import sys
from pathlib import Path

import h5py
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

Maps = dict[str, np.ndarray]
FOUND_WITHIN = 10


def read_sweep(folder: Path) -> dict[tuple[int, float], Maps]:
    """The maps of each crossing angle and each index of the myelin."""
    sweep = {}
    for path in folder.glob("*/sli-maps.h5"):
        with h5py.File(path) as file, h5py.File(path.with_name("maps.h5")) as pli:
            settings = {stage["stage"]: stage["settings"] for stage in json.loads(file.attrs["history"])}
            lower, upper = (float(bundle["direction"]) for bundle in settings["generate"]["bundle"])
            myelin = float(settings["simulate"]["layer-index"].split(",")[-1])
            sweep[round(upper - lower), myelin] = {
                "truth": np.array([lower, upper][:1 if lower == upper else 2]),
                "sli": np.stack([file[f"direction_{rank}"][:].ravel() for rank in (1, 2, 3)], axis=1),
                "pli": pli["direction"][:].reshape(-1, 1),
                "inclination": np.abs(pli["inclination"][:].ravel()),
                "retardation": pli["retardation"][:],
            }
    return sweep


def errors_of(maps: Maps) -> np.ndarray:
    """[pixel, true direction]: the angle to the nearest direction that scattered light gave."""
    differences = maps["sli"][:, None, :] - maps["truth"][None, :, None]
    return np.nan_to_num(np.abs((differences + 90) % 180 - 90), nan=90).min(axis=2)


def share_found(maps: Maps) -> float:
    is_counted_right = np.isfinite(maps["sli"]).sum(axis=1) == len(maps["truth"])
    return float(np.mean(is_counted_right & (errors_of(maps).max(axis=1) <= FOUND_WITHIN)))


def draw_directions(axes: Axes, directions: np.ndarray, lengths: np.ndarray, caption: str) -> None:
    """Lays the lines of all pixels over each other."""
    for direction, length in zip(directions.ravel(), np.broadcast_to(lengths, directions.shape).ravel()):
        if np.isfinite(direction):
            x, y = length * np.cos(np.radians(direction)), length * np.sin(np.radians(direction))
            axes.plot([-x, x], [-y, y], color=colormaps["hsv"](direction / 180), linewidth=1.5)
    axes.set(xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), xticks=[], yticks=[], aspect=1, facecolor="#20242b")
    axes.set_xlabel(caption, fontsize=9, labelpad=2)


def main(folder: Path, picture: str) -> None:
    sweep = read_sweep(folder)
    angles, indices = (sorted(set(values)) for values in zip(*sweep))
    figure = Figure(figsize=(1.25 * len(angles) + 0.5, 1.5 * (2 + len(indices))), layout="constrained")
    grid = figure.subplots(2 + len(indices), len(angles), squeeze=False)
    for column, angle in zip(grid.T, angles):
        first = sweep[angle, indices[0]]
        inclination, retardation = np.median(first["inclination"]), np.median(first["retardation"])
        column[0].set_title(f"{angle}°")
        draw_directions(column[0], first["truth"], np.ones(1), "flat")
        lengths = np.cos(np.radians(first["inclination"]))[:, None]
        draw_directions(column[1], first["pli"], lengths, f"inclined {inclination:.0f}°\n|sin δ| {retardation:.3f}")
        line = f"{angle}°: 3D-PLI reads an inclination of {inclination:.0f}° and a retardation of {retardation:.3f}"
        for axes, index in zip(column[2:], indices):
            maps = sweep[angle, index]
            draw_directions(axes, maps["sli"], np.ones(1), f"{share_found(maps):.0%} right")
            line += f"; at {index}, {share_found(maps):.0%} right, median error {np.median(errors_of(maps)):.1f}°"
        print(line)
    for axes, name in zip(grid[:, 0], ["truth", "3D-PLI", *(f"SLI, myelin {index}" for index in indices)]):
        axes.set_ylabel(name)
    figure.savefig(picture, dpi=100)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
