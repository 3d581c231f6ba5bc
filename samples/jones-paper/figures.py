"""Evaluates the simulations in one folder: prints their figures, and draws FOLDER.png."""
import sys
from collections import defaultdict
from pathlib import Path

import h5py
import numpy as np
from matplotlib.figure import Figure

WAVELENGTH, BIREFRINGENCE, OUTER_RADIUS, INNER_RADIUS = 0.525, 0.001875, 7.5, 5.0


def measurements(folder):
    for path in sorted(folder.glob("*.h5")):
        with h5py.File(path) as file:
            yield path.stem, file


def bear_schmitt(folder):
    figure = Figure((9, 3.4), layout="constrained")
    profile, convergence = figure.subplots(1, 2)
    errors = {}
    for name, file in measurements(folder):
        mueller = file["mueller"][0, :, :, :, 0][..., ::-1]
        simulated = np.abs(np.arctan2(mueller[2, 3], mueller[2, 2]))
        distance = (np.arange(len(simulated)) + 0.5) * file.attrs["pixel_size"]
        distance, simulated = distance[distance < INNER_RADIUS], simulated[distance < INNER_RADIUS]
        exact = 4 * np.pi / WAVELENGTH * BIREFRINGENCE * distance * (
            np.arccos(distance / OUTER_RADIUS) - np.arccos(distance / INNER_RADIUS))
        error = 100 * (exact - simulated) / exact
        errors[float(name)] = np.abs(error).mean()
        print(f"mean error at {name}: {np.abs(error).mean():.2f} % (largest: {np.abs(error).max():.1f} %)")
        if name in ("0.5", "0.1", "0.06"):
            profile.plot(distance, error, label=f"{name} µm")
    profile.set(xlabel="distance from the centre line (µm)", ylabel="error of the retardance (%)")
    profile.legend(title="voxel")
    convergence.loglog(*zip(*sorted(errors.items())), "o-", label="FiberSim")
    convergence.loglog([1.5, 0.5, 0.1, 0.06], [12, 6, 1.3, 0.8], "kx", label="Menzel et al. 2015")
    convergence.set(xlabel="voxel (µm)", ylabel="mean absolute error (%)")
    convergence.legend()
    return figure


def resolution(folder):
    figure = Figure((6, 3), layout="constrained")
    plot = figure.subplots(subplot_kw=dict(xlabel="x (µm)", ylabel="intensity / that of a clear field"))
    for name, file in measurements(folder):
        line = file["images"][0, 0, 0] / (26000 / 4)
        before, here, after = line[:-2], line[1:-1], line[2:]
        # The dark tails beside the bars have a ripple from rounding, which is neither a peak nor a trough.
        lit = here > 0.1 * line.max()
        bright, dark = here[lit & (here > before) & (here > after)].mean(), here[lit & (here < before) & (here < after)].mean()
        pairs, contrast = 1000 / float(name), 100 * (bright - dark) / (bright + dark)
        print(f"contrast at {pairs:.2f}: {contrast:.1f} %")
        plot.plot(64 * (np.arange(len(line)) - 9), line, "o-", label=f"{pairs:.2f} / mm: {contrast:.1f} %")
    plot.legend()
    return figure


def retardances(file):
    """δ of the first pixel, as it is measured and with the myelin density correction of eq. 3.3."""
    intensities = file["images"][0, :, 0, 0].astype(float)
    retardation = 2 * abs(np.mean(intensities * np.exp(2j * np.radians(file["rotations"][:])))) / intensities.mean()
    myelin = file["truth/myelin_thickness"][0, 0]
    retardance = np.arcsin(min(1, retardation))
    return retardance, retardance * file.attrs["section_thickness"] / myelin if myelin > 0.01 else 0


def theory(inclination):
    return np.sin(np.pi / 2 * np.cos(np.radians(inclination)) ** 2)


def retardation_curves(folder):
    curves = defaultdict(list)
    for name, file in measurements(folder):
        shape, model, pixel, inclination = name.split("_")
        curves[shape, model, float(pixel)].append((float(inclination), *retardances(file)))
    figure = Figure((11, 5.4), layout="constrained")
    plots = figure.subplots(2, 4, sharex=True, sharey=True)
    for (shape, model, pixel), points in sorted(curves.items()):
        inclination, *versions = np.array(sorted(points)).T
        for row, (version, retardance) in enumerate(zip(("uncorrected", "corrected"), versions)):
            normalised = np.sin(np.pi / 2 * retardance / retardance.max())  # eq. 3.2
            print(f"{shape} {model} {version} at {pixel:g}: {np.abs(normalised - theory(inclination)).max():.3f} from the theory, "
                  f"largest at {inclination[retardance.argmax()]:g}°")
            plot = plots[row, 2 * (shape == "bundle") + (model == "microscopic")]
            plot.plot(inclination, normalised, label=f"{pixel:g} µm")
            plot.set_title(f"{shape}, {model}, {version}", fontsize=10)
    for plot in plots.flat:
        plot.plot(np.arange(91), theory(np.arange(91)), "k--", linewidth=1, label="theory")
    plots[1, 0].legend(title="pixel", loc="lower left", fontsize=8)
    figure.supxlabel("inclination (°)")
    figure.supylabel("normalised retardation")
    return figure


if __name__ == "__main__":
    name = sys.argv[1]
    evaluate = {"bear-schmitt": bear_schmitt, "resolution": resolution, "retardation-curves": retardation_curves}[name]
    evaluate(Path(name)).savefig(f"{name}.png", dpi=90)
