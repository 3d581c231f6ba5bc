#!/bin/sh
# The retardance across one flat fiber with radial axes, against eq. 4.1 and figure 4 of Menzel et al. 2015.
# VOXELS lists the voxel sizes in µm, and PYTHON names an interpreter with h5py and matplotlib.
set -eu
mkdir -p bear-schmitt
printf '%s\n' '-20 0 0 7.5' '20 0 0 7.5' >bear-schmitt/fiber.dat

for voxel in ${VOXELS:-1.5 1 0.75 0.5 0.3 0.21 0.17 0.13 0.1 0.08 0.06}; do
  # One column of rays through the axon, from the fiber's centre outwards.
  fibersim simulate bear-schmitt/fiber.dat --box="0,0,-9,$voxel,5,9" --voxel "$voxel" --tilt 0 --mueller-matrix \
    --myelin microscopic --g-ratio 0.666667 --myelin-absorption 0 --quiet -o "bear-schmitt/$voxel.h5" >/dev/null
done
"${PYTHON:-python3}" "$(dirname "$0")/figures.py" bear-schmitt
