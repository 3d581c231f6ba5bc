#!/usr/bin/env python3
# Draws the coefficient maps and intensity profiles of the three maxwell samples, as in their paper's figure 4.
# Usage: python3 maxwell-figure.py PARALLEL.h5 CROSSING.h5 VERTICAL.h5 FIGURE.jpg, with their measurements.
import sys

import h5py
import numpy as np
from matplotlib.figure import Figure

COEFFICIENTS = ("a0", "a2", "b2", "a4", "b4")
LIMITS = {"a2": 0.4, "b2": 0.4, "a4": 0.02, "b4": 0.02}

figure = Figure((13, 7), layout="constrained")
panels = figure.subplots(3, 6, width_ratios=[1] * 5 + [1.3])
for row, (title, path) in enumerate(zip(("parallel", "crossing", "vertical"), sys.argv[1:4])):
    with h5py.File(path) as file:
        maps = np.array([file[f"fourier/{name}"] for name in COEFFICIENTS], dtype=float)
    maps /= maps[0].mean()
    for panel, name, values in zip(panels[row], COEFFICIENTS, maps):
        low, high, colors = (-LIMITS[name], LIMITS[name], "RdBu_r") if name in LIMITS else (0, 4, "gray")
        image = panel.imshow(values, vmin=low, vmax=high, cmap=colors)
        panel.set(xticks=[], yticks=[], title=f"{name} / mean a0" if row == 0 else "", ylabel=title if name == "a0" else "")
        if row == 2:
            figure.colorbar(image, ax=panel, location="bottom")

    a0, a2, b2, a4, b4 = maps.mean(axis=(1, 2))
    rho = np.radians(np.arange(181))
    profile = a0 + a2 * np.cos(2 * rho) + b2 * np.sin(2 * rho) + a4 * np.cos(4 * rho) + b4 * np.sin(4 * rho)
    panels[row, 5].plot(np.degrees(rho), profile)
    panels[row, 5].set(ylim=(0.85, 1.15), xticks=range(0, 181, 45), title="I / mean I" if row == 0 else "")
    print(f"{title}: second order {np.hypot(a2, b2):.4f}, fourth order {np.hypot(a4, b4):.4f} in the mean "
          f"and {np.sqrt(np.mean(maps[3] ** 2 + maps[4] ** 2)):.4f} as RMS over the pixels")
panels[2, 5].set_xlabel("rotation (°)")
figure.savefig(sys.argv[4], dpi=75)
