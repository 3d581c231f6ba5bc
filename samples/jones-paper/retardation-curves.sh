#!/bin/sh
# Retardation against inclination for one fiber and for a hexagonal bundle: figures 5 and 6 of Menzel et al. 2015.
# VOXEL, PIXELS (both in µm), INCLINATIONS and MODELS narrow the run, and PYTHON names an interpreter with h5py and matplotlib.
set -eu
mkdir -p retardation-curves

# Prints fibers 15 µm thick and 16 µm apart, inclined by $1 degrees: one through the origin, and $2 rows to each side of it.
fibers() {
  awk -v inclination="$1" -v rows="$2" 'BEGIN {
    angle = inclination * atan2(1, 1) / 45
    for (i = -rows; i <= rows; i++) for (j = -rows; j <= rows; j++) {
      across = 16 * (j + i % 2 / 2); above = 8 * sqrt(3) * i
      for (along = -120; along <= 120; along += 240)
        printf "%.6f %.6f %.6f 7.5\n", along * cos(angle) - above * sin(angle), across, along * sin(angle) + above * cos(angle)
      print ""
    }
  }'
}

for inclination in ${INCLINATIONS:-0 10 20 30 40 50 60 70 80 90}; do
  fibers "$inclination" 0 >retardation-curves/fiber.dat
  fibers "$inclination" 6 >retardation-curves/bundle.dat
  for pixel in ${PIXELS:-0.5 2 4 8 16}; do
    half=$(awk -v pixel="$pixel" 'BEGIN { print pixel / 2 }')
    for shape in fiber bundle; do
      for model in ${MODELS:-macroscopic microscopic}; do
        # The box is the one pixel over the central fiber. Its blur sees the tissue around it.
        fibersim simulate "retardation-curves/$shape.dat" --box="-$half,-$half,-35,$half,$half,35" --voxel "${VOXEL:-0.1}" \
          --pixel "$pixel" --tilt 0 --myelin "$model" --g-ratio 0.666667 --myelin-absorption 0 --quiet \
          -o "retardation-curves/${shape}_${model}_${pixel}_$inclination.h5" >/dev/null
      done
    done
  done
done
"${PYTHON:-python3}" "$(dirname "$0")/figures.py" retardation-curves
