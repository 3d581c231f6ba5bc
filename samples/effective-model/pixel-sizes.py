"""Compares radial myelin with the effective model at each pixel size: prints from which on they agree, and draws FOLDER.png."""
import sys
from collections import defaultdict
from pathlib import Path

import h5py
import numpy as np
from matplotlib.figure import Figure
from scipy import ndimage

DIAMETER, BLUR, TOLERANCE = 2.0, 0.714, 0.1
PIXELS = np.geomspace(0.1, 2.5, 22)  # in diameters
NAMES = {"hexagonal": "hexagonal grid", "parallel": "parallel, at random", "dispersed": "dispersed (κ = 10)",
         "crossing": "crossing at 60°", "axon": "parallel, birefringent axon"}


def signals(path: Path) -> list[np.ndarray]:
    """For each pixel size, retardation · exp(2i · direction) as the camera sees it, at every place of the pixel."""
    with h5py.File(path) as file:
        images, rotations, voxel = file["images"][0], np.radians(file["rotations"][:]), file.attrs["pixel_size"]
    # Nothing absorbs, so the mean intensity is even, and the camera blurs the signal as it does the images.
    signal = 2 * np.tensordot(np.exp(2j * rotations), images, 1) / images.sum(0)
    spectrum, waves = np.fft.fft2(signal), np.fft.fftfreq(len(signal))
    seen = []
    for pixel in PIXELS * DIAMETER / voxel:
        camera = ndimage.fourier_gaussian(np.sinc(waves * pixel), BLUR * pixel)
        rim = round(2.5 * BLUR * pixel) + 1
        seen.append(np.fft.ifft2(spectrum * np.outer(camera, camera))[rim:-rim, rim:-rim])
    return seen


def errors(folder: Path) -> dict[tuple[str, float], np.ndarray]:
    """For each tissue and number of layers: the RMS difference at the worst inclination, over the flat fibers' RMS signal."""
    differences, flat = defaultdict(list), {}
    for path in folder.glob("*_radial.h5"):
        tissue, thickness, inclination, _ = path.stem.split("_")
        key = tissue, float(thickness) / DIAMETER
        radial, effective = signals(path), signals(path.with_name(path.name.replace("radial", "effective")))
        differences[key].append([np.sqrt(np.mean(np.abs(a - b) ** 2)) for a, b in zip(radial, effective)])
        if float(inclination) == 0:
            flat[key] = np.array([np.sqrt(np.mean(np.abs(signal) ** 2)) for signal in effective])
    return {key: np.max(differences[key], 0) / flat[key] for key in sorted(flat)}


def least_pixel(error: np.ndarray) -> float:
    """Where the error falls below the tolerance for good; NaN if no pixel is large enough."""
    last = max(np.flatnonzero(error > TOLERANCE), default=0)
    if last == len(PIXELS) - 1:
        return np.nan
    return float(np.exp(np.interp(-np.log(TOLERANCE), -np.log(error[last:last + 2]), np.log(PIXELS[last:last + 2]))))


def main(folder: Path) -> None:
    figure = Figure((9, 3.6), layout="constrained")
    curves, limits = figure.subplots(1, 2)
    found = errors(folder)
    for tissue, name in NAMES.items():
        points = [(layers, least_pixel(error)) for (kind, layers), error in found.items() if kind == tissue]
        for layers, pixel in points:
            print(f"{tissue}, {layers:g} layers: " + ("at no pixel size" if np.isnan(pixel) else f"from {pixel:.2f} diameters"))
            if tissue == "parallel":
                curves.loglog(PIXELS, 100 * found[tissue, layers], label=f"{layers:g}")
        if points:
            limits.semilogx(*zip(*points), "o-", label=name)
    curves.axhline(100 * TOLERANCE, color="k", linestyle="--", linewidth=1)
    curves.set(xlabel="pixel / fiber diameter", ylabel="difference from the effective model (%)", title=NAMES["parallel"])
    curves.legend(title="layers")
    limits.set(xlabel="layers (thickness / fiber diameter)", ylabel="least pixel / fiber diameter", ylim=0)
    limits.legend(fontsize=8)
    figure.savefig(f"{folder}.png", dpi=90)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
