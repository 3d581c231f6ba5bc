#!/bin/sh
# Three bright bars at 5.66 and 6.35 line pairs a mm in the large-area polarimeter: appendix B of Menzel et al. 2015.
# PYTHON names an interpreter with h5py and matplotlib.
set -eu
mkdir -p resolution

for period in 176.7 157.5; do
  # The bars are a thin cut through three clear fibers in an opaque background.
  awk -v period="$period" 'BEGIN {
    for (bar = -1; bar <= 1; bar++) printf "%g -400 0 %g\n%g 400 0 %g\n\n", bar * period, period / 4, bar * period, period / 4
  }' >"resolution/$period.dat"
  fibersim simulate "resolution/$period.dat" --box=-608,-32,-0.1,608,32,0.1 --voxel 0.2 --instrument large-area \
    --tilt 0 --rotations 1 --layer 1,0,0,none --background-absorption 1e5 --quiet -o "resolution/$period.h5" >/dev/null
done
"${PYTHON:-python3}" "$(dirname "$0")/figures.py" resolution
