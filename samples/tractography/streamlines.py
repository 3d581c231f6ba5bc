"""seeds MODEL.h5 prints a sphere and a direction for each end of each bundle; shares PICTURE MODEL... rates the tracks."""
import sys
from pathlib import Path

import h5py
import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

SEED_RADIUS, END_RADIUS = 9.0, 25.0  # in µm
OUTCOMES = {"right": "tab:green", "wrong": "tab:red", "short": "tab:gray"}
TRACKINGS = [(odf, algorithm) for odf in ("measured", "true") for algorithm in ("iFOD2", "SD_Stream")]


def bundles(path: Path) -> list[list[np.ndarray]]:
    with h5py.File(path) as file:
        fibers, offsets = np.split(file["points"][:, :3], file["fiber_offsets"][1:-1]), file["bundle_offsets"][:]
    return [fibers[first:end] for first, end in zip(offsets, offsets[1:])]


def ends(path: Path, inwards: int = 0) -> np.ndarray:
    """The middles of the bundles' ends, so many points from their tips. End 2i and end 2i + 1 belong to bundle i."""
    return np.array([np.mean([fiber[place] for fiber in bundle], 0)
                     for bundle in bundles(path) for place in (inwards, -1 - inwards)])


def seeds(path: Path) -> None:
    """In mm, as MRtrix3 takes them."""
    for index, (tip, center) in enumerate(zip(ends(path), ends(path, inwards=4))):
        vectors = (*center, SEED_RADIUS), center - tip
        print(index, *(",".join(f"{length / 1000:.6f}" for length in vector) for vector in vectors))


def outcome(streamline: np.ndarray, start: int, targets: np.ndarray) -> str:
    distances = np.linalg.norm(targets - streamline[-1], axis=1)
    reached = distances.argmin()
    return "short" if distances[reached] > END_RADIUS or reached == start else "right" if reached == start ^ 1 else "wrong"


def shares(picture: str, models: list[str]) -> None:
    figure = Figure((11, 2.9 * len(models)), layout="constrained")
    for model, plots in zip(models, figure.subplots(len(models), len(TRACKINGS), sharex=True, sharey=True, squeeze=False)):
        targets = ends(Path(f"{model}.h5"))
        for (odf, algorithm), plot in zip(TRACKINGS, plots):
            tracked = [(line, outcome(line, start, targets)) for start in range(len(targets))
                       for line in bundles(Path(f"{model}_{odf}_{algorithm}_{start}.h5"))[0]]
            percent = {name: 100 * np.mean([found == name for _, found in tracked]) for name in OUTCOMES}
            print(f"{model}, {odf}, {algorithm}: " + ", ".join(f"{share:.0f} % {name}" for name, share in percent.items()))
            plot.add_collection(LineCollection([line[:, :2] for line, _ in tracked[::4]], linewidths=0.4,
                                               colors=[OUTCOMES[found] for _, found in tracked[::4]]))
            plot.set(xlim=(-80, 80), ylim=(-80, 80), aspect="equal")
            plot.set_title(f"{odf}, {algorithm}: {percent['right']:.0f} %", fontsize=10)
    figure.supxlabel("x (µm)")
    figure.supylabel("y (µm)")
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    if sys.argv[1] == "seeds":
        seeds(Path(sys.argv[2]))
    else:
        shares(sys.argv[2], sys.argv[3:])
