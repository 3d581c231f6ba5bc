"""Rays against waves: simulates the cases of docs/validation.md, and draws wave-curves.png.

Usage: python3 figures.py FOLDER. It needs fibersim on the PATH, and numpy, h5py and matplotlib.
"""
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import h5py
import matplotlib.pyplot as plt
import numpy as np

THICKNESS, REACH, SHEET = 30, 62, 5
SECTION = [f"--box=-12,-12,-{THICKNESS / 2},12,12,{THICKNESS / 2}", "--pixel", "1.33", "--myelin", "microscopic",
           "--birefringence", "0.004", "--myelin-absorption", "0"]
INCLINATIONS, CROSSINGS, DIVERGENCES = [0, 20, 40, 55, 70, 80, 90], [0, 30, 60, 90], [0, 8, 16]


class Signal(NamedTuple):
    """Of the whole field of view, but for the fourth order, which is the RMS over the pixels."""

    transmittance: float
    retardation: float
    fourth_order: float


def packed(width: float, height: float, seed: int) -> np.ndarray:
    """Rows of u, v and radius: discs from 1 down to 0.5 µm, thrown into a rectangle until they fill half of it."""
    random, discs = np.random.default_rng(seed), np.empty((0, 3))
    for radius in np.linspace(1, 0.5, int(0.5 * width * height / (np.pi * 0.583))):
        places = random.uniform(-1, 1, (2000, 2)) * [width / 2 - radius, height / 2 - radius]
        for place in places:
            if np.all(np.hypot(*(discs[:, :2] - place).T) > discs[:, 2] + radius):
                discs = np.vstack([discs, [*place, radius]])
                break
    return discs


def fibers(discs: np.ndarray, direction: float, inclination: float, z: float = 0) -> str:
    """Straight fibers through the discs, as the text of a .dat file."""
    phi, alpha = np.radians([direction, inclination])
    along = np.array([np.cos(alpha) * np.cos(phi), np.cos(alpha) * np.sin(phi), np.sin(alpha)])
    across = np.array([-np.sin(phi), np.cos(phi), 0])
    lines = []
    for u, v, radius in discs:
        middle = u * across + v * np.cross(along, across) + [0, 0, z]
        lines += ["%.4f %.4f %.4f %.4f" % (*(middle + end * along), radius) for end in (-REACH, REACH)] + [""]
    return "\n".join(lines) + "\n"


def measure(model: Path, *options: str) -> Signal:
    output = model.with_name("measurement.h5")
    subprocess.run(["fibersim", "simulate", model, "--tilt", "0", "--no-truth", "--quiet", *options, "-o", output],
                   check=True, stdout=subprocess.DEVNULL)
    with h5py.File(output) as file:
        orders = np.fft.rfft(file["images"][0].astype(float), axis=0) / len(file["rotations"])
    mean = orders[0].real.mean()
    return Signal(mean / 6500, 2 * abs(orders[1].mean()) / mean, 2 * np.sqrt(np.mean(abs(orders[2]) ** 2)) / mean)


def rays_and_waves(model: Path, text: str) -> tuple[Signal, Signal]:
    model.write_text(text)
    return (measure(model, *SECTION, "--voxel", "0.125"), measure(model, *SECTION, "--calculus", "wave", "--aperture", "0.15"))


def plate(model: Path, inclination: float, divergence: float) -> float:
    """The retardation of a uniform quarter-wave plate."""
    model.write_text(fibers(np.array([[0, 0, 50]]), 0, inclination))
    return measure(model, "--box=0,0,-15,1,1,15", "--voxel", "1", "--layer", "1,-0.004375,0,parallel",
                   "--divergence", str(divergence)).retardation


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    discs, sheet = packed(90, 90, 0), packed(2 * REACH, SHEET, 1)
    heights = np.arange(SHEET / 2, THICKNESS, SHEET) - THICKNESS / 2
    inclined = [rays_and_waves(folder / f"inclined-{alpha}.dat", fibers(discs, 0, alpha)) for alpha in INCLINATIONS]
    crossed = [rays_and_waves(folder / f"crossed-{angle}.dat", "".join(
        fibers(sheet + [7.3 * i - 18, 0, 0], angle * (i % 2), 0, z) for i, z in enumerate(heights))) for angle in CROSSINGS]

    figure, axes = plt.subplots(1, 3, figsize=(12, 3.6), layout="constrained")
    for plot, name, angles, signals in ((axes[0], "inclination", INCLINATIONS, inclined),
                                        (axes[1], "crossing angle", CROSSINGS, crossed)):
        for calculus, (label, style) in enumerate((("rays", "--"), ("waves", "o-"))):
            plot.plot(angles, [pair[calculus].transmittance for pair in signals], style, c="C0", label=f"transmittance, {label}")
            plot.plot(angles, [pair[calculus].retardation for pair in signals], style, c="C1", label=f"retardation, {label}")
        plot.set(xlabel=f"{name} (°)", ylim=(0, 1.05))
        for angle, (rays, waves) in zip(angles, signals):
            print(f"{name} {angle}: rays {np.round(rays, 5)}, waves {np.round(waves, 5)}")
    axes[1].legend(loc="upper right", bbox_to_anchor=(1, 0.93))
    for divergence in DIVERGENCES:
        curve = [plate(folder / "plate.dat", alpha, divergence) for alpha in INCLINATIONS]
        axes[2].plot(INCLINATIONS, curve, "o-", c=f"C{2 + divergence // 8}", label=f"divergence {divergence}°")
        print(f"divergence {divergence}: {np.round(curve, 3)}")
    axes[2].set(xlabel="inclination (°)", ylabel="retardation of a uniform plate", ylim=(0, 1.05))
    axes[2].legend()
    figure.savefig(folder / "wave-curves.png", dpi=100)

    bare = measure(folder / "inclined-0.dat", *SECTION, "--calculus", "wave", "--aperture", "0.15", "--no-form-birefringence")
    print(f"inclination 0, without form birefringence: {np.round(bare, 5)}")
    for name in ("crossed-90", "inclined-80", "inclined-90"):
        print(f"{name}, aperture 1: {np.round(measure(folder / f'{name}.dat', *SECTION, '--calculus', 'wave'), 5)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
