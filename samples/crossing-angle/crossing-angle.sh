#!/bin/sh
# Crossings from 0° to 90°: the truth, what 3D-PLI reads and what scattered light imaging reads.
# PYTHON names an interpreter with h5py and matplotlib.
set -eu
here=$(dirname "$0")
fibersim run "$here/crossing-angle.toml" -o crossings
"${PYTHON:-python3}" "$here/figure.py" crossings crossing-angle.png
